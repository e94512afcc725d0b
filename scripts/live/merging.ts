import { held, type Json, type Scratch } from "./api";
import type { Belief } from "./beliefs";

// Most of these need a repository that is set up for them, and say so when it is not.

const ROLLUP_EVENTS = /^(push|pull_request(_review|_target)?|deployment(_status)?)$/;
const smokeFile = () => ({ [`smoke-${Date.now()}.txt`]: "smoke\n" });

/** The head's workflow runs, each with its jobs, and the ids of the jobs that are in the rollup. */
async function runsOf(scratch: Scratch): Promise<{ runs: Json[]; inRollup: string[] }> {
  const { commits } = await scratch.pull(
    `commits(last:1){nodes{commit{statusCheckRollup{contexts(first:100){nodes{...on CheckRun{id}}}} checkSuites(first:50){nodes{status conclusion workflowRun{event} checkRuns(first:50){nodes{id name conclusion isRequired(pullRequestNumber:$number)}}}}}}}`,
  );
  const { checkSuites, statusCheckRollup } = commits.nodes[0].commit;
  return {
    runs: checkSuites.nodes.filter((suite: Json) => suite.workflowRun),
    inRollup: statusCheckRollup?.contexts.nodes.map((each: Json) => each?.id) ?? [],
  };
}

export const MERGING_BELIEFS: Belief[] = [
  {
    claim: "At rest, the branch, the head and the last commit are one",
    async check(scratch) {
      const seen = await scratch.pull("headRefOid headRef{target{oid}} commits(last:1){nodes{commit{oid}}}");
      return held(
        new Set([seen.headRefOid, seen.headRef.target.oid, seen.commits.nodes[0].commit.oid]).size === 1,
        seen,
      );
    },
  },
  {
    claim: "The branch shows a push at once, even while the head lags",
    pushes: true,
    async check(scratch) {
      let outcome: true | string | undefined;
      await scratch.push(smokeFile(), async (commit) => {
        const seen = await scratch.pull("headRefOid headRef{target{oid}}");
        outcome = held(seen.headRef.target.oid === commit, seen);
      });
      return outcome;
    },
  },
  {
    claim: "Whether it merges is known within 3.5 seconds of the first read",
    pushes: true,
    async check(scratch) {
      await scratch.push(smokeFile());
      await scratch.pull("mergeable");
      await Bun.sleep(3500);
      const { mergeable } = await scratch.pull("mergeable");
      return held(mergeable !== "UNKNOWN", mergeable);
    },
  },
  {
    claim: "Only an admin gets null for refUpdateRule on a protected branch (run it as an admin and as a writer)",
    untried: "it needs branch protection on the base that requires a check",
    async check(scratch) {
      const { baseRef, repository } = await scratch.pull(
        "repository{viewerPermission} baseRef{name refUpdateRule{requiredStatusCheckContexts}}",
      );
      const branch = await scratch.gh([`repos/${scratch.repository}/branches/${encodeURIComponent(baseRef.name)}`]);
      if (!branch.protection?.required_status_checks?.contexts.length) return undefined;
      if (baseRef.refUpdateRule || repository.viewerPermission !== "ADMIN")
        return held(Boolean(baseRef.refUpdateRule), repository);
      const forAdmins = await scratch.pull("baseRef{branchProtectionRule{requiredStatusCheckContexts}}");
      return held(Boolean(forAdmins.baseRef.branchProtectionRule), forAdmins);
    },
  },
  {
    claim: "The rollup leaves out the jobs of other events than pushes, pull requests, reviews and deployments",
    untried: "it needs a manual run on the head, or a review by Copilot",
    async check(scratch) {
      const { runs, inRollup } = await runsOf(scratch);
      const others = runs.filter(({ workflowRun }) => !ROLLUP_EVENTS.test(workflowRun.event));
      const shown = others.filter(({ checkRuns }) => checkRuns.nodes.some(({ id }: Json) => inRollup.includes(id)));
      return others.length > 0 ? held(shown.length === 0, shown) : undefined;
    },
  },
  {
    claim: "A run that waits for a maintainer is a completed suite without jobs",
    untried: "it needs a first contribution from a fork",
    async check(scratch) {
      const run = (await runsOf(scratch)).runs.find(({ conclusion }) => conclusion === "ACTION_REQUIRED");
      return run && held(run.status === "COMPLETED" && run.checkRuns.nodes.length === 0, run);
    },
  },
  {
    claim: "A required job's cancelled run blocks the merge, even beside a green one",
    untried: "it needs both runs on the head",
    async check(scratch) {
      const jobs = (await runsOf(scratch)).runs.flatMap(({ checkRuns }) => checkRuns.nodes);
      const passed = jobs.filter((job) => job.isRequired && job.conclusion === "SUCCESS").map(({ name }) => name);
      if (!jobs.some(({ name, conclusion }) => conclusion === "CANCELLED" && passed.includes(name))) return undefined;
      const { mergeStateStatus } = await scratch.pull("mergeStateStatus");
      return held(mergeStateStatus === "BLOCKED", mergeStateStatus);
    },
  },
  {
    claim: "A removal from the merge queue for failed_checks names a commit on which a check failed",
    untried: "it needs a pull request that the queue has thrown out",
    async check(scratch) {
      const { timelineItems } = await scratch.pull(
        "timelineItems(last:1,itemTypes:[REMOVED_FROM_MERGE_QUEUE_EVENT]){nodes{...on RemovedFromMergeQueueEvent{reason beforeCommit{statusCheckRollup{state} checkSuites(first:100){nodes{conclusion}}}}}}",
      );
      const [event] = timelineItems.nodes;
      if (event?.reason !== "failed_checks") return undefined;
      return held(/FAILURE|ERROR|TIMED_OUT|CANCELLED/.test(JSON.stringify(event.beforeCommit)), event);
    },
  },
  {
    claim: "The base branch names the pull request that this one is stacked on",
    untried: "it needs a stacked pull request",
    async check(scratch) {
      const { baseRef, repository } = await scratch.pull(
        "baseRef{name associatedPullRequests(first:100){nodes{number}}} repository{pullRequests(last:100){nodes{number headRefName isCrossRepository}}}",
      );
      const parent = repository.pullRequests.nodes.findLast(
        (each: Json) => each.headRefName === baseRef.name && !each.isCrossRepository,
      );
      const named = baseRef.associatedPullRequests.nodes.map(({ number }: Json) => number);
      return parent && held(named.includes(parent.number), { parent, named });
    },
  },
];
