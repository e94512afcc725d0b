import { PrrError } from "../base/errors";
import { type PullReference, parsePullReference } from "../target/reference";
import { Target } from "../target/target";
import { PrrCommand } from "./command";
import { flag } from "./flags";
import { commaSeparated } from "./values";

/** A command that talks to GitHub. It takes the pull request by flag only, and leaves the positional free. */
export abstract class GitHubCommand<Output> extends PrrCommand<Output> {
  pr = flag.string("--pr", "PR", "The pull request: a number, owner/repo#42, a branch or a URL");
  repo = flag.string("--repo,-R", "[HOST/]OWNER/REPO", "The repository (default: GH_REPO, then the git remotes)");
  trusted = flag.list("--trusted", "LOGINS", "Show only what these logins, or @collaborators, wrote");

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
    return new Target({ system, reporter: remarks, git, ghConfig, trusted }, reference, this.repo);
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
