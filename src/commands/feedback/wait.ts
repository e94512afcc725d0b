import { Exit } from "../../base/errors";
import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { commaSeparated, durationOf } from "../../cli/values";
import { type Waited, waitForNews } from "../../feedback/wait";
import { line } from "../../output/blocks";
import { itemTable } from "../../views/feedback";

const SAYINGS = {
  feedback: "New feedback has arrived.",
  checks: "The checks have finished.",
  timeout: "Nothing new before the time ran out.",
};
const SHORTEST_INTERVAL_MS = 100;

export default class FeedbackWait extends PullCommand<Waited> {
  static override usage = this.Usage({
    description: "Wait until new feedback arrives or the checks finish",
    details: "Exits 8 when the time runs out. Your own comments and the bots' status posts do not end the wait.",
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
  timeout = flag.string("--timeout", "DURATION", "How long to wait, such as 90 (seconds) or 15m (default 10m)");
  interval = flag.string("--interval", "DURATION", "The first pause between looks, which grows to 30s (default 2s)");

  protected async run(): Promise<Result<Waited>> {
    const timeoutMs = durationOf("--timeout", this.timeout ?? "10m");
    const intervalMs = Math.max(SHORTEST_INTERVAL_MS, durationOf("--interval", this.interval ?? "2s"));
    const waited = await waitForNews(await this.target().pull(), {
      authors: commaSeparated(this.authors),
      orReviewed: this.orReviewed,
      forChecks: this.forChecks,
      timeoutMs,
      intervalMs,
    });
    return {
      data: waited,
      view: () => [
        line(SAYINGS[waited.reason], waited.checks && `Checks: ${waited.checks}.`),
        itemTable(waited.items ?? []),
      ],
      exit: waited.reason === "timeout" ? Exit.waiting : Exit.ok,
    };
  }
}
