import { join } from "node:path";
import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { Git } from "../../git/git";
import { GitConfig } from "../../git/remotes";
import type { Pull } from "../pull";

interface RepositoryName {
  owner: string;
  name: string;
}

export function isSameRepository(a: RepositoryName, b: RepositoryName): boolean {
  return `${a.owner}/${a.name}`.toLowerCase() === `${b.owner}/${b.name}`.toLowerCase();
}

/**
 * The way to a pull request's working tree: `git`, unless that is a checkout of another repository, which then counts
 * as none. A fork, a mirror or a moved repository is known by having one of the pull request's `commits`.
 */
export async function checkoutOf(pull: Pull, git: Git, commits: readonly (string | undefined)[]): Promise<Git> {
  const [root, config] = await Promise.all([git.root(), git.config()]);
  const remotes = config.remotes().flatMap((remote) => config.addresses(remote));
  if (!root || remotes.some((remote) => isSameRepository(remote, pull))) return git;
  const submodules = (await GitConfig.read(git, join(root, ".gitmodules"))).submodules();
  const submodule = submodules.find(({ address }) => address && isSameRepository(address, pull));
  if (!submodule) {
    if (remotes.length === 0) return git;
    for (const commit of unique(commits)) if (commit && (await git.commit(commit))) return git;
  }
  const repository = `${pull.owner}/${pull.name}`;
  const hint = submodule?.path
    ? `Run this in the submodule ${submodule.path}.`
    : `Run this in a checkout of ${repository}. In a fork's, fetch the pull request first: \`gh pr checkout\`.`;
  return new NoCheckout(git, new PrrError("wrong_checkout", `${root} is not a checkout of ${repository}.`, hint));
}

class NoCheckout extends Git {
  constructor(
    { system }: Git,
    private readonly refusal: PrrError,
  ) {
    super(system);
  }

  override fetching(): Git {
    return this;
  }

  override async root(): Promise<undefined> {
    return undefined;
  }

  override async requireRoot(): Promise<never> {
    throw this.refusal;
  }

  override async attempt(): Promise<undefined> {
    return undefined;
  }
}
