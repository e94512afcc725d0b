import { type Check, readChecks } from "../../checks/list";
import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { checksView } from "../../views/checks";

export default class ChecksList extends PullCommand<Check[]> {
  static override usage = this.Usage({
    description: "List the head commit's check runs and statuses, with annotations",
    examples: [["What failed?", "$0 checks list 42 --failed"]],
  });

  failed = flag.switch("--failed", "Only failed checks");

  protected async run(): Promise<Result<Check[]>> {
    const checks = (await readChecks(await this.target().pull()))
      .map(({ check }) => check)
      .filter(({ state }) => !this.failed || state === "fail");
    return { data: checks, view: () => checksView(checks) };
  }
}
