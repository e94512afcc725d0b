import { maxBytesFlag, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { choicesOf, commaSeparated } from "../../cli/values";
import { toCompact } from "../../output/compact";
import { refsOf } from "../../pull/names/refs";
import { type ReviewReport, reportReviews } from "../../threads/report";
import { compactReviews } from "../../views/compact/threads";
import { fitReviews } from "../../views/fitting";
import { reviewsView } from "../../views/threads";

const STATES = ["APPROVED", "CHANGES_REQUESTED", "COMMENTED", "DISMISSED", "PENDING"] as const;

export default class ReviewView extends PullCommand<ReviewReport> {
  static override usage = this.Usage({
    description: "Show every review with its threads and replies, word for word",
    details:
      "A thread hangs under the review of its first comment. For a to-do list without the bots' boilerplate, use `feedback list`.",
    examples: [
      ["Everything on the current branch's pull request", "$0 review view"],
      [
        "One reviewer's open threads, with the last reply of each",
        "$0 review view 42 --reviewer copilot --unresolved --tail 1",
      ],
    ],
  });

  reviewers = flag.list("--reviewer", "LOGIN", "Only reviews by this login, or @me");
  states = flag.list("--states", "STATES", "Only reviews in these states", STATES);
  unresolved = flag.switch("--unresolved", "Leave out resolved threads");
  notOutdated = flag.switch("--not-outdated", "Leave out threads whose code has changed");
  tail = flag.integer("--tail", "Keep only the last N replies of each thread (0: all)", 0);
  commentIds = flag.switch("--include-comment-node-id", "Print each comment's id, or in text its ref");
  maxBytes = maxBytesFlag("reviews and threads");
  skip = skipFlag("reviews and threads");
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;
  override web = webFlag("the pull request");

  protected async run(): Promise<Result<ReviewReport>> {
    const { unresolved, notOutdated, commentIds, tail = 0 } = this;
    const chosen = { reviewers: commaSeparated(this.reviewers), states: choicesOf("--states", this.states, STATES) };
    const { format } = this;
    const withCode = format === "text" || format === "markdown";
    const pull = await this.target().pull();
    const { report, code } = await reportReviews(pull, {
      ...chosen,
      unresolved,
      notOutdated,
      commentIds,
      tail,
      withCode,
    });
    const refs = refsOf(pull.github);
    const data = format === "compact" ? report : fitReviews(report, this);
    return {
      data,
      view: () => reviewsView(data, code, refs),
      compact: () => toCompact(compactReviews(data, pull.label, refs), this),
    };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage();
  }
}
