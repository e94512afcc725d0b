import { join } from "node:path";
import { readIfPresent } from "../../base/files";
import type { Git } from "../../git/git";
import { expandSshAlias, type GitConfig } from "../../git/remotes";
import { normaliseHost } from "../../github/host";
import { parseRepository, type Repository } from "../names/reference";
import type { Head, WantedPull } from "./branch";

/** Where git notes the branch that it will return to. */
const LEFT_BRANCH = ["rebase-merge/head-name", "rebase-apply/head-name", "BISECT_START"];

/** The number that `gh pr checkout` recorded, and the repository that it fetched from. */
export interface RecordedPull {
  number: number;
  from?: Repository;
}

/** What the current checkout says about the repository and the pull request, by gh's rules. */
export class Checkout {
  constructor(
    private readonly git: Git,
    private readonly knownHosts: readonly string[],
  ) {}

  /** The remote chosen with `gh repo set-default`, else the first by rank that is on a known host. */
  async repository(): Promise<Repository | undefined> {
    const config = await this.git.config();
    const resolved = (remote: string): string | undefined => config.get(`remote.${remote}.gh-resolved`);
    for (const remote of config.remotes().sort((a, b) => Number(!resolved(a)) - Number(!resolved(b)))) {
      const repository = await this.onKnownHost(config, remote);
      if (!repository) continue;
      const choice = resolved(remote) ?? "base";
      return choice === "base" ? repository : { ...parseRepository(choice, "gh-resolved"), host: repository.host };
    }
    return undefined;
  }

  /** Of the branch that is checked out. With none, there is nothing to look for. */
  async currentPull(): Promise<RecordedPull | WantedPull> {
    const [config, ref] = await Promise.all([this.git.config(), this.git.attempt(["symbolic-ref", "--quiet", "HEAD"])]);
    const branch = ref?.trim().replace(/^refs\/heads\//, "");
    return branch ? this.pullOfBranch(config, branch) : { heads: [] };
  }

  /** With no branch checked out: the one that is being rebased or bisected, else the commit and a branch that ends in it. */
  async detachedPull(): Promise<RecordedPull | WantedPull> {
    const [config, found] = await Promise.all([
      this.git.config(),
      this.git.attempt(["rev-parse", "--absolute-git-dir", "HEAD"]),
    ]);
    const [directory, commit] = found?.split(/\r?\n/) ?? [];
    if (!directory || !commit) return { heads: [] };
    // Meanwhile HEAD passes over the tips of other branches.
    const [left] = LEFT_BRANCH.flatMap((file) => readIfPresent(join(directory, file))?.trim() || []);
    if (left) return this.pullOfBranch(config, left.replace(/^refs\/heads\//, ""));
    const tips = await this.branchesIn(config, ["--points-at", commit, "refs/heads", "refs/remotes"]);
    const [tip] = tips;
    if (!tip || tips.some(({ branch }) => branch !== tip.branch)) return { heads: [], commit };
    const homes = (tip.remote ? [tip.remote] : config.remotes()).flatMap((remote) => config.addresses(remote));
    return { heads: [{ branch: tip.branch, homes, exact: tip.remote !== undefined }], commit };
  }

  private async pullOfBranch(config: GitConfig, branch: string): Promise<RecordedPull | WantedPull> {
    const merge = config.get(`branch.${branch}.merge`) ?? "";
    const number = /^refs\/pull\/(\d+)\/head$/.exec(merge)?.[1];
    if (!number) return { heads: await this.headsOf(config, branch, merge.replace(/^refs\/heads\//, "")) };
    const remote = config.get(`branch.${branch}.remote`) ?? "";
    // A URL in place of a remote's name may be the fork's.
    const from = config.remotes().includes(remote) ? await this.onKnownHost(config, remote) : undefined;
    return { number: Number(number), from };
  }

  private async headsOf(config: GitConfig, branch: string, upstream: string): Promise<Head[]> {
    const homesOf = (remote: string | undefined): Head["homes"] => (remote ? config.addresses(remote) : []);
    const tracked = config.get(`branch.${branch}.remote`);
    // `gh pr checkout` gives a fork's branch another local name when its own is taken, and records the fork's URL.
    const recorded = !config.remotes().includes(tracked ?? "");
    const toUpstream = /^(upstream|tracking)$/.test(config.get("push.default") ?? "");
    const isOwn = !recorded && upstream !== "" && upstream !== branch && (await this.isPushed(config, branch));
    const name = upstream && toUpstream && !isOwn ? upstream : branch;
    // A branch cut from upstream/main tracks that remote, but is pushed somewhere else.
    const pushed = homesOf(
      config.get(`branch.${branch}.pushremote`) ??
        config.get("remote.pushdefault") ??
        (name === upstream ? tracked : undefined),
    );
    const exact = pushed.length > 0;
    const first: Head = { branch: name, homes: exact ? pushed : config.remotes().flatMap(homesOf), exact };
    if (
      isOwn ||
      !upstream ||
      homesOf(tracked).length === 0 ||
      (name === upstream && Bun.deepEquals(pushed, homesOf(tracked)))
    )
      return [first];
    const second: Head = {
      branch: upstream,
      homes: homesOf(tracked),
      exact: true,
      upstreamOf: recorded ? undefined : branch,
    };
    return recorded && name !== upstream ? [second, first] : [first, second];
  }

  /** Whether a remote has a branch of that name. */
  private async isPushed(config: GitConfig, branch: string): Promise<boolean> {
    const refs = config.remotes().map((remote) => `refs/remotes/${remote}/${branch}`);
    return (await this.branchesIn(config, refs)).some((each) => each.branch === branch);
  }

  /** The branches that `git for-each-ref` lists, local ones first. */
  private async branchesIn(config: GitConfig, args: string[]): Promise<{ branch: string; remote?: string }[]> {
    const refs = (await this.git.attempt(["for-each-ref", "--format=%(refname)", ...args]))?.split("\n") ?? [];
    return refs.flatMap((ref) => {
      const remote = config.remotes().find((name) => ref.startsWith(`refs/remotes/${name}/`));
      const prefix = remote ? `refs/remotes/${remote}/` : "refs/heads/";
      return ref.startsWith(prefix) && ref !== `${prefix}HEAD` ? { branch: ref.slice(prefix.length), remote } : [];
    });
  }

  private async onKnownHost(config: GitConfig, remote: string): Promise<Repository | undefined> {
    for (const { host: given, owner, name, ssh } of config.addresses(remote)) {
      const known = (host: string): string | undefined =>
        this.knownHosts.find((each) => each.replace(/:\d+$/, "") === normaliseHost(host));
      const host = known(given) ?? (ssh ? known(await expandSshAlias(this.git, given)) : undefined);
      if (host) return { host, owner, name };
    }
    return undefined;
  }
}
