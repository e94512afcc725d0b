import { dryRunFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { EVENTS } from "../../posting/draft/lifecycle";
import type { ReviewDocument } from "../../posting/formats/document";
import { UNPLACED } from "../../posting/policy";
import type { Target } from "../../pull/lookup/target";

/** The flags that `review post` and `review draft` share. */
export abstract class PostingCommand<Output> extends PullCommand<Output> {
  event = flag.choice("--event", "EVENT", EVENTS, "The verdict, overriding the file's (default COMMENT)");
  pending = flag.switch("--pending", "Leave the review as a draft");
  onUnplaced = flag.choice(
    "--on-unplaced",
    "POLICY",
    UNPLACED,
    "For comments outside the diff (default: fail, but move for linters)",
  );
  commit = flag.string("--commit", "SHA", "The commit that was read or linted, overriding the file's");
  includeDraft = flag.switch("--include-draft", "Also publish what your draft already holds");
  override dryRun = dryRunFlag();

  /** A file from `review draft` names its pull request, which then need not be given again. */
  protected targetOf(review: ReviewDocument | undefined): Target {
    if (this.selector === undefined && this.pr === undefined)
      this.pr = this.repo ? review?.pull?.replace(/.*#/, "") : review?.pull;
    return this.target();
  }
}
