import { bodyFileFlag, bodyFlag, requiredBody } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { done, refSpan } from "../../output/blocks";
import { chosenReview } from "../../review/draft/chosen-review";
import { editReview } from "../../review/draft/edit";

type Output = { status: "Review updated successfully" } | DryRun;

export default class ReviewEdit extends PullCommand<Output> {
  static override usage = this.Usage({
    description: "Replace a review's own text",
    examples: [["Correct a summary", '$0 review edit --review-id PRR_abc --body "One thing before this merges."']],
  });

  reviewId = alsoBare(flag.string("--review-id", "ID", "The review (default: your draft)"), "optional");
  body = bodyFlag("The new text");
  bodyFile = bodyFileFlag();
  dryRun = dryRunFlag();

  protected async run({ inputs }: Context): Promise<Result<Output>> {
    const body = await requiredBody(this, inputs);
    this.reviewId ??= (await this.orBareId(undefined, "review"))?.[0];
    const target = this.target(this.reviewId);
    const id = await chosenReview(target, this);
    if (this.dryRun) return wouldDo({ action: "edit", targets: [id], body });
    await editReview(await target.github(), id, body);
    return { data: { status: "Review updated successfully" }, view: () => [done("Edited the review", refSpan(id))] };
  }
}
