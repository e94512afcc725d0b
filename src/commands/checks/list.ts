import { Refs } from "../../base/ref";
import type { Check } from "../../checks/list";
import { type Result, webFlag } from "../../cli/command";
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
  override web = webFlag("the checks");

  protected async run(): Promise<Result<Check[]>> {
    const all = await listChecks(await this.target().pull());
    const checks = all.filter(({ state }) => !this.failed || state === "fail");
    return { data: checks, view: () => checksView(checks, new Refs(all.map(({ id }) => id))) };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage("/checks");
  }
}
