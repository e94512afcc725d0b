import { PrrError } from "../../base/errors";
import { isRecord } from "../../base/record";
import { clip } from "../../base/text";
import { readAnswer } from "../judge/answer";
import { type Answer, type Claim, distinctClaims, readClaims, type Verdict } from "../judge/verdict";
import { fingerprintOf, needsAgent, type Plan } from "../plan/plan";
import { readShard, type Shard } from "../plan/shard";
import { spanOf } from "../segments/segment";

export const RESULTS_VERSION = 1;
const TASK_ID = /^t[0-9a-f]{20}$/;
const LIST_KEYS = ["results", "verdicts", "tasks"];

/** What became of one task: its findings, or why it has none. */
export interface TaskResult {
  id: string;
  findings?: Claim[];
  error?: string;
  skipped?: string;
}

/** What `audit run` adds to its report so that `audit report` can read it. */
export interface StoredResults {
  /** Of this format. */
  version: number;
  /** Identifies the tasks that were planned. */
  plan: string;
  /** Such as `2/4`. */
  shard?: string;
  /** Every verdict as it was given. Printed with `--shard`, and always kept by `--output`. */
  results?: TaskResult[];
}

/** Gathers verdicts from any number of results files. */
export class Results {
  readonly verdicts = new Map<string, Verdict>();
  readonly shards: Shard[] = [];
  private readonly spoilt = new Set<string>();

  constructor(private readonly plan: Plan) {}

  /** `implied` is the task that the file's name stands for. */
  add(value: unknown, file: string, implied?: string): void {
    if (Array.isArray(value)) {
      if (implied && TASK_ID.test(implied)) this.take(implied, value, file);
      else for (const item of value) this.add(item, file);
      return;
    }
    if (!isRecord(value)) throw notResults(file, value);
    if (Number(value.version) > RESULTS_VERSION) {
      const message = `${file} is in format ${value.version}, which a later gh prr wrote.`;
      throw new PrrError("invalid_input", message, "Run `gh extension upgrade prr`.");
    }
    const shard = typeof value.shard === "string" && readShard(value.shard);
    if (shard) this.shards.push(shard);
    const id = value.id ?? value.task_id ?? value.task ?? (TASK_ID.test(implied ?? "") ? implied : undefined);
    const list = LIST_KEYS.map((key) => value[key]).find((each) => typeof each === "object" && each !== null);
    if (typeof id === "string") this.take(id, value, file);
    else if (list) this.add(list, file);
    else if (isRecord(value.summary)) this.addReport(value, file);
    else if ("findings" in value || "error" in value || "score" in value) throw notResults(file, value);
    else for (const [key, verdict] of Object.entries(value)) this.take(key, verdict, file);
  }

  /** A finished report names no task for its findings, but it proves by its plan that all of them were judged. */
  private addReport({ plan, findings, unplaced, unreviewed }: Record<string, unknown>, file: string): void {
    if (plan !== fingerprintOf(this.plan) || !Array.isArray(findings)) {
      const hint = "Give `audit report` the same change and rules as `audit run`.";
      throw new PrrError("invalid_input", `${file} is the report of another change, or of other rules.`, hint);
    }
    const open = new Map((Array.isArray(unreviewed) ? unreviewed.filter(isRecord) : []).map((gap) => [gap.id, gap]));
    const strays = Map.groupBy(Array.isArray(unplaced) ? unplaced.filter(isRecord) : [], (each) => each.task);
    const byPlace = Map.groupBy(findings.filter(isRecord), ({ rule, path }) => `${rule}\0${path}`);
    for (const { id, rule, segment } of this.plan.tasks) {
      const [first, last] = spanOf(segment);
      const own = (byPlace.get(`${rule.name}\0${segment.file.diff.path}`) ?? []).filter(
        ({ line }) => Number(line) >= first && Number(line) <= last,
      );
      own.push(...(strays.get(id) ?? []));
      const gap = open.get(id);
      this.take(id, gap ? { [gap.status === "skipped" ? "skipped" : "error"]: gap.reason } : own, file);
    }
  }

  private take(typed: string, value: unknown, file: string): void {
    const id = typed.trim();
    const [known, given] = [this.verdicts.get(id), verdictOf(value, file)];
    if (this.spoilt.has(id)) return;
    // A recorded failure gives way to a later success. A verdict that cannot be read may have held findings.
    if ("error" in given && !(isRecord(value) && value.error)) this.spoilt.add(id);
    if (!known || !("findings" in known) || this.spoilt.has(id)) this.verdicts.set(id, given);
    else if ("findings" in given) known.findings = distinctClaims([...known.findings, ...given.findings]);
  }

  /** The ids that belong to no task of the plan. */
  strangers(): string[] {
    const planned = new Set(this.plan.tasks.map((task) => task.id));
    return [...this.verdicts.keys()].filter((id) => !planned.has(id));
  }

  /** A task that was spared to save money is still not reviewed. */
  settled(): Map<string, Verdict> {
    return new Map(
      this.plan.tasks.flatMap((task) => {
        const verdict = this.verdicts.get(task.id);
        if (verdict && "skipped" in verdict)
          return needsAgent(task) ? [[task.id, { error: `It was skipped. ${verdict.skipped}` }] as const] : [];
        return verdict ? [[task.id, verdict] as const] : [];
      }),
    );
  }
}

function verdictOf(value: unknown, file: string): Verdict {
  const fields = isRecord(value) ? value : {};
  const words = (said: unknown): string => clip(typeof said === "string" ? said : JSON.stringify(said), 600);
  if (fields.error) return { error: words(fields.error) };
  if (fields.skipped) return { skipped: words(fields.skipped) };
  // Anything else is taken as an agent's raw answer, under whatever key it stands.
  const { prompt: _, ...rest } = fields;
  const answer: Answer = Array.isArray(value)
    ? readClaims(value)
    : readAnswer(typeof value === "string" ? value : JSON.stringify(rest), "");
  return "error" in answer ? { error: `Its verdict in ${file} cannot be read: ${answer.error}.` } : answer;
}

function notResults(file: string, value: unknown): PrrError {
  return new PrrError(
    "invalid_input",
    `${file} holds ${clip(JSON.stringify(value), 80)}, which is not a verdict with a task's id.`,
    'Write [{"id": "…", "findings": […]}], with the ids that `gh prr audit plan` prints.',
  );
}
