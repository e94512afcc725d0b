import { capture } from "../base/spawn";
import type { Git } from "./git";

export interface RemoteAddress {
  host: string;
  owner: string;
  name: string;
  ssh: boolean;
}

/** Reads `https://host/owner/repo.git`, `ssh://git@host:22/owner/repo` and `git@host:owner/repo`. */
export function parseRemoteUrl(url: string): RemoteAddress | undefined {
  const [, scheme, host, path] =
    /^([a-z+]+):\/\/(?:[^/]*@)?([^/:]+)(?::\d*)?\/(.*)$/i.exec(url) ?? /^()(?:[^/:]*@)?([^/:]+):(.*)$/.exec(url) ?? [];
  const [, owner, name] = /^\/?([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/.exec(path ?? "") ?? [];
  return host && owner && name ? { host, owner, name, ssh: !scheme || scheme.includes("ssh") } : undefined;
}

/** The host behind an alias in the user's ssh configuration. */
export async function expandSshAlias(git: Git, alias: string): Promise<string> {
  // The name comes from the checkout: it must not read as an option, or reach a shell through `Match exec`.
  if (!/^\w[\w.-]*$/.test(alias)) return alias;
  const { stdout } = await capture(git.system, ["ssh", "-G", alias], { timeoutMs: 5000 });
  return /^hostname (\S+)/m.exec(stdout.toString())?.[1] ?? alias;
}

/** The checkout's git configuration, from a single `git config`. */
export class GitConfig {
  static readonly NONE = new GitConfig([]);

  private constructor(private readonly entries: [key: string, value: string][]) {}

  /** With `file`, of that file alone. */
  static async read(git: Git, file?: string): Promise<GitConfig> {
    const from = file ? ["--file", file] : [];
    const records = ((await git.attempt(["config", ...from, "--list", "--null"])) ?? "").split("\0");
    return new GitConfig(
      records.map((record) => [record.split("\n", 1)[0] ?? "", record.slice(record.indexOf("\n") + 1)]),
    );
  }

  /** Sections and variable names are in lower case; a branch's or remote's name is as it is. */
  get(key: string): string | undefined {
    return this.entries.findLast(([name]) => name === key)?.[1];
  }

  isPartialClone(): boolean {
    return this.entries.some(([key]) => /^(?:extensions\.partialclone|remote\..+\.promisor)$/.test(key));
  }

  /** Of a `.gitmodules` file. */
  submodules(): { path?: string; address?: RemoteAddress }[] {
    return this.entries
      .filter(([key]) => /^submodule\..+\.url$/.test(key))
      .map(([key, url]) => ({ path: this.get(key.replace(/url$/, "path")), address: parseRemoteUrl(url) }));
  }

  /** Remote names in gh's order of preference. */
  remotes(): string[] {
    const names = new Set(this.entries.flatMap(([key]) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []));
    const rank = (name: string): number => ["origin", "github", "upstream"].indexOf(name.toLowerCase());
    return [...names].sort().sort((a, b) => rank(b) - rank(a));
  }

  /** Where a remote points: for fetching, then for pushing. A branch's remote may be a URL in place of a name. */
  addresses(remote: string): RemoteAddress[] {
    const url = this.entries.find(([key]) => key === `remote.${remote}.url`)?.[1] ?? remote;
    const urls = [this.rewritten(url), url, this.rewritten(this.get(`remote.${remote}.pushurl`) ?? "")];
    return urls.flatMap((candidate) => parseRemoteUrl(candidate) ?? []);
  }

  /** Applies the longest `url.<base>.insteadOf`. */
  private rewritten(url: string): string {
    const rules = this.entries.filter(([key, prefix]) => /^url\..+\.insteadof$/.test(key) && url.startsWith(prefix));
    const [key, prefix] = rules.sort((a, b) => b[1].length - a[1].length)[0] ?? [];
    return key && prefix ? key.slice("url.".length, -".insteadof".length) + url.slice(prefix.length) : url;
  }
}
