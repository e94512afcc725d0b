import { inSlices } from "../base/steps";
import { pushTime } from "../checks/push-time";
import { collect, collectInSteps, FEEDBACK, type Feedback, LEAN } from "../feedback/collect";
import {
  AutoMerge,
  BaseChecks,
  CheckStates,
  Checks,
  Description,
  HeadBranch,
  MergeQueue,
  Merging,
  RequiredFlags,
  ReviewRequests,
} from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import type { Pull, PullData } from "../pull/pull";
import { type Refused, readAllowed } from "../pull/refusals";
import { type ChecksStanding, checksStanding } from "./checks";
import { nowOn, SURROUNDINGS } from "./facts";
import { type Reviewer, reviewersOf } from "./reviewers";

const PARTS = [
  Description,
  ...FEEDBACK,
  ...SURROUNDINGS,
  ReviewRequests,
  BaseChecks,
  MergeQueue,
  AutoMerge,
  HeadBranch,
] as const;
/** The first read only starts GitHub working out whether it merges. In a recording, the third had the answer. */
const PAUSES_FOR_MERGEABLE_MS = [500, 1000, 2000];

/** Where a review stands. `review status`, `feedback verify`, `feedback wait` and `review inbox` are views of this. */
export interface Standing {
  data: PullData<[...typeof PARTS, typeof CheckStates]>;
  refused: Refused;
  feedback: Feedback;
  reviewers: Reviewer[];
  checks: ChecksStanding;
  /** When it was read, on GitHub's clock. */
  now: number;
}

interface StandingOptions {
  /** They cost a rate-limit point, and cannot be asked for along with the search by branch. */
  withAnnotations?: boolean;
  interactive?: boolean;
  requiredOnly?: boolean;
}

/** One request. */
export async function readStanding(pull: Pull, options: StandingOptions = {}): Promise<Standing> {
  const { withAnnotations, interactive, requiredOnly } = options;
  const rollup = rollupFor(pull, requiredOnly);
  const { data, refused } = withAnnotations
    ? await readAllowed(pull, [...PARTS, Checks], { ...LEAN, withSummary: false })
    : await readAllowed(pull, [...PARTS, rollup], LEAN);
  const checks = await checksStanding(pull, data, refused, requiredOnly);
  if (!withAnnotations && lacksFlags(checks, rollup)) return readStanding(pull, options);
  const feedback = interactive ? await inSlices(collectInSteps(pull, data)) : collect(pull, data);
  const now = nowOn(pull);
  const reviewers = reviewersOf(feedback, data, { pushedAt: pushTime(data).likely, now });
  return { data, refused, feedback, reviewers, checks, now };
}

/** Until the number is known, the rules alone say which checks are required. */
export function rollupFor(pull: Pull, requiredOnly = false): typeof CheckStates {
  return requiredOnly && pull.number !== undefined ? RequiredFlags : CheckStates;
}

/** A required workflow's jobs may have been taken for optional. */
export function lacksFlags({ narrowed, requirements }: ChecksStanding, rollup: typeof CheckStates): boolean {
  return narrowed && requirements.workflows && rollup === CheckStates;
}

/** For a standing in which GitHub has yet to say whether it merges: waits briefly for that, and reads it all again. */
export async function onceDecided(pull: Pull, standing: Standing, options: StandingOptions): Promise<Standing> {
  for (const pause of PAUSES_FOR_MERGEABLE_MS) {
    await pull.github.system.sleep(pause);
    if ((await pull.read([Merging], {})).mergeable !== "UNKNOWN") return readStanding(pull, options);
  }
  return standing;
}

/** The most rate-limit points that reading it again will cost: 2, and further pages, of which threads' cost double. */
export function pointsOf({ data, feedback, checks }: Standing): number {
  // Read from both ends, a long list may take one page more than it fills.
  const pages = (length = 0): number => Math.max(0, Math.ceil(length / 100) - (length > 200 ? 0 : 1));
  const lengths = [
    feedback.reviews.length,
    feedback.comments.length,
    ...feedback.threads.map(({ posts }) => posts.length),
    nodesOf(data.commits)[0]?.commit.statusCheckRollup?.contexts.nodes?.length,
    nodesOf(data.pushed)[0]?.commit.checkSuites?.nodes?.length,
  ];
  const ofBase = data.baseChecks?.target;
  const baseCount = ofBase && "statusCheckRollup" in ofBase ? (ofBase.statusCheckRollup?.contexts.totalCount ?? 0) : 0;
  const forBase = checks.summary.failed && baseCount > 100 ? 1 + pages(baseCount) : 0;
  const forLists = lengths.reduce((sum: number, length) => sum + pages(length), 2 * pages(feedback.threads.length));
  return 2 + forLists + forBase + Math.floor(checks.stack.below.length / 5);
}
