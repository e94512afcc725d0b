import { PrrError } from "../../base/errors";
import { Account, RateLimit, RepositoryAccess } from "../../github/generated/selections";
import { trustedIn } from "../../trust/gate";
import { machineLacks } from "./machine";
import type { Target } from "./target";

export interface Diagnosis {
  name:
    | "host"
    | "token"
    | "rights"
    | "repository"
    | "pull request"
    | "config"
    | "rate limit"
    | "git"
    | "checkout"
    | "state"
    | "cache"
    | "temporary folder";
  status: "ok" | "warn" | "fail";
  detail: string;
  hint?: string;
}

type Observation = Omit<Diagnosis, "name" | "status"> & { warn?: boolean };

const LOW_POINTS = 100;

/** Tries each thing that a command needs, in order. `describeUserConfig` throws when the user's own config is broken. */
export async function diagnose(
  target: Target,
  describeUserConfig: () => string,
): Promise<{ diagnoses: Diagnosis[]; error?: PrrError }> {
  const diagnoses: Diagnosis[] = [];
  const errors: PrrError[] = [];
  const check = async (name: Diagnosis["name"], look: () => Promise<Observation>): Promise<boolean> => {
    try {
      const { warn, ...found } = await look();
      diagnoses.push({ name, status: warn ? "warn" : "ok", ...found });
      return true;
    } catch (error) {
      if (!(error instanceof PrrError) || error.code === "cancelled") throw error;
      const benign = isBenign(error, target);
      diagnoses.push({ name, status: benign ? "warn" : "fail", detail: error.message, hint: error.hint });
      if (!benign) errors.push(error);
      return false;
    }
  };

  await check("host", async () => ({ detail: await target.host() }));
  let trustFile: unknown;
  const loggedIn = await check("token", async () => {
    const github = await target.github();
    const { viewer } = await github.read(Account, {});
    return { detail: `${viewer.login}, from ${github.transport.token.source}` };
  });
  const inRepository =
    loggedIn &&
    (await check("repository", async () => {
      const { owner, name } = await target.repository();
      const { repository } = await (await target.github()).read(RepositoryAccess, { owner, name });
      trustFile = repository?.trustFile;
      const permission = repository?.viewerPermission?.toLowerCase();
      const warn = permission === "read" || permission === "triage";
      return {
        detail: `${owner}/${name}${permission ? `, with ${permission} access` : ""}`,
        warn,
        hint: warn ? "You can resolve threads only on your own pull requests." : undefined,
      };
    }));
  if (loggedIn) await check("rights", async () => rightsOf((await target.github()).transport.scopes));
  if (inRepository) {
    await check("pull request", async () => {
      const pull = await target.pull();
      await pull.read([], {});
      return { detail: pull.label };
    });
  }
  await check("config", async () => {
    const trusted = trustedIn(trustFile);
    return {
      detail: `${describeUserConfig()}${trusted ? `; the repository trusts ${trusted.join(", ") || "only you"}` : ""}`,
    };
  });
  if (loggedIn) {
    await check("rate limit", async () => {
      const { rateLimit } = await (await target.github()).read(RateLimit, {});
      if (!rateLimit) return { detail: "none on this host" };
      return {
        detail: `${rateLimit.remaining} of ${rateLimit.limit} points left until ${rateLimit.resetAt}`,
        warn: rateLimit.remaining < LOW_POINTS,
      };
    });
  }
  return { diagnoses: [...diagnoses, ...(await machineLacks(target.git))], error: errors[0] };
}

/** Being outside a checkout, or on a branch without a pull request, is no fault of the set-up. */
function isBenign({ code }: PrrError, { reference }: Target): boolean {
  return code === "no_repository" || (code === "pr_not_found" && (reference.number ?? reference.branch) === undefined);
}

function rightsOf(scopes: string | undefined): Observation {
  if (scopes === undefined) {
    return {
      detail: "not a classic token, so GitHub does not list them",
      hint: "Writing needs pull-requests: write; resolving also needs contents: write.",
    };
  }
  const warn = !/\b(public_)?repo\b(?!:)/.test(scopes);
  return {
    detail: `scopes: ${scopes || "none"}`,
    warn,
    hint: warn ? "Run `gh auth refresh --scopes repo`." : undefined,
  };
}
