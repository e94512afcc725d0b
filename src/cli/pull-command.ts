import { hasCode, PrrError } from "../base/errors";
import type { Wanted } from "../review/threads/refs";
import { type PullReference, parsePullReference } from "../target/reference";
import { Target } from "../target/target";
import { isIdOrBranch } from "./bare-ids";
import { PrrCommand } from "./command";
import { flag } from "./flags";
import { commaSeparated } from "./values";

/** A command that talks to GitHub. It takes the pull request by flag only, and leaves the positional free. */
export abstract class GitHubCommand<Output> extends PrrCommand<Output> {
  pr = flag.string("--pr", "PR", "The pull request: a number, owner/repo#42, a branch or a URL");
  repo = flag.string("--repo,-R", "[HOST/]OWNER/REPO", "The repository (default: GH_REPO, then the git remotes)");
  trusted = flag.list("--trusted", "LOGINS", "Show only what these logins, or @collaborators, wrote");

  private readonly targets = new Map<string, Target>();

  protected reference(): PullReference {
    return this.pr === undefined ? {} : parsePullReference(this.pr);
  }

  /** `ids` are thread, comment or review ids as given: one that is a URL also names the pull request. */
  protected target(...ids: (string | undefined)[]): Target {
    const context = this.context.prr;
    const { system, remarks, git, ghConfig } = context;
    const trusted = (): string[] | undefined => commaSeparated(this.trusted) ?? context.userConfig.trusted;
    const urls = ids.filter((id) => id?.includes("/pull/")).map((url) => parsePullReference(url ?? ""));
    const reference = urls.reduce(agreed, this.reference());
    // Asked again for the same pull request, it keeps the connection and what has been looked up.
    const key = JSON.stringify(reference);
    const target =
      this.targets.get(key) ?? new Target({ system, reporter: remarks, git, ghConfig, trusted }, reference, this.repo);
    this.targets.set(key, target);
    return target;
  }
}

/** A command about one pull request, which may be its positional argument. */
export abstract class PullCommand<Output> extends GitHubCommand<Output> {
  selector = flag.argument("PR", "A number, owner/repo#42, a branch or a URL (default: the current branch's)");

  protected override reference(): PullReference {
    return this.selector === undefined
      ? super.reference()
      : agreed(super.reference(), parsePullReference(this.selector));
  }

  /**
   * The ids given; or, with none, the argument if it fits something on the current pull request. If it does not, it
   * is a branch, provided that one of that name has a pull request.
   */
  protected async orBareId(given: string[] | undefined, wanted: Wanted): Promise<string[] | undefined> {
    const word = this.selector;
    if (given || word === undefined || !isIdOrBranch(word)) return given;
    const asBranch = this.target();
    this.selector = undefined;
    const { resolveRef } = await import("../review/threads/refs");
    try {
      await resolveRef(this.target(), word, wanted);
      return [word];
    } catch (error) {
      if (!hasCode(error, "thread_not_found", "not_found", "pr_not_found")) throw error;
      await (await asBranch.pull()).read([], {}).catch((asBranchError) => {
        throw hasCode(asBranchError, "pr_not_found") ? error : asBranchError;
      });
      this.selector = word;
      return undefined;
    }
  }
}

function agreed(a: PullReference, b: PullReference): PullReference {
  const differ = (x: unknown, y: unknown): boolean => x !== undefined && y !== undefined && x !== y;
  const repository = ({ repository }: PullReference): string | undefined =>
    repository && `${repository.owner}/${repository.name}`.toLowerCase();
  if (differ(a.number ?? a.branch, b.number ?? b.branch) || differ(repository(a), repository(b))) {
    throw new PrrError("usage", "Two different pull requests were named.", "Name only one.");
  }
  return { ...b, repository: b.repository ?? a.repository, pointer: b.pointer ?? a.pointer };
}
