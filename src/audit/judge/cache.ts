import { join } from "node:path";
import { messageOf } from "../../base/errors";
import { readIfPresent, writeAtomically } from "../../base/files";
import { minBy } from "../../base/lists";
import type { Reporter, System } from "../../base/system";
import { digest } from "../../base/text";
import { userDirectory } from "../../config/directories";
import type { Task } from "../plan/plan";
import { listing, promptOf } from "../plan/prompt";
import { type Claim, readClaims } from "./verdict";

const VERSION = 1;

interface Entry {
  version: number;
  /** The segment's line numbers when it was judged. */
  lines: number[];
  findings: Claim[];
}

/** Verdicts by rule, segment and agent. Where the segment stands in its file makes no difference. */
export class VerdictCache {
  private readonly directory: string;
  private unwritable = false;

  constructor(
    system: System,
    private readonly reporter: Reporter,
    private readonly agent: string,
  ) {
    this.directory = join(userDirectory(system, "cache"), "verdicts");
  }

  /** An entry that is damaged, or from a later version, is only a miss. */
  get(task: Task): Claim[] | undefined {
    try {
      const entry = JSON.parse(readIfPresent(this.pathOf(task)) ?? "{}") as Entry;
      const answer = readClaims(entry.findings);
      if (entry.version !== VERSION || "error" in answer) return undefined;
      const now = linesOf(task);
      const shifted = (line: number | undefined): number | undefined => {
        if (line === undefined) return undefined;
        const nearest = minBy(entry.lines, (then) => Math.abs(then - line)) ?? line;
        return line + (now[entry.lines.indexOf(nearest)] ?? nearest) - nearest;
      };
      return answer.findings.map((claim) => ({
        ...claim,
        line: shifted(claim.line),
        start_line: shifted(claim.start_line),
      }));
    } catch {
      return undefined;
    }
  }

  set(task: Task, findings: Claim[]): void {
    if (this.unwritable) return;
    const entry: Entry = { version: VERSION, lines: linesOf(task), findings };
    try {
      writeAtomically(this.pathOf(task), JSON.stringify(entry), 0o600);
    } catch (error) {
      this.unwritable = true;
      this.reporter.warn("notice", `Verdicts are not being cached. ${messageOf(error)}`);
    }
  }

  private pathOf(task: Task): string {
    const key = digest(this.agent, task.rule.model ?? "", promptOf(task, listing(task.segment, false)));
    return join(this.directory, key.slice(0, 2), `${key.slice(2, 40)}.json`);
  }
}

function linesOf({ segment }: Task): number[] {
  return segment.rows.flatMap((row) => row.right ?? []);
}
