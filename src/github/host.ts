import { PrrError } from "../base/errors";
import { capture } from "../base/spawn";
import type { Env, System } from "../base/system";
import type { GhConfig } from "../config/gh";

const GITHUB_COM = "github.com";
const LOCALHOST = "github.localhost";

export interface Endpoints {
  graphql: string;
  rest: string;
}

export interface Token {
  value: string;
  /** An environment variable's name, `hosts.yml` or `keyring`. */
  source: string;
}

/** Folds `www.`, `api.` and `ssh.` into the host that gh knows them by. */
export function normaliseHost(host: string): string {
  const name = host
    .toLowerCase()
    .replace(/^https?:\/\//, "")
    .replace(/\/$/, "");
  return /(?:^|\.)(github\.com|github\.localhost|[^.]+\.ghe\.com)$/.exec(name)?.[1] ?? name;
}

function isEnterpriseServer(host: string): boolean {
  return host !== GITHUB_COM && host !== LOCALHOST && !host.endsWith(".ghe.com");
}

export function endpointsOf(host: string): Endpoints {
  if (!/^[a-z0-9_.-]+(:\d{1,5})?$/.test(host)) {
    throw new PrrError("usage", `"${host}" is not a host name.`, "Check GH_HOST and --repo.");
  }
  if (isEnterpriseServer(host)) return { graphql: `https://${host}/api/graphql`, rest: `https://${host}/api/v3` };
  const rest = `${host === LOCALHOST ? "http" : "https"}://api.${host}`;
  return { graphql: `${rest}/graphql`, rest };
}

export function defaultHost(env: Env, config: GhConfig): string {
  if (env.GH_HOST) return normaliseHost(env.GH_HOST);
  const [only, ...others] = config.hosts();
  return only && others.length === 0 ? only : GITHUB_COM;
}

/** The hosts that a git remote may point to. A checkout cannot add to them, so it cannot draw a token elsewhere. */
export function knownHosts(env: Env, config: GhConfig): string[] {
  return env.GH_HOST ? [normaliseHost(env.GH_HOST)] : [...new Set([...config.hosts(), GITHUB_COM])];
}

export async function findToken(system: System, config: GhConfig, host: string): Promise<Token> {
  const variables = isEnterpriseServer(host)
    ? ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"]
    : ["GH_TOKEN", "GITHUB_TOKEN"];
  for (const source of variables) {
    const value = system.env[source]?.trim();
    if (value) return checked({ value, source });
  }
  const stored = config.ofHost(host, "oauth_token");
  if (stored) return checked({ value: stored, source: "hosts.yml" });
  // Only gh can open the keyring. Starting it costs more than all the rest, so it comes last.
  const { status, stdout } = await capture(system, [system.env.GH_PATH || "gh", "auth", "token", "--hostname", host]);
  const value = stdout.toString().trim();
  if (status === 0 && value) return checked({ value, source: "keyring" });
  throw new PrrError(
    "not_logged_in",
    `No token for ${host}.`,
    `Run \`gh auth login --hostname ${host}\`, or set ${variables[0]}.`,
  );
}

/** fetch would quote a malformed header, token and all, in its error. */
function checked(token: Token): Token {
  if (/^[\x21-\x7e]+$/.test(token.value)) return token;
  throw new PrrError(
    "bad_credentials",
    `The token from ${token.source} holds characters that no token has.`,
    "Set it again.",
  );
}
