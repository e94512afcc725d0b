import { EjectedChecks } from "../github/generated/selections";
import type { HeadBranchFragment, MergeQueueFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";
import { readAllowed } from "../pull/refusals";
import { type HeadCheckData, isLagging } from "./head-checks";
import { type CheckWithSource, checkOf, currentChecks } from "./list";
import { type PushEvidence, pushTime } from "./push-time";

/** The reasons for leaving the queue that are no failure. GitHub does not publish the list. */
const HARMLESS = /^(?:manual|(?:already[_ ])?merged?$|queue[_ ]cleared)/i;

type QueueData = MergeQueueFragment & HeadBranchFragment & HeadCheckData & PushEvidence;

/** Why the merge queue threw this head out, if it did. Its own checks stay green, and its merge state `CLEAN`. */
export function ejectionOf(data: QueueData): { reason?: string } | undefined {
  const [event] = nodesOf(data.queueEvents);
  if (!event || !("reason" in event) || data.isInMergeQueue || isLagging(data)) return undefined;
  if (HARMLESS.test(event.reason ?? "")) return undefined;
  const ejection = { reason: event.reason?.toLowerCase() };
  // Reports differ on whether `beforeCommit` is the head or the merge group's, which a squash makes without the head.
  const named = [event.beforeCommit?.oid, ...nodesOf(event.beforeCommit?.parents).map(({ oid }) => oid)];
  if (named.includes(data.headRefOid)) return ejection;
  if (nodesOf(data.recent).some(({ commit }) => named.includes(commit.oid))) return undefined;
  // A head that has been in the queue has checks. Without any, it may be an older commit that was pushed just now.
  const { likely, latest } = pushTime(data);
  const hasChecks = Boolean(nodesOf(data.commits)[0]?.commit.statusCheckRollup);
  return Date.parse(event.createdAt) > (hasChecks ? likely : latest) ? ejection : undefined;
}

/** The checks that failed on the merge group. Its jobs may be missing from the rollup, and statuses are in no suite. */
export async function readEjectedChecks(pull: Pull): Promise<CheckWithSource[]> {
  const { data } = await readAllowed(pull, [EjectedChecks], {});
  const [event] = nodesOf(data.ejections);
  const commit = event && "beforeCommit" in event ? event.beforeCommit : undefined;
  const contexts = [
    ...nodesOf(commit?.statusCheckRollup?.contexts),
    ...nodesOf(commit?.checkSuites).flatMap(({ checkRuns }) => nodesOf(checkRuns)),
  ];
  const once = new Map(contexts.map((context) => [context.id, checkOf(context)]));
  return currentChecks([...once.values()]).filter(({ check }) => check.state === "fail");
}
