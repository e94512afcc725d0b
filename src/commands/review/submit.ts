import { PrrError } from "../../base/errors";
import { bodyFileFlag, bodyFlag, optionalBody } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { done, identifier } from "../../output/blocks";
import { EVENTS, type ReviewRef, submitReview } from "../../review/draft/lifecycle";
import { chosenReview } from "./chosen-review";

interface Submitted extends ReviewRef {
  status: "Review submitted successfully";
}

interface Refused {
  status: "Review submission failed";
  errors: { message: string; path?: (string | number)[] }[];
}

export default class ReviewSubmit extends PullCommand<Submitted | Refused | DryRun> {
  static override usage = this.Usage({
    description: "Publish your draft review",
    examples: [
      ["Publish the comments", "$0 review submit 42"],
      ["Request changes", '$0 review submit 42 --event REQUEST_CHANGES --body "Two things before this merges."'],
    ],
  });

  reviewId = flag.string("--review-id", "ID", "The draft review (default: yours)");
  event = flag.choice("--event", "EVENT", EVENTS, "The verdict (default COMMENT)");
  body = bodyFlag("The review's own text");
  bodyFile = bodyFileFlag();
  dryRun = dryRunFlag();

  protected async run({ inputs }: Context): Promise<Result<Submitted | Refused | DryRun>> {
    const body = await optionalBody(this, inputs);
    const { event = "COMMENT" } = this;
    const target = this.target(this.reviewId);
    const id = await chosenReview(target, this);
    if (this.dryRun) return wouldDo({ action: `submit as ${event}`, targets: [id], body });
    try {
      const { state } = await submitReview(await target.github(), id, event, body);
      return {
        data: { status: "Review submitted successfully", id, state },
        view: () => [done(`Submitted as ${state}`, identifier(id))],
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
