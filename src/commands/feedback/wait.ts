import { Exit } from "../../base/errors";
import { ifAny } from "../../base/optional";
import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { commaSeparated } from "../../cli/values";
import { type Waited, waitForNews } from "../../status/wait";
import { waitedView } from "../../views/gates";
import { intervalFlag, patienceOf, requiredFlag, timeoutFlag } from "../shared/status-flags";

const ENDINGS: Record<Waited["reason"], [exit: number, saying: string]> = {
  feedback: [Exit.ok, "New feedback has arrived."],
  reviewed: [Exit.ok, "The head commit has been reviewed, and nothing was found."],
  checks: [Exit.ok, "The checks have finished."],
  timeout: [Exit.waiting, "Nothing new before the time ran out."],
  reviewer_failed: [Exit.failed, "The reviewer failed or skipped this commit. Ask it again."],
  rate_limited: [Exit.failed, "The reviewer has reached its limit. Ask it again once that lifts."],
  closed: [Exit.failed, "The pull request is no longer open."],
  conflict: [Exit.failed, "A conflict with the base branch keeps checks from starting."],
};

export default class FeedbackWait extends PullCommand<Waited> {
  static override usage = this.Usage({
    description: "Wait until new feedback arrives or the checks finish",
    details: `
      Exits 8 when the time runs out, and 1 as soon as waiting is pointless: the reviewer failed or is rate-limited, the
      pull request was closed, or a conflict keeps checks from starting. Your own comments do not end the wait.
    `,
    examples: [
      ["Wait for anything", "$0 feedback wait"],
      [
        "After a push, wait for one bot's review of it",
        "$0 feedback wait 42 --for coderabbitai --or-reviewed --timeout 15m",
      ],
    ],
  });

  authors = flag.list("--for", "LOGIN", "Wait only for this login, and not for the checks");
  orReviewed = flag.switch("--or-reviewed", "Return at once if the head commit has been reviewed already");
  forChecks = flag.switch("--checks", "Return as soon as no check is running, even if that is at once");
  requiredOnly = requiredFlag();
  timeout = timeoutFlag();
  interval = intervalFlag();

  protected async run(): Promise<Result<Waited>> {
    const patience = patienceOf(this);
    const waited = await waitForNews(await this.target().pull(), {
      authors: ifAny(commaSeparated(this.authors)),
      orReviewed: this.orReviewed,
      forChecks: this.forChecks,
      requiredOnly: this.requiredOnly,
      ...patience,
    });
    const [exit, saying] = ENDINGS[waited.reason];
    return { data: waited, view: () => waitedView(waited, saying), exit };
  }
}
