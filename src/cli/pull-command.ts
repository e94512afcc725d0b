import { hasCode, PrrError } from "../base/errors";
import { shellWord } from "../base/text";
import { Target } from "../pull/lookup/target";
import type { Wanted } from "../pull/names/ids";
import { namesIn, namesPart, readName, sortWords } from "../pull/names/name";
import type { PathFilter } from "../pull/names/path-filter";
import { isPullAddress, type PullReference, parsePullReference } from "../pull/names/reference";
import type { PullTab } from "../threads/links";
import { linksFlag, PrrCommand } from "./command";
import { flag } from "./flags";
import { commaSeparated } from "./values";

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
    const { system, remarks, git, ghConfig, conduct } = context;
    const trusted = (): string[] | undefined => commaSeparated(this.trusted) ?? context.userConfig.trusted;
    const urls = ids
      .map((id) => readName(id ?? ""))
      .filter(({ form, text }) => (form === "link" || form === "pull") && isPullAddress(text))
      .map(({ text }) => parsePullReference(text));
    const reference = urls.reduce(agreed, this.reference());
    // Asked again for the same pull request, it keeps the connection and what has been looked up.
    const key = JSON.stringify(reference);
    const target =
      this.targets.get(key) ??
      new Target({ system, reporter: remarks, git, ghConfig, trusted, conduct }, reference, this.repo);
    this.targets.set(key, target);
    this.lastTarget = target;
    return target;
  }

  /**
   * For a command whose arguments are ids: takes the pull request out of them, and gives the others. A word that is
   * nothing else is a branch if it comes before an id, and otherwise an id of an unknown kind. With `lastIsId`, even a
   * short number is an id when no other word is one.
   */
  protected async idsAmong(words: readonly string[], { lastIsId = false } = {}): Promise<string[]> {
    const names = namesIn(words);
    const { parts, rest } = sortWords(names, true);
    const at = (lastIsId && rest.length === names.length ? names.slice(0, -1) : names).findIndex((word, index) => {
      const mayBeBranch = index === 0 && parts.length > 0 && (this.pr ?? word) === word;
      return rest.includes(word) && (isPullAddress(word) || mayBeBranch);
    });
    const [pull] = at < 0 ? [] : names.splice(at, 1);
    if (pull === undefined) return names;
    if (this.pr !== undefined) agreed(parsePullReference(this.pr), parsePullReference(pull));
    this.pr = this.reference().repository ? this.pr : pull;
    // It may be a mistyped id, which must not be dropped silently.
    if (!isPullAddress(pull)) await (await this.target(...names).pull()).read([], {});
    return names;
  }

  /** For `--path` on threads and findings. */
  protected async pathFilter(patterns: readonly string[] | undefined, isGate = false): Promise<PathFilter | undefined> {
    return (
      patterns && new (await import("../pull/names/path-filter")).PathFilter(this.context.prr.git, patterns, isGate)
    );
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
  protected async orBareId(given: string[] | undefined, wanted: Wanted): Promise<string[] | undefined> {
    const word = this.selector;
    if (given || word === undefined) return given && namesIn(given);
    const name = readName(word);
    if (!namesPart(name)) return undefined;
    // A link to anything but a thread names only the pull request.
    if (name.form === "link" && (wanted !== "thread" || name.pointer.kind !== wanted)) return undefined;
    const asBranch = name.form === "link" || name.form === "number" || /\s/.test(word) ? undefined : this.target();
    this.selector = undefined;
    if (!asBranch) return [word];
    const { resolveName } = await import("../pull/names/ids");
    try {
      await resolveName(this.target(), word, wanted);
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
