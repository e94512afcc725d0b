import { PrrError } from "../../base/errors";
import { ifAny } from "../../base/optional";
import { isRecord } from "../../base/record";
import { clip } from "../../base/text";
import { readAnswer } from "../judge/answer";
import { missingRule } from "../judge/assignment";
import { type Claim, distinctClaims, type Judgement, readClaims, type Verdict } from "../judge/verdict";
import { fingerprintOf, type Plan } from "../plan/plan";
import { readShard, type Shard } from "../plan/shard";
import { needsAgent } from "../plan/task";
import type { EarlierReport } from "./report";
import type { ResultsFile } from "./results-files";
import { findingsInReport, verdictsInReport } from "./whole-report";

export const RESULTS_VERSION = 1;
const TASK_ID = /^t[0-9a-f]{20}$/;
const LIST_KEYS = ["results", "verdicts", "tasks"];

/** What became of one task: its findings, or why it has none. */
export interface TaskResult {
  id: string;
  findings?: Claim[];
  error?: string;
  skipped?: string;
  /** Findings that a second judge refuted. */
  refuted?: Claim[];
  /** Why some of `findings` had no second judge, although --verify was given. */
  unverified?: string;
  prompt_bytes?: number;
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

/** Gathers the verdicts for one plan from any number of results files. */
export class Results {
  readonly shards: Shard[] = [];
  /** The files that hold a finished report of some other plan. */
  readonly foreignReports: string[] = [];
  /** Set when a file holds a finished report of this plan. */
  earlier?: EarlierReport;
  private readonly given = new Map<string, Verdict[]>();
  /** A verdict that cannot be read may have held findings, so no other makes up for it. */
  private readonly unreadable = new Map<string, Verdict>();

  constructor(
    readonly plan: Plan,
    files: readonly ResultsFile[],
  ) {
    for (const { value, name, stem } of files) this.add(value, name, TASK_ID.test(stem) ? stem : undefined);
  }

  /** The ids that belong to no task of the plan. */
  get unknownIds(): string[] {
    const planned = new Set(this.plan.tasks.map((task) => task.id));
    return [...this.given.keys()].filter((id) => !planned.has(id));
  }

  /** How much of the results the plan does not account for. */
  get misfits(): number {
    return this.foreignReports.length + this.unknownIds.length;
  }

  /** The verdicts by task. An agent's task that `--max-tasks` skipped counts as failed, since nobody will judge it. */
  settled(): Map<string, Verdict> {
    return new Map(
      this.plan.tasks.flatMap((task): (readonly [string, Verdict])[] => {
        const verdict = this.unreadable.get(task.id) ?? combined(this.given.get(task.id) ?? []);
        const fault = verdict && "findings" in verdict && missingRule(task, verdict.findings);
        if (fault) return [[task.id, { error: `Its verdict cannot be read: ${fault}.` }] as const];
        if (verdict && "skipped" in verdict)
          return needsAgent(task) ? [[task.id, { error: `It was skipped. ${verdict.skipped}` }] as const] : [];
        return verdict ? [[task.id, verdict] as const] : [];
      }),
    );
  }

  /** `implied` is the task that the file's name stands for. */
  private add(value: unknown, file: string, implied?: string): void {
    if (isRecord(value)) this.addRecord(value, file, implied);
    else if (!Array.isArray(value)) throw notResults(file, value);
    else if (implied) this.take(implied, value, file);
    else for (const item of value) this.add(item, file);
  }

  private addRecord(value: Record<string, unknown>, file: string, implied: string | undefined): void {
    refuseLaterFormat(value, file);
    const shard = typeof value.shard === "string" && readShard(value.shard);
    if (shard) this.shards.push(shard);
    const id = value.id ?? value.task_id ?? value.task ?? implied;
    const list = LIST_KEYS.map((key) => value[key]).find((each) => typeof each === "object" && each !== null);
    if (typeof id === "string") this.take(id, value, file);
    else if (list) this.add(list, file);
    else if (isRecord(value.summary)) this.addReport(value, file);
    else if (["findings", "error", "score"].some((key) => key in value)) throw notResults(file, value);
    else for (const [key, verdict] of Object.entries(value)) this.take(key, verdict, file);
  }

