import { Refs } from "../../base/ref";
import type { Check } from "../../checks/list";
import { listChecks } from "../../checks/read";
import { type Result, webFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { checksView } from "../../views/checks";
import { requiredFlag } from "../shared/status-flags";

export default class ChecksList extends PullCommand<Check[]> {
  static override usage = this.Usage({
    description: "List the head commit's check runs and statuses, with annotations",
    examples: [["What failed?", "$0 checks list 42 --failed"]],
  });

  failed = flag.switch("--failed", "Only failed checks");
  requiredOnly = requiredFlag();
  override web = webFlag("the checks");

  protected async run(): Promise<Result<Check[]>> {
    const all = await listChecks(await this.target().pull(), this.requiredOnly);
    const checks = all.filter(({ state }) => !this.failed || state === "fail");
    return { data: checks, view: () => checksView(checks, new Refs(all.map(({ id }) => id))) };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage("/checks");
  }
}
