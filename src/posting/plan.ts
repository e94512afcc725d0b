import { PrrError } from "../base/errors";
import { mapInterruptibly } from "../base/interruptible";
import type { Git } from "../git/git";
import { lengthProblem } from "../github/body";
import { Draft, HeadHistory, PullAuthorship, Reviews, Threads } from "../github/generated/selections";
import { type Problem, refuseProblems } from "../input/problems";
import { withoutEscapes } from "../markdown/inert";
import { readWithDiff } from "../pull/changes/patches";
import type { Pull, PullData } from "../pull/pull";
import { WITH_CODE } from "../pull/thread";
import type { Sources } from "../pull/versions/to-head";
import { type History, type ReadCommit, readCommit } from "../pull/versions/version";
import { commitToApprove, refuseUnreadApproval } from "./approval";
import { carryReview } from "./carry-review";
import { paragraphs } from "./draft/comment-text";
import { draftIn, type ReviewEvent } from "./draft/lifecycle";
import { keyMarker, ownThreads } from "./earlier";
import type { ReviewDocument, ReviewEntry } from "./formats/document";
import { withFullPaths } from "./full-paths";
import { pairWithEarlier } from "./pair-with-earlier";
import { isUnplaced, type Placed, placeEntry } from "./place-entry";
import { warnAboutPlan } from "./plan-warnings";
import { inItsPlace, type OnUnplaced, outOfPlace, type PlannedEntry, type UnplacedPolicy } from "./planned-entry";
import { SaidBefore } from "./said-before";
import { alteredRows } from "./typed-rows";

const STATE = [HeadHistory, PullAuthorship, Draft, Reviews, Threads] as const;
/** Further problems go without details such as `valid_ranges`, which would repeat for each. */
const PROBLEMS_IN_DETAIL = 100;

/** What GitHub holds now: the diff, and all that the viewer has said. */
export interface PostingState extends Sources {
  state: PullData<typeof STATE> & History;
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
}

export interface ReviewPlan extends PostingState {
  review: ReviewDocument;
  options: PlanOptions;
  read: ReadCommit;
  entries: PlannedEntry[];
}

