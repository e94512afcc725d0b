import type { Reporter } from "../../base/system";
import { maxBytesFlag, refuseBudgetUnlessCompact, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { atMostOne } from "../../cli/values";
import { toCompact } from "../../output/compact";
import { refsOf } from "../../pull/names/refs";
import {
  type ChosenDiff,
  type CountedFile,
  chooseDiff,
  type ShownDiff,
  withCounts,
  withHunks,
} from "../../threads/shown-diff";
import { compactDiff } from "../../views/compact/diff";
import { diffView, statView } from "../../views/diff";

type Output = ShownDiff | ShownDiff<CountedFile>;

export default class DiffView extends PullCommand<Output> {
  static override usage = this.Usage({
    description: "Show the diff with the line numbers that GitHub accepts",
    details:
      "Rows read `12: +added`, `9: -removed` and `13: context`. Every number shown can take a comment; removed rows are on the LEFT side. Give `head` as a review's `commit`, so that its comments follow their code through a push. Lock files, and files that `.gitattributes` calls generated, get one line in text and compact output unless --path names them.",
    examples: [
      ["The whole diff", "$0 diff view 42"],
      ["Only the files and their sizes", "$0 diff view 42 --stat"],
      [
        "What the author changed since you reviewed, also after a rebase",
        "$0 diff view 42 --since-review --path 'src/**'",
      ],
    ],
  });

  globs = flag.list("--path", "GLOB", "Only matching files");
  sinceReview = flag.switch("--since-review", "Only what changed since your last review");
  since = flag.string("--since", "SHA", "Only what changed since this earlier head");
  stat = flag.switch("--stat", "Only the files, with their added and removed lines counted");
  threads = flag.switch("--threads", "Show each thread under its line");
  maxBytes = maxBytesFlag("rows of compact output");
  skip = skipFlag("rows of compact output");
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;
  override web = webFlag("the changed files");

  protected async run({ git, remarks }: Context): Promise<Result<Output>> {
    atMostOne({ "--since": this.since, "--since-review": this.sinceReview });
    atMostOne({ "--stat": this.stat, "--threads": this.threads });
    refuseBudgetUnlessCompact(this, this.format);
    const pull = await this.target().pull();
    const chosen = await chooseDiff(pull, git, this);
    warnOfWithheld(chosen, this.stat, remarks);
    const error = chosen.diff.incomplete();
    const refs = refsOf(pull.github).add(
      chosen.threads.flatMap((thread) => [thread.thread_id, ...thread.comments.map((each) => each.comment_node_id)]),
    );
    const compact = (): string => toCompact(compactDiff(chosen, pull.label, refs, this.stat), this);
    if (!this.stat) return { data: withHunks(chosen), view: () => diffView(chosen, refs), compact, error };
    const data = withCounts(chosen);
    return { data, view: () => statView(data), compact, error };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage("/files");
  }
}

function warnOfWithheld(chosen: ChosenDiff, stat: boolean, remarks: Reporter): void {
  const withheld = chosen.files.filter((file) => file.withheld && !(stat && file.counts)).map(({ path }) => path);
  if (withheld.length > 0) {
    remarks.warn(
      "incomplete",
      `GitHub withholds the patch of ${withheld.join(", ")}. Run this in a checkout that has the commits to see it.`,
    );
  }
}
