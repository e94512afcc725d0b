import type { Check } from "../../checks/list";
import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { listChecks } from "../../status/check-list";
import { checksView } from "../../views/checks";

export default class ChecksList extends PullCommand<Check[]> {
  static override usage = this.Usage({
    description: "List the head commit's check runs and statuses, with annotations",
    examples: [["What failed?", "$0 checks list 42 --failed"]],
  });

  failed = flag.switch("--failed", "Only failed checks");

  protected async run(): Promise<Result<Check[]>> {
    const checks = (await listChecks(await this.target().pull())).filter(
      ({ state }) => !this.failed || state === "fail",
    );
    return { data: checks, view: () => checksView(checks) };
  }
}
