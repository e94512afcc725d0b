import { maxBytesFlag, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { commaSeparated } from "../../cli/values";
import type { ThreadFilters } from "../../threads/filter";

/** The flags that `threads list` and `threads view` share. */
export abstract class FilteredThreadsCommand<Output> extends PullCommand<Output> {
  unresolved = flag.switch("--unresolved", "Leave out resolved threads");
  notOutdated = flag.switch("--not-outdated", "Leave out threads whose code has changed");
  mine = flag.switch("--mine", "Only threads that you commented in or may resolve");
  authors = flag.list("--author", "LOGIN", "Only threads opened by this login, or @me");
  globs = flag.list("--path", "GLOB", "Only threads on matching files");
  awaiting = flag.choice("--awaiting", "WHO", ["me", "others"], "Only threads where it is this side's turn to answer");
  maxBytes = maxBytesFlag("threads");
  skip = skipFlag("threads");
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;

  protected async filters(): Promise<ThreadFilters> {
    const { unresolved, notOutdated, mine, awaiting } = this;
    const paths = await this.pathFilter(this.globs);
    return { unresolved, notOutdated, mine, awaiting, authors: commaSeparated(this.authors), paths };
  }
}
