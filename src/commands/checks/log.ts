import { PrrError } from "../../base/errors";
import { suggest } from "../../base/nearest";
import { kindOfRef, Refs } from "../../base/ref";
import { plural } from "../../base/text";
import { type CheckWithSource, readChecks } from "../../checks/list";
import { type JobLog, readLogs } from "../../checks/logs";
import { maxBytesFlag, refuseBudgetUnlessCompact, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact, type Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { toCompact } from "../../output/compact";
import { severalFit } from "../../review/threads/refs";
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

  names = flag.list("--check", "NAME", "This check, by name, ref or id, whether or not it failed");
  full = flag.switch("--full", "The whole log, without timestamps or colours (up to 10 MB)");
  maxBytes = maxBytesFlag("parts of compact output");
  skip = skipFlag("parts of compact output");
  override formatName = formatFlagWithCompact();
  protected override readonly hasCompact = true;

  protected async run(): Promise<Result<JobLog[]>> {
    refuseBudgetUnlessCompact(this, this.format);
    const pull = await this.target().pull();
    const checks = await readChecks(pull, true);
    const refs = new Refs(checks.map(({ check }) => check.id));
    const chosen =
      this.names?.flatMap((name) => named(checks, name, refs)) ?? checks.filter(({ check }) => check.state === "fail");
    const pending = checks.filter(({ check }) => check.state === "pending").length;
    if (chosen.length === 0 && pending > 0)
      pull.github.reporter.warn(
        "incomplete",
        `No check has failed so far, with ${plural(pending, "check")} still to finish.`,
      );
    const logs = await readLogs(pull, chosen, this.full);
    return {
      data: logs,
      view: () => logsView(logs, refs),
      compact: () => toCompact(compactLogs(logs, pull.label, refs), this),
    };
  }
}

function named(checks: readonly CheckWithSource[], name: string, refs: Refs): CheckWithSource[] {
  const found = checks.filter(({ check, job }) => [check.name, check.id, String(job)].includes(name));
  if (found.length > 0) return found;
  const ids = kindOfRef(name) ? refs.ids(name) : [];
  if (ids.length > 1)
    throw severalFit(
      name,
      ids.map((id) => ({ ref: refs.of(id), id })),
    );
  if (ids.length === 1) return checks.filter(({ check }) => check.id === ids[0]);
  const hint =
    checks.length > 0
      ? suggest(
          name,
          checks.map(({ check }) => check.name),
        )
      : "The head commit has no checks.";
  throw new PrrError("not_found", `No check is called "${name}".`, hint);
}
