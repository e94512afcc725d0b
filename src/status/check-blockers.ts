import { unique } from "../base/lists";
import { LAGGING } from "../checks/head-checks";
import type { CheckWithSource } from "../checks/list";
import { ejectionOf } from "../checks/merge-queue";
import { type Blocker, blocker, listed, type MaybeBlockers } from "./blocker";
import type { Standing } from "./standing";

export function failedChecks({ data, checks }: Standing): Blocker | false {
  if (checks.summary.state !== "fail") return false;
  const { url, baseRefName } = data;
  const failed = checks.counted.filter(({ check }) => check.state === "fail");
  const lingering = failed.map((source) => lingeringRun(source, checks.counted));
  const labels = failed.map(({ check, cancelled }, at) => {
    const notes = [
      lingering[at] && `${cancelled ? "cancelled " : ""}run ${lingering[at]}, which a green run does not replace`,
      check.attempt && `attempt ${check.attempt}`,
      check.on_base && `also fails on ${baseRefName}`,
    ].filter(Boolean);
    return notes.length > 0 ? `${check.name} (${notes.join("; ")})` : check.name;
  });
  const message = failed.length > 0 ? `Failed: ${listed(unique(labels))}.` : "A check has failed.";
  const hint =
    failed.length > 0 && lingering.every(Boolean)
      ? `gh run rerun ${lingering[0]} -R ${url.replace(/^https?:\/\/|\/pull\/\d+$/g, "")}`
      : failed.some(({ isWorkflow }) => !isWorkflow)
        ? `gh prr checks log ${url}`
        : `gh pr checks ${url} --web`;
  return blocker("checks_failed", "you", message, hint);
}

/** The number of a failed job's run, if another run of that job has passed on the same commit. */
function lingeringRun({ check, suite }: CheckWithSource, all: readonly CheckWithSource[]): number | undefined {
  const run = suite?.workflowRun;
  const hasPassed = all.some(
    (other) =>
      other.check.state === "pass" &&
      other.check.name === check.name &&
      other.suite?.workflowRun?.workflow.name === run?.workflow.name,
  );
  return (hasPassed && run?.databaseId) || undefined;
}

export function queueFailed({ data }: Standing): Blocker | false {
  const ejection = ejectionOf(data);
  if (!ejection) return false;
  const { reason = "no reason given" } = ejection;
  return blocker(
    "queue_failed",
    "you",
    `The merge queue threw it out: ${reason.replaceAll("_", " ")}.`,
    /check/.test(reason) ? `gh prr checks log ${data.url}` : `gh pr view ${data.url} --web`,
  );
}

export function awaitedChecks({ data: { url }, checks }: Standing): MaybeBlockers {
  const { summary, running, starting, heldByConflict, heldByStack, head } = checks;
  const { pending = [], missing, needs_approval: unapproved } = summary;
  const wait = `gh prr feedback wait ${url} --checks${checks.narrowed ? " --required" : ""}`;
  const approve = `gh pr checks ${url} --web`;
  const [turn, hint]: [Blocker["turn"], string] = heldByConflict
    ? ["you", `gh pr checkout ${url}`]
    : unapproved || heldByStack
      ? ["person", approve]
      : ["machine", wait];
  const unfinished = pending.filter((name) => !unapproved?.includes(name));
  const underWay = unfinished.length > 0 ? `Not finished: ${listed(unfinished)}.` : "Checks are running.";
  return [
    head.lagging && blocker("checks_pending", "machine", LAGGING, wait),
    running && blocker("checks_pending", "machine", underWay, wait),
    starting &&
      !running &&
      !missing &&
      blocker("checks_pending", turn, "Checks have yet to start since the push.", hint),
    missing !== undefined && blocker("checks_missing", turn, `Required, but not started: ${listed(missing)}.`, hint),
    unapproved !== undefined &&
      blocker("checks_approval", "person", `A maintainer must approve the run of ${listed(unapproved)}.`, approve),
  ];
}
