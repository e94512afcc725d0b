import { hasCode, PrrError } from "../../base/errors";
import { bodyFileFlag, bodyFlag, optionalBody, requiredBody } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { atMostOne } from "../../cli/values";
import { done, refSpan } from "../../output/blocks";
import { EVENTS, type ReviewEvent, type ReviewRef } from "../../posting/draft/lifecycle";
import { type PreparedSubmission, prepareSubmission } from "../../posting/submit";
import { reviewId } from "../../pull/names/ids";

interface Submitted extends ReviewRef {
  status: "Review submitted successfully";
}

interface RefusedReview {
  status: "Review submission failed";
  errors: { message: string; path?: (string | number)[] }[];
}

export default class ReviewSubmit extends PullCommand<Submitted | RefusedReview | DryRun> {
  static override usage = this.Usage({
    description: "Publish your draft, or give a verdict without one",
    details:
      "With no draft, --body or --event APPROVE posts a review of its own, once only. As in gh, `review --approve` needs no verb.",
    examples: [
      ["Publish the comments", "$0 review submit 42"],
      ["Approve the commit that you read", "$0 review submit 42 --event APPROVE --commit d352872"],
      ["Request changes", '$0 review submit 42 --event REQUEST_CHANGES --body "Two things before this merges."'],
    ],
  });

  reviewId = alsoBare(flag.string("--review-id", "ID", "The draft review (default: yours)"), "optional");
  event = flag.choice("--event", "EVENT", EVENTS, "The verdict (default COMMENT)");
  approve = flag.switch("--approve,-a", "Same as --event APPROVE");
  requestChanges = flag.switch("--request-changes,-r", "Same as --event REQUEST_CHANGES");
  comment = flag.switch("--comment,-c", "Same as --event COMMENT");
  body = bodyFlag("The review's own text");
  bodyFile = bodyFileFlag();
  commit = flag.string("--commit", "SHA", "The commit that you read; an approval fails if the head has moved");
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<Submitted | RefusedReview | DryRun>> {
    const event = this.verdict() ?? "COMMENT";
    const { subject, send, body } = await this.prepare(context, event);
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
        data: { status: "Review submission failed", errors: error.details.errors as RefusedReview["errors"] },
        view: () => [],
        error,
      };
    }
  }

  private verdict(): ReviewEvent | undefined {
    const { event, approve, requestChanges, comment } = this;
    atMostOne({ "--event": event, "--approve": approve, "--request-changes": requestChanges, "--comment": comment });
    if (approve) return "APPROVE";
    if (requestChanges) return "REQUEST_CHANGES";
    return comment ? "COMMENT" : event;
  }

  /** A verdict with neither a draft nor a body has nothing to say, so a person is asked for the body. */
  private async prepare(context: Context, event: ReviewEvent): Promise<PreparedSubmission & { body?: string }> {
    const given = await optionalBody(this, context.inputs);
    this.reviewId ??= (await this.orBareId(undefined, "review"))?.[0];
    const target = this.target(this.reviewId);
    const draft = this.reviewId && (await reviewId(target, this.reviewId));
    const withBody = async (body: string | undefined): Promise<PreparedSubmission & { body?: string }> => ({
      ...(await prepareSubmission(target, { reviewId: draft, event, body, commit: this.commit }, this.dryRun)),
      body,
    });
    return withBody(given).catch(async (error) => {
      const mayAsk = context.interactive && given === undefined && !draft && this.verdict() !== undefined;
      if (!mayAsk || !hasCode(error, "no_draft")) throw error;
      return withBody(await requiredBody(this, context, () => ({ what: "your review" })));
    });
  }
}
