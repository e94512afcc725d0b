import { Exit, PrrError } from "../../base/errors";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { choicesOf, durationOf } from "../../cli/values";
import type { Git } from "../../git/git";
import { toCompact } from "../../output/compact";
import type { Pull } from "../../pull/pull";
import { BLOCKER_CODES } from "../../status/blocker";
import { type MoveOptions, waitForMove } from "../../status/next-move";
import type { Standing } from "../../status/standing";
import { readStatus, type Status } from "../../status/status";
import { compactStatus } from "../../views/compact/status";
import { statusView } from "../../views/status";
import { ignoreUnsureFlag, intervalFlag, patienceOf, requiredFlag, timeoutFlag } from "../shared/status-flags";

export default class ReviewStatus extends PullCommand<Status> {
  static override usage = this.Usage({
    description: "Say whether the pull request is done, and what to run next",
    details: `
      One request. It exits 0 whatever it finds: read \`ready\`. What could not be read is a blocker too. Each blocker's
      \`turn\` says who must act: you, a machine or another person.

      With --wait it prints the status once it is your turn, the pull request is closed, or no machine is at work and
      all has been quiet for --settle. When the time runs out, it prints the status and exits 8.
    `,
    examples: [
      ["Where does it stand?", "$0 review status"],
      ["After a push, wait for your next move", "$0 review status --wait --timeout 20m"],
      ["For an agent: the same, with every item to answer", "$0 review status --wait --format compact"],
      ["Only the next steps", "$0 review status 42 --jq '.blockers[].hint'"],
    ],
  });

  requiredOnly = requiredFlag();
  ignoreUnsure = ignoreUnsureFlag();
  wait = flag.switch("--wait", "Wait until it is your turn, or nothing is left to wait for");
  people = flag.switch("--people", "Go on waiting while it is another person's turn");
  ignore = flag.list("--ignore", "CODE", "This blocker neither ends nor prolongs the wait", BLOCKER_CODES);
  settle = flag.string("--settle", "DURATION", "How long nothing must have been pushed or posted (default 1m)");
  timeout = timeoutFlag();
  interval = intervalFlag();
  override formatName = formatFlagWithCompact();
  protected override readonly hasCompact = true;
  override web = webFlag("the pull request");

  protected async run(): Promise<Result<Status>> {
    const options = this.options();
    const target = this.target();
    const pull = await target.pull();
    const { status, standing, timedOut } = this.wait
      ? await waitForMove(pull, target.git, options)
      : { ...(await readStatus(pull, target.git, { ...options, readAgain: true })), timedOut: false };
    const items = this.format === "compact" ? await this.itemsToAnswer(pull, target.git, standing, status) : "";
    return {
      data: status,
      compact: () => compactStatus(status, pull.label, timedOut) + items,
      view: () => statusView(status, pull.label, timedOut),
      exit: timedOut ? Exit.waiting : Exit.ok,
    };
  }

  /** They have been read already, and they are what an agent would ask for next. */
  private async itemsToAnswer(pull: Pull, git: Git, { feedback }: Standing, status: Status): Promise<string> {
    const [{ listFeedback }, { compactAssumed, compactToAnswer }] = await Promise.all([
      import("../../feedback/list"),
      import("../../views/compact/feedback"),
    ]);
    const list = await listFeedback(pull, feedback, git, { ignoreUnsure: this.ignoreUnsure }, { forReading: true });
    const pages = [
      compactToAnswer(list, pull.label, feedback),
      compactAssumed(status.feedback.assumed_answered ?? [], feedback),
    ];
    return pages.map((page) => (page.entries.length > 0 ? toCompact(page, {}) : "")).join("");
  }

  private options(): MoveOptions {
    const ofWait = (["people", "ignore", "settle", "timeout", "interval"] as const).find((name) => this[name]);
    if (ofWait && !this.wait) throw new PrrError("usage", `--${ofWait} applies only to a wait.`, "Add --wait.");
    return {
      ...patienceOf(this),
      requiredOnly: this.requiredOnly,
      ignoreUnsure: this.ignoreUnsure,
      settleMs: durationOf("--settle", this.settle ?? "1m"),
      forPeople: this.people,
      ignored: choicesOf("--ignore", this.ignore, BLOCKER_CODES) ?? [],
    };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage();
  }
}
