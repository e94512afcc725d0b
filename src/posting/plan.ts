import { PrrError } from "../base/errors";
import { mapInterruptibly } from "../base/interruptible";
import { pathNotInDiff } from "../diff/paths";
import type { Git } from "../git/git";
import { lengthProblem } from "../github/body";
import { Draft, HeadHistory, PullAuthorship, Reviews, Threads } from "../github/generated/selections";
import { type Problem, refuseProblems } from "../input/problems";
import { readWithDiff } from "../pull/changes/patches";
import { type Post, reviewsOf } from "../pull/post";
import type { Pull, PullData } from "../pull/pull";
import { type Thread, threadsOf, WITH_CODE } from "../pull/thread";
import type { Sources } from "../pull/versions/to-head";
import { type History, type ReadCommit, readCommit } from "../pull/versions/version";
import { commitToApprove, refuseUnreadApproval } from "./approval";
import { paragraphs } from "./draft/comment-text";
import { draftIn, type ReviewEvent } from "./draft/lifecycle";
import type { ReviewDocument, ReviewEntry } from "./formats/document";
import { pairWithEarlier } from "./identity";
import { earlierComments } from "./identity/earlier";
import { SaidBefore } from "./identity/said-before";
import { carryReview } from "./lines/carry-review";
import { withFullPaths } from "./lines/full-paths";
import { type Numbering, numberingOf } from "./lines/numbering";
import { isUnplaced, type Placed, placeEntry } from "./lines/place-entry";
import { alteredRows } from "./lines/typed-rows";
import { keyMarker, reviewMarker } from "./markers";
import { movedText } from "./moved";
import { warnAboutPlan } from "./plan-warnings";
import { inItsPlace, outOfPlace, type PlannedEntry, type Terms } from "./planned-entry";
import { type OnUnplaced, POLICIES } from "./policy";

const STATE = [HeadHistory, PullAuthorship, Draft, Reviews, Threads] as const;
/** Further problems go without details such as `valid_ranges`, which would repeat for each. */
const PROBLEMS_IN_DETAIL = 100;

/** What GitHub holds now: the diff, and all that the viewer has said. */
export interface PostingState extends Sources {
  state: PullData<typeof STATE> & History;
  threads: Thread[];
  reviews: Post[];
  /** When the reading began, by `Date.now`. */
  readAt: number;
}

export interface PlanOptions {
  onUnplaced?: OnUnplaced;
  /** These two outrank the review's own. */
  commit?: string;
  event?: ReviewEvent;
  /** Leave the review as a draft. */
  pending?: boolean;
  /** The name under which it takes the place of earlier reviews. */
  supersede?: string;
}

export interface ReviewPlan extends PostingState, Terms {
  review: ReviewDocument;
  options: PlanOptions;
  read: ReadCommit;
  numbering: Numbering;
  entries: PlannedEntry[];
}

export async function readPostingState(pull: Pull, git: Git): Promise<PostingState> {
  const readAt = Date.now();
  const { data, diff, checkout } = await readWithDiff(pull, git, STATE, WITH_CODE, { ownWords: true });
  return { pull, git: checkout, diff, state: data, threads: threadsOf(data), reviews: reviewsOf(data), readAt };
}

export async function planReview(
  pull: Pull,
  git: Git,
  review: ReviewDocument,
  options: PlanOptions = {},
): Promise<ReviewPlan> {
  return planAgainst(await readPostingState(pull, git), review, options);
}

/** The same review against what GitHub holds by now. Its numbers stay those of the version that they were read in. */
export async function planAgain(plan: ReviewPlan): Promise<ReviewPlan> {
  return planAgainst(await readPostingState(plan.pull, plan.git), plan.review, plan.options, plan);
}

/** Decides where every entry goes, and refuses the review whole if any cannot go anywhere. Writes nothing. */
export async function planAgainst(
  now: PostingState,
  review: ReviewDocument,
  options: PlanOptions = {},
  settled?: Pick<ReviewPlan, "read" | "numbering">,
): Promise<ReviewPlan> {
  const { pull, git, state } = now;
  if (review.pull !== undefined && review.pull.toLowerCase() !== pull.label.toLowerCase()) {
    const message = `The file was written for ${review.pull}, not ${pull.label}.`;
    throw new PrrError("usage", message, "Name that pull request, or leave it out.");
  }
  const read = settled?.read ?? (await readCommit(pull, git, state, options.commit ?? review.commit));
  if ((options.event ?? review.event) === "APPROVE" && !options.pending)
    refuseUnreadApproval(pull, commitToApprove(read, draftIn(state)), state.headRefOid);

  const policy = POLICIES[review.kind];
  const marker = options.supersede === undefined ? undefined : reviewMarker(options.supersede);
  const terms = { policy, onUnplaced: options.onUnplaced, marker };
  const given = review.entries.flatMap((entry) => [entry, ...(entry.alternatives ?? [])]).map(withKeyMarker);
  const { diff, entries } = policy.guessesPaths
    ? await withFullPaths(now, given, review.pathsFromRoot)
    : { diff: now.diff, entries: given };
  const sources = { ...now, diff };
  const numbering = settled?.numbering ?? (await numberingOf(sources, state, { ...review, entries }, policy, read));
  const placed = await placeAll(sources, review, entries, terms, numbering);
  const planned = await planEntries(sources, placed, terms, numbering);
  refuseReview([...review.problems, ...(await alteredRows(review, pull, git, diff)), ...problemsOf(planned, now)]);
  warnAboutPlan(pull.github.reporter, planned);
  return { ...now, ...terms, review, options, read, numbering, entries: planned };
}