export async function readPostingState(pull: Pull, git: Git): Promise<PostingState> {
  const readAt = Date.now();
  const { data, diff, checkout } = await readWithDiff(pull, git, STATE, WITH_CODE, { ownWords: true });
  return { pull, git: checkout, diff, state: data, readAt };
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
export async function planAgain({ pull, git, review, options, read }: ReviewPlan): Promise<ReviewPlan> {
  const now = await readPostingState(pull, git);
  const overtaken = read.how === "assumed" && review.kind === "written" && read.commit !== now.diff.head;
  return planAgainst(now, review, overtaken ? { ...options, commit: read.commit } : options);
}

/** Decides where every entry goes, and refuses the review whole if any cannot go anywhere. Writes nothing. */
export async function planAgainst(
  now: PostingState,
  review: ReviewDocument,
  options: PlanOptions = {},
): Promise<ReviewPlan> {
  const { pull, git, state } = now;
  if (review.pull !== undefined && review.pull.toLowerCase() !== pull.label.toLowerCase()) {
    const message = `The file was written for ${review.pull}, not ${pull.label}.`;
    throw new PrrError("usage", message, "Name that pull request, or leave it out.");
  }
  const read = await readCommit(pull, git, state, options.commit ?? review.commit);
  if ((options.event ?? review.event) === "APPROVE" && !options.pending)
    refuseUnreadApproval(pull, commitToApprove(read, draftIn(state)), state.headRefOid);

  const given = review.entries.flatMap((entry) => [entry, ...(entry.alternatives ?? [])]);
  const diff =
    review.kind === "linter" && !review.pathsFromRoot
      ? now.diff.forReport(given.flatMap(({ path }) => path ?? []))
      : now.diff;
  const located = review.kind === "linter" ? await withFullPaths({ ...now, diff }, given) : given;
  const indexes = review.entries.flatMap((entry, index) => [index, ...(entry.alternatives ?? []).map(() => index)]);
  const all = bestOfEach(await placeAll({ ...now, diff }, { ...review, entries: located }, indexes, read));
  const entries = await planEntries(
    now,
    all,
    { kind: review.kind, onUnplaced: options.onUnplaced },
    read.how !== "named",
  );
  refuseReview([...review.problems, ...(await alteredRows(review, pull, git, diff)), ...problemsOf(entries)]);
  warnAboutPlan(pull.github.reporter, entries);
  return { ...now, review, options, read, entries };
}

async function placeAll(
  now: PostingState,
  review: ReviewDocument,
  indexes: readonly number[],
  read: ReadCommit,
): Promise<Placed[]> {
  const marked = review.entries.map((entry) =>
    entry.key ? { ...entry, body: paragraphs(entry.body, keyMarker(entry.key)) } : entry,
  );
  const carried = await carryReview(now, now.state, { ...review, entries: marked }, read);
  const faulty = new Set(review.problems.map((problem) => problem.index));
  // A faulty entry's place is checked too where it has one, so that all its faults are reported together.
  const hasPlace = ({ path, line, match }: ReviewEntry): boolean => Boolean(path && (line ?? match));
  const placed = await mapInterruptibly(now.git.system.signal, carried, (entry, at) => {
    const index = indexes[at] ?? at;
    return faulty.has(index) && !hasPlace(entry) ? [] : [placeEntry(entry, index, review.kind, now.diff)];
  });
  return placed.flat();
}

/** Of the locations of one entry: the first on a line of the diff, or else in a changed file, or else the first. */
function bestOfEach(all: readonly Placed[]): Placed[] {
  return [...Map.groupBy(all, ({ index }) => index).values()].flatMap(
    (same) => same.find(({ anchor }) => anchor) ?? same.find(({ file }) => file) ?? same.slice(0, 1),
  );
}

async function planEntries(
  { state, git }: PostingState,
  all: Placed[],
  policy: UnplacedPolicy,
  numbersMayBeStale: boolean,
): Promise<PlannedEntry[]> {
  const { signal } = git.system;
  const originals = await firstOfEachKind(
    signal,
    all.filter(({ entry }) => !entry.dismissed),
  );
  const earlier = await pairWithEarlier(signal, [...originals], ownThreads(state), {
    kind: policy.kind,
    numbersMayBeStale,
  });
  const said = new SaidBefore(state, policy.kind === "linter" ? withoutEscapes : undefined);
  return mapInterruptibly(signal, all, (placed): PlannedEntry => {
    const { entry, error, file } = placed;
    if (entry.dismissed) return { placed, status: "skipped", reason: entry.dismissed };
    if (earlier.has(placed)) return { placed, status: "already_posted", earlier: earlier.get(placed) };
    if (!originals.has(placed)) return { placed, status: "skipped", reason: "It repeats an earlier entry." };
    if ((error || file?.tooLarge) && said.takeMoved(placed)) return { placed, status: "already_posted" };
    const fault = entry.doubt ?? error;
    return fault ? outOfPlace(placed, fault, policy) : inItsPlace(placed);
  });
}

export function problemsOf(entries: readonly PlannedEntry[]): Problem[] {
  let count = 0;
  return entries.flatMap(({ placed: { entry }, thread, refusal }): Problem[] => {
    const tooLong = thread && lengthProblem(thread.body);
    if (tooLong) return [{ ...entry.where, code: "body_too_long", message: tooLong, hint: "Shorten it." }];
    if (!refusal) return [];
    const { code, message, hint, details } = refusal;
    return [{ ...entry.where, code, message, hint, ...(count++ < PROBLEMS_IN_DETAIL && details) }];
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
async function firstOfEachKind(signal: AbortSignal, all: readonly Placed[]): Promise<Set<Placed>> {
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
