import { hasCode, PrrError } from "../base/errors";
import { Target } from "../pull/lookup/target";
import { type PullReference, parsePullReference } from "../pull/names/reference";
import type { RefKind } from "../pull/names/refs";
import type { PullTab } from "../threads/links";
import { isIdOrBranch } from "./bare-ids";
import { linksFlag, PrrCommand } from "./command";
import { flag } from "./flags";
import { commaSeparated, shellWord } from "./values";

/** A command that talks to GitHub. It takes the pull request by flag only, and leaves the positional free. */
export abstract class GitHubCommand<Output> extends PrrCommand<Output> {
  pr = flag.string("--pr", "PR", "The pull request: a number, owner/repo#42, a branch or a URL");
  repo = flag.string("--repo,-R", "[HOST/]OWNER/REPO", "The repository (default: GH_REPO, then the git remotes)");
  trusted = flag.list("--trusted", "LOGINS", "Show only what these logins, or @collaborators, wrote");
  override links = linksFlag();

  private readonly targets = new Map<string, Target>();
  /** An id that was given as a URL may have named another pull request or host than the checkout's. */
  private lastTarget?: Target;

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
    this.lastTarget = target;
    return target;
  }

  protected override flagsForSamePull(): string | undefined {
    const { repository: named, number, branch } = this.lastTarget?.reference ?? {};
    const repository = named ? [named.host, named.owner, named.name].filter(Boolean).join("/") : this.repo;
    const pull = number ?? branch;
    return [pull && `--pr ${shellWord(String(pull))}`, repository && `-R ${shellWord(repository)}`]
      .filter(Boolean)
      .join(" ");
  }

  protected override async linksOf(ids: readonly string[]): Promise<Map<string, string>> {
    const target = this.lastTarget;
    if (!target || ids.length === 0) return new Map();
    return (await import("../threads/links")).linksOf(await target.github(), ids);
  }

  protected async pullPage(tab: PullTab = ""): Promise<string[]> {
    return [await (await import("../threads/links")).pullLink(this.target(), tab)];
  }

  /** The pages of the threads that were named, or with none the pull request's files. */
  protected async threadPages(given: readonly string[] = []): Promise<string[]> {
    if (given.length === 0) return this.pullPage("/files");
    const [{ threadIds }, { requireLinks }] = await Promise.all([
      import("../pull/names/ids"),
      import("../threads/links"),
    ]);
    const target = this.target(...given);
    return requireLinks(await target.github(), await threadIds(target, given));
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

  protected override async takeAsBranch(word: string): Promise<boolean> {
    if (this.pr !== undefined && this.pr !== word) return false;
    this.selector = word;
    try {
      await (await this.target().pull()).read([], {});
      return true;
    } catch (error) {
      if (!hasCode(error, "pr_not_found", "no_repository")) throw error;
      this.selector = undefined;
      return false;
    }
  }

  /**
   * The ids given; or, with none, the argument if it fits something on the current pull request. If it does not, it
   * is a branch, provided that one of that name has a pull request.
   */
  protected async orBareId(given: string[] | undefined, wanted: RefKind): Promise<string[] | undefined> {
    const word = this.selector;
    if (given || word === undefined || !isIdOrBranch(word)) return given;
    const asBranch = this.target();
    this.selector = undefined;
    const { resolveRef } = await import("../pull/names/refs");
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
