import { PrrError } from "../base/errors";
import { unique } from "../base/lists";
import { ifAny } from "../base/optional";
import type { Reporter } from "../base/system";
import { type CheckFacts, type CountedChecks, countChecks } from "../checks/counted";
import { hasFailed } from "../checks/head-checks";
import type { Check, CheckWithSource } from "../checks/list";
import { type PushEvidence, pushTime } from "../checks/push-time";
import { isRequired, requirementsOf } from "../checks/requirements";
import { CHECKS_REFUSED } from "../github/failure";
import { nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";
import type { Refused } from "../pull/refusals";
import type { Stack } from "../pull/stack";
import { type MergeSignals, nowOn } from "./facts";

// How long after a push a head without checks counts as pending.
const GRACE_WITH_CI_MS = 180_000;
const GRACE_WITHOUT_CI_MS = 60_000;
// The same for a head that has other apps' checks, but none from the repository's workflows.
const GRACE_FOR_WORKFLOWS_MS = 60_000;
const NO_RULES = "The token may not read the base branch's rules, which name the required checks.";
const NO_PROTECTION = "An admin's token needs read access to administration to see the base branch's protection.";
const NO_STACK = "The token may not read the pull requests that this one may be stacked on.";

/** The head commit's checks taken together. */
export interface ChecksSummary {
  /** `none`: the head has no checks, and has had time to get some. */
  state: "pass" | "fail" | "pending" | "none" | "unknown";
  failed?: string[];
  pending?: string[];
  /** Required, but never started. */
  missing?: string[];
  /** Of the failed ones, those that also fail on the base branch. */
  on_base?: string[];
  /** Of the pending ones, those that wait for a maintainer's approval. */
  needs_approval?: string[];
}

export interface ChecksStanding extends CountedChecks {
  summary: ChecksSummary;
  /** Those that failed or are running. */
  unsettled: Check[];
  /** Something is under way, even if another check has failed already. */
  running: boolean;
  /** The head is too new to have its checks. */
  starting: boolean;
  /** GitHub has yet to say whether there is a conflict, and one would be keeping checks from starting. */
  undecided: boolean;
  /** A conflict keeps checks from starting. */
  heldByConflict: boolean;
  /** The missing checks are those of a branch further down, and may start only once that is the base. */
  heldByStack: boolean;
  /** The job that this command runs in is itself a required check. */
  ownJobRequired: boolean;
  /** What could not be read, as sentences. */
  unread: string[];
}

type CheckData = MergeSignals & CheckFacts & PushEvidence;

export async function checksStanding(
  pull: Pull,
  data: CheckData,
  refused: Refused,
  requiredOnly = false,
): Promise<ChecksStanding> {
  const all = await countChecks(pull, data, refused, { requiredOnly, env: pull.github.system.env });
  const { head, counted, unseen, stack } = all;
  const now = nowOn(pull);
  const withheld = head.summary !== undefined || refused.has("statusCheckRollup");
  const missing = withheld ? undefined : ifAny(unseen);
  const unsettled = counted.map(({ check }) => check).filter(({ state }) => state === "fail" || state === "pending");
  const names = (test: (check: Check) => unknown): string[] | undefined =>
    ifAny(unique(unsettled.filter(test).map(({ name }) => name)));
  const pending = names(({ state }) => state === "pending");
  const running =
    head.summary === "pending" || unsettled.some((each) => each.state === "pending" && !each.needs_approval);
  const fail = hasFailed({ ...head, others: counted });
  const mayBeLate = !fail && !withheld && !head.lagging && !all.narrowed;
  const starting = mayBeLate && mayYetStart(data, counted, now);
  const conflictWouldHold = !running && !head.lagging && lacksChecksOfMerge(all, missing);
  const undecided = conflictWouldHold && data.state === "OPEN" && data.mergeable === "UNKNOWN";
  const state = firstThatHolds({
    fail,
    pending: [running, starting, undecided, head.lagging, pending, missing].some(Boolean),
    unknown: cannotTell(data, all, refused),
    none: counted.length === 0 && !withheld && !all.narrowed,
  });
  return {
    ...all,
    summary: {
      state,
      failed: names(({ state }) => state === "fail"),
      pending,
      missing,
      on_base: names(({ on_base }) => on_base),
      needs_approval: names(({ needs_approval }) => needs_approval),
    },
    ...{ unsettled, running, starting, undecided },
    heldByConflict: conflictWouldHold && data.mergeable === "CONFLICTING",
    heldByStack: isRequiredOnlyBelow(all) && now > pushTime(data).latest + GRACE_WITH_CI_MS,
    ownJobRequired: head.ownJob !== undefined && isRequired(head.ownJob, all.requirements.checks),
    unread: unreadOf(withheld, stack, refused),
  };
}

function cannotTell(data: CheckData, checks: CountedChecks, refused: Refused): boolean {
  const { head, stack, unseen } = checks;
  const lacksSummary = head.summary === "unknown" || (!head.summary && refused.has("statusCheckRollup"));
  const mayLackRequired = refused.has("baseRef") || unseen.length > 0;
  return lacksSummary || stack.hidesRules || stack.isCut || (mayLackRequired && !meetsRequirements(data, checks));
}

function unreadOf(runsWithheld: boolean, { hidesRules, isCut }: Stack, refused: Refused): string[] {
  return [
    runsWithheld && CHECKS_REFUSED,
    refused.has("baseRef") && NO_RULES,
    hidesRules && NO_PROTECTION,
    isCut && NO_STACK,
  ].filter((sentence) => sentence !== false);
}

function firstThatHolds(states: Record<Exclude<ChecksSummary["state"], "pass">, boolean>): ChecksSummary["state"] {
  return (["fail", "pending", "unknown", "none"] as const).find((state) => states[state]) ?? "pass";
}

/** GitHub gives these merge states only once every required check has passed. It knows only of its own stacks. */
function meetsRequirements({ mergeStateStatus }: CheckData, { stack }: CountedChecks): boolean {
  const knowsRules = stack.isNative || stack.below.length === 0;
  return knowsRules && ["CLEAN", "HAS_HOOKS", "UNSTABLE"].includes(mergeStateStatus ?? "");
}

function isRequiredOnlyBelow({ stack, unseen }: CountedChecks): boolean {
  const own = requirementsOf(stack.rules.slice(0, 1)).checks;
  return !stack.isNative && unseen.length > 0 && !own.some(({ name }) => unseen.includes(name));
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
function lacksChecksOfMerge({ head, narrowed }: CountedChecks, missing: string[] | undefined): boolean {
  if (missing !== undefined || narrowed) return missing !== undefined;
  return ![...head.others, head.ownJob].some((check) => check?.suite?.workflowRun?.event === "pull_request");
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
