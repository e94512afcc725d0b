import { PrrError } from "../../base/errors";
import { bodyFileFlag, bodyFlag, optionalBody } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { done, refSpan } from "../../output/blocks";
import { EVENTS, type ReviewRef } from "../../review/draft/lifecycle";
import { prepareSubmission } from "../../review/submit";
import { reviewId } from "../../review/threads/ids";

interface Submitted extends ReviewRef {
  status: "Review submitted successfully";
}

interface Refused {
  status: "Review submission failed";
  errors: { message: string; path?: (string | number)[] }[];
}

export default class ReviewSubmit extends PullCommand<Submitted | Refused | DryRun> {
  static override usage = this.Usage({
    description: "Publish your draft review, or give a verdict without one",
    details: "With no draft, --body or --event APPROVE posts a review of its own, once only.",
    examples: [
      ["Publish the comments", "$0 review submit 42"],
      ["Approve the commit that you read", "$0 review submit 42 --event APPROVE --commit d352872"],
      ["Request changes", '$0 review submit 42 --event REQUEST_CHANGES --body "Two things before this merges."'],
    ],
  });

  reviewId = alsoBare(flag.string("--review-id", "ID", "The draft review (default: yours)"), "optional");
  event = flag.choice("--event", "EVENT", EVENTS, "The verdict (default COMMENT)");
  body = bodyFlag("The review's own text");
  bodyFile = bodyFileFlag();
  commit = flag.string("--commit", "SHA", "The commit that you read; an approval fails if the head has moved");
  dryRun = dryRunFlag();

  protected async run({ inputs }: Context): Promise<Result<Submitted | Refused | DryRun>> {
    const body = await optionalBody(this, inputs);
    const { event = "COMMENT" } = this;
    this.reviewId ??= (await this.orBareId(undefined, "review"))?.[0];
    const target = this.target(this.reviewId);
    const draft = this.reviewId && (await reviewId(target, this.reviewId));
    const submission = { reviewId: draft, event, body, commit: this.commit };
    const { subject, send } = await prepareSubmission(target, submission, this.dryRun);
    if (this.dryRun) return wouldDo({ action: `submit as ${event}`, targets: [subject], body });
    try {
      const { id, state } = await send();
      return {
        data: { status: "Review submitted successfully", id, state },
        view: () => [done(`Submitted as ${state}`, refSpan(id))],
      };
    } catch (error) {
      if (!(error instanceof PrrError) || !error.details.errors) throw error;
      return {
        data: { status: "Review submission failed", errors: error.details.errors as Refused["errors"] },
        view: () => [],
        error,
      };
    }
  }
}
