import { PrrError } from "../base/errors";
import { unique } from "../base/lists";
import { ifAny } from "../base/optional";
import type { Reporter } from "../base/system";
import type { Check, CheckWithSource } from "../checks/list";
import { CHECKS_REFUSED } from "../github/failure";
import { nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";
import { type MergeSignals, nowOn, type Refused } from "./facts";
import { type HeadCheckData, hasFailed, headChecks } from "./head-checks";
import { type PushEvidence, pushTime } from "./push-time";
import { requirementsOf, satisfies, unreported } from "./requirements";

// How long after a push a head without checks counts as pending.
const GRACE_WITH_CI_MS = 180_000;
const GRACE_WITHOUT_CI_MS = 60_000;
// The same for a head that has other apps' checks, but none from the repository's workflows.
const GRACE_FOR_WORKFLOWS_MS = 60_000;
const NO_RULES = "The token may not read the base branch's rules, which name the required checks.";

/** The head commit's checks taken together. */
export interface ChecksSummary {
  /** `none`: the head has no checks, and has had time to get some. */
  state: "pass" | "fail" | "pending" | "none" | "unknown";
  failed?: string[];
  pending?: string[];
  /** Required, but never started. */
  missing?: string[];
}

export interface ChecksStanding {
  summary: ChecksSummary;
  /** Those that failed or are running. */
  unsettled: Check[];
  /** Something is under way, even if another check has failed already. */
  running: boolean;
  /** A conflict keeps checks from starting. */
  heldByConflict: boolean;
  /** The job that this command runs in is itself a required check. */
  ownJobRequired: boolean;
  /** What could not be read, as sentences. */
  unread: string[];
}

type CheckData = MergeSignals & HeadCheckData & PushEvidence;

export function checksStanding(pull: Pull, data: CheckData, refused: Refused): ChecksStanding {
  const head = headChecks(data, pull.github.system.env);
  const { others, ownJob } = head;
  const required = requirementsOf(data).checks;
  const withheld = head.summary !== undefined || refused.has("statusCheckRollup");
  const present = ownJob ? [...others, ownJob] : others;
  const unseen = unreported(required, present);
  const missing = withheld ? undefined : ifAny(unseen);
  const unsettled = others.map(({ check }) => check).filter(({ state }) => state === "fail" || state === "pending");
  const [failed, pending] = [namesOf(unsettled, "fail"), namesOf(unsettled, "pending")];
  const running = head.summary === "pending" || pending !== undefined;
  const empty = others.length === 0 && !withheld;
  const mayLackRequired = refused.has("baseRef") || unseen.length > 0;
  const state = firstThatHolds({
    fail: hasFailed(head),
    pending: running || missing !== undefined || (!withheld && mayYetStart(data, others, nowOn(pull))),
    unknown: (withheld && (head.summary ?? "unknown") === "unknown") || (mayLackRequired && !meetsRequirements(data)),
    none: empty,
  });
  return {
    summary: { state, failed, pending, missing },
    unsettled,
    running,
    heldByConflict: !running && isHeldByConflict(data, present, missing),
    ownJobRequired: required.some((wanted) => ownJob && satisfies(ownJob, wanted)),
    unread: unreadOf(withheld, refused),
  };
}

function firstThatHolds(states: Record<Exclude<ChecksSummary["state"], "pass">, boolean>): ChecksSummary["state"] {
  return (["fail", "pending", "unknown", "none"] as const).find((state) => states[state]) ?? "pass";
}

function namesOf(checks: readonly Check[], state: Check["state"]): string[] | undefined {
  return ifAny(unique(checks.filter((check) => check.state === state).map(({ name }) => name)));
}

function unreadOf(runsWithheld: boolean, refused: Refused): string[] {
  return [runsWithheld && CHECKS_REFUSED, refused.has("baseRef") && NO_RULES].filter((sentence) => sentence !== false);
}

/** GitHub gives these merge states only once every required check has passed. */
function meetsRequirements({ mergeStateStatus }: CheckData): boolean {
  return ["CLEAN", "HAS_HOOKS", "UNSTABLE"].includes(mergeStateStatus ?? "");
}

/** For commands whose output has no place for what the verdict on the checks rests on. */
export function warnAbout({ summary, unread }: ChecksStanding, reporter: Reporter): void {
  for (const sentence of unread) reporter.warn("checks_unreadable", sentence);
  if (summary.state === "none") reporter.warn("notice", "The head commit has no checks.");
}

export function checksUnknown({ unread }: ChecksStanding): PrrError {
  return new PrrError("forbidden", "Whether the checks have passed cannot be told.", unread.join(" "));
}

/** `pull_request` workflows do not start during a conflict: https://github.com/grafana/wait-for-github/issues/620 */
function isHeldByConflict(data: CheckData, checks: readonly CheckWithSource[], missing?: string[]): boolean {
  if (data.mergeable !== "CONFLICTING") return false;
  if (missing !== undefined) return true;
  return !checks.some(({ suite }) => suite?.workflowRun?.event === "pull_request");
}

function isFromActions({ suite }: CheckWithSource): boolean {
  return Boolean(suite?.workflowRun) || suite?.app?.slug === "github-actions";
}

/** A licence or preview bot can pass the head before any workflow has started. */
function mayYetStart(data: CheckData, checks: readonly CheckWithSource[], now: number): boolean {
  if (checks.length === 0) return isJustPushed(data, now);
  const lacksWorkflows = Boolean(data.home.workflows) && !checks.some(isFromActions);
  return lacksWorkflows && now < pushTime(data).latest + GRACE_FOR_WORKFLOWS_MS;
}

function isJustPushed(data: CheckData, now: number): boolean {
  const base = data.baseTip?.target;
  const usesCi =
    Boolean(data.home.workflows) ||
    nodesOf(data.earlier).some(({ commit }) => commit.statusCheckRollup) ||
    Boolean(base && "statusCheckRollup" in base && base.statusCheckRollup);
  const { likely, latest } = pushTime(data);
  return usesCi ? now < latest + GRACE_WITH_CI_MS : now < likely + GRACE_WITHOUT_CI_MS;
}
