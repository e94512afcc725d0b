import type { Git } from "../../git/git";
import { expandSshAlias, GitConfig } from "../../git/remotes";
import { normaliseHost } from "../../github/host";
import { parseRepository, type Repository } from "../names/reference";
import type { Head } from "./branch";

/** What the current checkout says about the repository and the pull request, by gh's rules. */
export class Checkout {
  private loaded?: Promise<GitConfig>;

  constructor(
    private readonly git: Git,
    private readonly knownHosts: readonly string[],
  ) {}

  /** The remote chosen with `gh repo set-default`, else the first by rank that is on a known host. */
  async repository(): Promise<Repository | undefined> {
    const config = await this.config();
    const resolved = (remote: string): string | undefined => config.get(`remote.${remote}.gh-resolved`);
    for (const remote of config.remotes().sort((a, b) => Number(!resolved(a)) - Number(!resolved(b)))) {
      const repository = await this.onKnownHost(config, remote);
      if (!repository) continue;
      const choice = resolved(remote) ?? "base";
      return choice === "base" ? repository : { ...parseRepository(choice, "gh-resolved"), host: repository.host };
    }
    return undefined;
  }

  /** The number that `gh pr checkout` recorded, or the branches to look for, likeliest first: none when detached. */
  async currentPull(): Promise<number | Head[]> {
    const [config, ref] = await Promise.all([this.config(), this.git.attempt(["symbolic-ref", "--quiet", "HEAD"])]);
    const branch = ref?.trim().replace(/^refs\/heads\//, "");
    if (!branch) return [];
    const merge = config.get(`branch.${branch}.merge`) ?? "";
    const number = /^refs\/pull\/(\d+)\/head$/.exec(merge)?.[1];
    if (number) return Number(number);

    const homesOf = (remote: string | undefined): Head["homes"] => (remote ? config.addresses(remote) : []);
    const upstream = merge.replace(/^refs\/heads\//, "");
    const tracked = config.get(`branch.${branch}.remote`);
    const name = upstream && /^(upstream|tracking)$/.test(config.get("push.default") ?? "") ? upstream : branch;
    // A branch cut from upstream/main tracks that remote, but is pushed somewhere else.
    const pushed = homesOf(
      config.get(`branch.${branch}.pushremote`) ??
        config.get("remote.pushdefault") ??
        (name === upstream ? tracked : undefined),
    );
    const exact = pushed.length > 0;
    const first: Head = { branch: name, homes: exact ? pushed : config.remotes().flatMap(homesOf), exact };
    if (!upstream || homesOf(tracked).length === 0 || (name === upstream && Bun.deepEquals(pushed, homesOf(tracked))))
      return [first];
    // `gh pr checkout` gives a fork's branch another local name when its own is taken, and records the fork's URL.
    const recorded: boolean = !config.remotes().includes(tracked ?? "");
    const second: Head = { branch: upstream, homes: homesOf(tracked), exact: true, unlessBase: !recorded };
    return recorded && name !== upstream ? [second, first] : [first, second];
  }

  private config(): Promise<GitConfig> {
    this.loaded ??= GitConfig.read(this.git);
    return this.loaded;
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
