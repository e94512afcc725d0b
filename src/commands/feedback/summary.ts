import { showControls } from "../../base/controls";
import { ifTrue } from "../../base/optional";
import { bodyFileFlag, bodyFlag, optionalBody } from "../../cli/body";
import { dryRunFlag, formatFlagWithCompact, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { type Feedback, readFeedback } from "../../feedback/collect";
import { type SummaryRow, summarise } from "../../feedback/summary";
import { type PostedSummary, postSummary } from "../../feedback/summary-comment";
import { closeOpenFence } from "../../markdown/fences";
import { done, dryRunLine, link, prose } from "../../output/blocks";
import { toMarkdown } from "../../output/markdown";
import { summaryView } from "../../views/feedback";

interface Summary extends Partial<PostedSummary> {
  items: SummaryRow[];
  /** The table. */
  markdown: string;
  dry_run?: true;
}

export default class FeedbackSummary extends PullCommand<Summary> {
  static override usage = this.Usage({
    description: "Tabulate what was fixed, declined and left open, with reasons and links",
    examples: [
      ["The table", "$0 feedback summary 42 --format markdown"],
      ["Keep it in one comment on the pull request", "$0 feedback summary 42 --post"],
    ],
  });

  post = flag.switch("--post", "Post the table, or bring the one you posted up to date");
  body = bodyFlag("Your own words above the table, which a posted summary keeps until you give others");
  bodyFile = bodyFileFlag();
  override dryRun = dryRunFlag();
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;

  protected async run({ inputs, remarks }: Context): Promise<Result<Summary>> {
    const introduction = await optionalBody(this, inputs);
    const pull = await this.target().pull();
    const { feedback, posted } = this.post
      ? await postSummary(pull, { introduction, table: tableWithin }, this.dryRun)
      : { feedback: await readFeedback(pull), posted: undefined };
    const items = summarise(feedback);
    feedback.withheld.report(remarks);
    const markdown = `${introduction ? `${closeOpenFence(introduction)}\n\n` : ""}${toMarkdown(summaryView(items))}`;
    const outcome = posted && [
      this.dryRun ? dryRunLine(`the comment would be ${posted.status}.`) : done(`The comment is ${posted.status}.`),
      link(posted.url),
    ];
    return {
      data: { items, markdown, ...posted, dry_run: ifTrue(this.dryRun) },
      document: this.format === "markdown" ? markdown : undefined,
      compact: () =>
        posted ? `${this.dryRun ? "would be " : ""}${posted.status} ${posted.url ?? ""}\n` : showControls(markdown),
      view: () => [...(outcome ?? []), prose(introduction), ...summaryView(items, items.length, feedback.refs)],
    };
  }
}

function tableWithin(feedback: Feedback, room: number): string {
  const rows = summarise(feedback);
  for (let limit = rows.length; ; limit = Math.floor(limit * 0.9)) {
    const markdown = toMarkdown(summaryView(rows, limit));
    if (markdown.length <= room || limit === 0) return markdown;
  }
}