function withKeyMarker(entry: ReviewEntry): ReviewEntry {
  return entry.key ? { ...entry, body: paragraphs(entry.body, keyMarker(entry.key)) } : entry;
}

/** `locations` has each of the review's entries, followed by its alternatives. */
async function placeAll(
  sources: Sources,
  review: ReviewDocument,
  locations: ReviewEntry[],
  { policy }: Terms,
  numbering: Numbering,
): Promise<Placed[]> {
  const indexes = review.entries.flatMap((entry, index) => [index, ...(entry.alternatives ?? []).map(() => index)]);
  const carried = await carryReview(sources, { entries: locations, rows: review.rows }, numbering);
  const faulty = new Set(review.problems.map((problem) => problem.index));
  // A faulty entry's place is checked too where it has one, so that all its faults are reported together.
  const hasPlace = ({ path, line, match }: ReviewEntry): boolean => Boolean(path && (line ?? match));
  const placed = await mapInterruptibly(sources.git.system.signal, carried, (entry, at) => {
    const index = indexes[at] ?? at;
    return faulty.has(index) && !hasPlace(entry) ? [] : [placeEntry(entry, index, policy, sources.diff)];
  });
  // Of one entry's locations: the first on a line of the diff, or else in a changed file, or else the first.
  return [...Map.groupBy(placed.flat(), ({ index }) => index).values()].flatMap(
    (same) => same.find(({ anchor }) => anchor) ?? same.find(({ file }) => file) ?? same.slice(0, 1),
  );
}

async function planEntries(
  now: PostingState,
  all: Placed[],
  terms: Terms,
  numbering: Numbering,
): Promise<PlannedEntry[]> {
  const { signal } = now.git.system;
  const live = all.filter(({ entry }) => !entry.dismissed);
  const originals = await withoutRepeats(signal, live);
  const posted = earlierComments(now, terms.marker);
  const pairing = await pairWithEarlier(now, [...originals], posted, terms.policy, numbering);
  const stale = new Set(pairing.stale);
  const said = new SaidBefore(now.reviews);
  return mapInterruptibly(signal, all, (placed): PlannedEntry => {
    const { entry, error } = placed;
    const earlier = pairing.earlier.get(placed);
    if (entry.dismissed) return { placed, status: "skipped", reason: entry.dismissed };
    if (earlier) return { placed, status: "already_posted", earlier, stale: stale.has(placed) };
    if (!originals.has(placed)) return { placed, status: "skipped", reason: "It repeats an earlier entry." };
    if (entry.path === undefined && said.hasMessage(movedText(placed))) return { placed, status: "already_posted" };
    const fault = entry.doubt ?? error;
    return fault ? outOfPlace(placed, fault, terms) : inItsPlace(placed, terms);
  });
}

export function problemsOf(entries: readonly PlannedEntry[], { diff }: Sources): Problem[] {
  let count = 0;
  return entries.flatMap(({ placed: { entry }, thread, refusal }): Problem[] => {
    const tooLong = thread && lengthProblem(thread.body);
    if (tooLong) return [{ ...entry.where, code: "body_too_long", message: tooLong, hint: "Shorten it." }];
    if (!refusal) return [];
    const detailed = count++ < PROBLEMS_IN_DETAIL;
    // Listing the nearest paths is slow, and a linter's report may hold thousands of other files.
    const unknownPath = detailed && refusal.code === "path_not_in_diff" && !refusal.hint && entry.path;
    const { code, message, hint, details } = unknownPath ? pathNotInDiff(unknownPath, diff.files) : refusal;
    return [{ ...entry.where, code, message, hint, ...(detailed && details) }];
  });
}

export function refuseReview(problems: readonly Problem[]): void {
  const unplaced = problems.some(({ code }) => code && isUnplaced(code));
  const hint = `Nothing was posted. Correct ${problems.length > 1 ? "these" : "it"}${unplaced ? ", or pass --on-unplaced move or skip" : ""}.`;
  refuseProblems(
    problems.toSorted((a, b) => (a.file_line ?? a.index ?? -1) - (b.file_line ?? b.index ?? -1)),
    hint,
  );
}

/** Leaves out entries that repeat an earlier one: the same words in the same place. */
async function withoutRepeats(signal: AbortSignal, all: readonly Placed[]): Promise<Set<Placed>> {
  const identity = ({ entry, file, anchor, text }: Placed): string =>
    JSON.stringify([
      file?.path ?? entry.path,
      anchor
        ? [anchor.startLine, anchor.line, anchor.side]
        : [entry.line ?? entry.written?.line, entry.match, entry.position],
      text,
    ]);
  const first = new Map<string, Placed>();
  await mapInterruptibly(signal, all, (placed) => {
    const key = identity(placed);
    if (!first.has(key)) first.set(key, placed);
  });
  return new Set(first.values());
}
