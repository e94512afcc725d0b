import { bodyFileFlag, requiredBody, requiredBodyFlag } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { editReview } from "../../comments/edit";
import type { GitHub } from "../../github/client";
import { done, refSpan } from "../../output/blocks";
import { chosenReview } from "../../posting/draft/chosen-review";
import { editStart } from "../shared/editor-starts";

type Output = { status: "Review updated successfully" } | DryRun;

export default class ReviewEdit extends PullCommand<Output> {
  static override usage = this.Usage({
    description: "Replace a review's own text",
    examples: [["Correct a summary", '$0 review edit vkmtr --body "One thing before this merges."']],
  });

  reviewId = alsoBare(flag.string("--review-id", "ID", "The review (default: your draft)"), "optional");
  body = requiredBodyFlag("The new text");
  bodyFile = bodyFileFlag();
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<Output>> {
    const body = await requiredBody(this, context, () => this.review().then(({ github, id }) => editStart(github, id)));
    const { github, id } = await this.review();
    if (this.dryRun) return wouldDo({ action: "edit", targets: [id], body });
    await editReview(github, id, body);
    return { data: { status: "Review updated successfully" }, view: () => [done("Edited the review", refSpan(id))] };
  }

  private async review(): Promise<{ github: GitHub; id: string }> {
    this.reviewId ??= (await this.orBareId(undefined, "review"))?.[0];
    const target = this.target(this.reviewId);
    return { github: await target.github(), id: await chosenReview(target, this) };
  }
}