  /** A finished report names no task for its findings, but it proves by its plan that all of them were judged. */
  private addReport(report: Record<string, unknown>, file: string): void {
    if (report.plan !== fingerprintOf(this.plan) || !Array.isArray(report.findings)) {
      this.foreignReports.push(file);
      return;
    }
    for (const [id, verdict] of verdictsInReport(this.plan, report)) this.take(id, verdict, file);
    const found = findingsInReport(this.plan, report);
    if ("error" in found)
      throw new PrrError("invalid_input", `${file}: ${found.error}.`, "Pass the report as `audit run` printed it.");
    this.earlier = { ...found, placed: [...(this.earlier?.placed ?? []), ...found.placed] };
  }

  private take(typed: string, value: unknown, file: string): void {
    const [id, verdict] = [typed.trim(), verdictOf(value, file)];
    if ("error" in verdict && !(isRecord(value) && value.error)) this.unreadable.set(id, verdict);
    if (!this.given.has(id)) this.given.set(id, []);
    this.given.get(id)?.push(verdict);
  }
}

/** Several verdicts on one task add up, and a recorded failure gives way to a success. */
function combined(verdicts: readonly Verdict[]): Verdict | undefined {
  const judgements = verdicts.filter((verdict) => "findings" in verdict);
  if (judgements.length === 0) return verdicts.at(-1);
  return {
    ...judgements.at(-1),
    findings: distinctClaims(judgements.flatMap(({ findings }) => findings)),
    refuted: ifAny(distinctClaims(judgements.flatMap(({ refuted = [] }) => refuted))),
  };
}

function verdictOf(value: unknown, file: string): Verdict {
  const { prompt: _, refuted, unverified, prompt_bytes, ...fields } = isRecord(value) ? value : {};
  if (fields.error) return { error: wordsOf(fields.error) };
  if (fields.skipped) return { skipped: wordsOf(fields.skipped) };
  // Anything else is taken as an agent's raw answer, under whatever key it stands.
  const answer = Array.isArray(value)
    ? readClaims(value)
    : readAnswer(typeof value === "string" ? value : JSON.stringify(fields), "");
  if ("error" in answer) return { error: `Its verdict in ${file} cannot be read: ${answer.error}.` };
  if ("need" in answer && answer.findings.length === 0)
    return { error: `Its verdict in ${file} only asks for code. Give the judge that code, and ask again.` };
  return { findings: answer.findings, ...notesOfRun(refuted, unverified, prompt_bytes) };
}

/** What `audit run` stores beside a task's findings. */
function notesOfRun(refuted: unknown, unverified: unknown, bytes: unknown): Omit<Judgement, "findings"> {
  const claims = readClaims(refuted);
  return {
    refuted: "findings" in claims ? claims.findings : undefined,
    unverified: unverified ? wordsOf(unverified) : undefined,
    prompt_bytes: typeof bytes === "number" ? bytes : undefined,
  };
}

function wordsOf(said: unknown): string {
  return clip(typeof said === "string" ? said : JSON.stringify(said), 600);
}

function refuseLaterFormat({ version }: Record<string, unknown>, file: string): void {
  if (!(Number(version) > RESULTS_VERSION)) return;
  const message = `${file} is in format ${version}, which a later gh prr wrote.`;
  throw new PrrError("invalid_input", message, "Run `gh extension upgrade prr`.");
}

function notResults(file: string, value: unknown): PrrError {
  return new PrrError(
    "invalid_input",
    `${file} holds ${clip(JSON.stringify(value), 80)}, which is not a verdict with a task's id.`,
    'Write [{"id": "…", "findings": […]}], with the ids that `gh prr audit plan` prints.',
  );
}
