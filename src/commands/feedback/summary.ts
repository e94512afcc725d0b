import { ifTrue } from "../../base/optional";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { readFeedback } from "../../feedback/collect";
import { type PostedSummary, postSummary, type SummaryRow, summarise } from "../../feedback/summary";
import { MAX_BODY } from "../../github/body";
import { done, identifier } from "../../output/blocks";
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
    description: "Tabulate what was fixed, declined and left open, with links",
    examples: [
      ["The table", "$0 feedback summary 42 --format markdown"],
      ["Keep it in one comment on the pull request", "$0 feedback summary 42 --post"],
    ],
  });

  post = flag.switch("--post", "Post the table, or bring the one you posted up to date");
  dryRun = dryRunFlag();

  protected async run({ remarks }: Context): Promise<Result<Summary>> {
    const pull = await this.target().pull();
    const feedback = await readFeedback(pull);
    const items = summarise(feedback);
    feedback.withheld.report(remarks);
    const posted = this.post ? await postSummary(pull, feedback, fittingInAComment(items), this.dryRun) : undefined;
    const note =
      posted &&
      this.format === "text" &&
      done(`The comment ${this.dryRun ? "would be" : "is"} ${posted.status}`, identifier(posted.comment_node_id ?? ""));
    return {
      data: { items, markdown: toMarkdown(summaryView(items)), ...posted, dry_run: ifTrue(this.dryRun) },
      view: () => [...summaryView(items), note],
    };
  }
}

function fittingInAComment(rows: readonly SummaryRow[]): string {
  for (let limit = rows.length; ; limit = Math.floor(limit * 0.9)) {
    const markdown = toMarkdown(summaryView(rows, limit));
    if (markdown.length < MAX_BODY - 100) return markdown;
  }
}
