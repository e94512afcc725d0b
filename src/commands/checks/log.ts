import { chooseChecks } from "../../checks/chosen";
import { printFullLogs } from "../../checks/full-logs";
import { type JobLog, readLogs } from "../../checks/logs";
import { maxBytesFlag, refuseBudgetUnlessCompact, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { toCompact } from "../../output/compact";
import { namesPart, readName } from "../../pull/names/name";
import { compactLogs } from "../../views/compact/logs";
import { logsView } from "../../views/logs";

export default class ChecksLog extends PullCommand<JobLog[]> {
  static override usage = this.Usage({
    description: "Show the lines that explain each failed job",
    examples: [
      ["Why did CI fail?", "$0 checks log 42"],
      ["One job's whole log", "$0 checks log 42 --check test --full --jq '.[0].log'"],
    ],
  });

  names = alsoBare(
    flag.list(
      "--check",
      "NAME",
      "This check, by name, ref or id, whether or not it failed. A ref comes from `checks list`",
    ),
    "optional",
  );
  full = flag.switch("--full", "The whole log, without timestamps or colours");
  maxBytes = maxBytesFlag("parts of compact output");
  skip = skipFlag("parts of compact output");
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;
  override web = webFlag("the checks");

  protected async run(): Promise<Result<JobLog[]>> {
    refuseBudgetUnlessCompact(this, this.format);
    const names = this.givenNames();
    const pull = await this.target().pull();
    const { chosen, refs } = await chooseChecks(pull, names);
    if (this.full && this.format === "json" && this.jq === undefined && !this.wantedKeys) {
      await printFullLogs(pull, chosen);
      return { data: [], view: () => [], printed: true };
    }
    const logs = await readLogs(pull, chosen, this.full);
    return {
      data: logs,
      view: () => logsView(logs, refs),
      compact: () => toCompact(compactLogs(logs, pull.label, refs), this),
    };
  }

  protected override async webPages(): Promise<string[]> {
    const names = this.givenNames();
    const { chosen } = await chooseChecks(await this.target().pull(), names);
    const urls = chosen.flatMap(({ check }) => check.url ?? []);
    return urls.length > 0 && (names || urls.length === 1) ? urls : this.pullPage("/checks");
  }

  /** A lone argument that has the form of a check's ref, or of a job's number, is one. */
  private givenNames(): string[] | undefined {
    const word = this.selector;
    if (this.names || word === undefined) return this.names;
    const name = readName(word);
    if (name.form === "ref" ? name.kind !== "other" : name.form !== "number" || !namesPart(name)) return undefined;
    this.selector = undefined;
    return [word];
  }
}
