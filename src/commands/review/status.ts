import { Exit, PrrError } from "../../base/errors";
import { maxBytesFlag, refuseBudgetUnlessCompact, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { choicesOf, durationOf } from "../../cli/values";
import type { Git } from "../../git/git";
import type { Pull } from "../../pull/pull";
import { BLOCKER_CODES } from "../../status/blocker";
import { type Look, type MoveOptions, waitForMove } from "../../status/next-move";
import { readStatus, type Status } from "../../status/status";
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

      Compact output adds every item to answer, and reads the logs of failed checks.
    `,
    examples: [
      ["Where does it stand?", "$0 review status"],
      ["After a push, wait for your next move", "$0 review status --wait --timeout 20m"],
      ["For an agent: the same, with all that it takes to act", "$0 review status --wait --format compact --code"],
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
  code = flag.switch("--code", "In compact output, add the checkout's code around each item and failure");
  maxBytes = maxBytesFlag("items of compact output (default 26000)");
  skip = skipFlag("items of compact output");
  override formatName = formatFlagWithCompact();
  override web = webFlag("the pull request");

  protected async run(): Promise<Result<Status>> {
    const options = this.options();
    const target = this.target();
    const pull = await target.pull();
    const { status, standing, timedOut } = this.wait
      ? await waitForMove(pull, target.git, options)
      : { ...(await readStatus(pull, target.git, { ...options, readAgain: true })), timedOut: false };
    const compact =
      this.format === "compact" ? await this.compact(pull, target.git, { status, standing, timedOut }) : "";
    return {
      data: status,
      compact: () => compact,
      view: () => statusView(status, pull.label, timedOut),
      exit: timedOut ? Exit.waiting : Exit.ok,
    };
  }

  private async compact(pull: Pull, git: Git, look: Look): Promise<string> {
    const [{ readWork }, { compactStatus }, { withWork }] = await Promise.all([
      import("../../status/work"),
      import("../../views/compact/status"),
      import("../../views/compact/work"),
    ]);
    const work = await readWork(pull, git, look, {
      ignoreUnsure: this.ignoreUnsure,
      withCode: this.code,
      skip: this.skip,
    });
    return withWork(compactStatus(look, pull.label, this.programName), work, pull.label, look.standing.feedback, this);
  }

  private options(): MoveOptions {
    refuseBudgetUnlessCompact(this, this.format);
    if (this.code && this.format !== "compact")
      throw new PrrError("usage", "--code works only on compact output.", "Add --format compact.");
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
