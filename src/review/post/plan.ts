import { PrrError } from "../../base/errors";
import type { Git } from "../../git/git";
import { lengthProblem } from "../../github/body";
import { Draft, DraftThreads, OwnReviews, PullAuthorship, PullChanges } from "../../github/generated/selections";
import { type Problem, refuseProblems } from "../../input/problems";
import type { Pull, PullData } from "../../target/pull";
import { loadDiff, type PullDiff } from "../changes/patches";
import type { NewThread } from "../draft/add-thread";
import { paragraphs } from "../draft/comment-text";
import type { ReviewDocument, ReviewEntry } from "../formats/document";
import { type Earlier, isOnOtherCode, keyMarker, ownThreads, pairWithEarlier } from "./earlier";
import { movedToBody, movedToFile } from "./moved";
import { withLines } from "./offsets";
import { isUnplaced, type Placed, placeEntry } from "./place-entry";
import { SaidBefore } from "./said-before";
import { alteredRows } from "./typed-rows";

export const UNPLACED = ["fail", "move", "skip"] as const;
export type OnUnplaced = (typeof UNPLACED)[number];

const STATE = [PullChanges, PullAuthorship, Draft, OwnReviews, DraftThreads] as const;

export type PostStatus = "posted" | "already_posted" | "moved_to_file" | "moved_to_body" | "skipped";

/** What will become of one entry. */
export interface PlannedEntry {
  index: number;
  status: PostStatus;
  path: string;
  line?: number;
  where: ReviewEntry["where"];
  /** To be sent as a thread, or as part of the review's body. */
  thread?: NewThread;
  inBody?: string;
  /** The thread that an earlier run made of it. */
  earlier?: Earlier;
  placed: Placed;
}

/** What GitHub holds now: the diff, and all that the viewer has said. */
export interface PostingState {
  pull: Pull;
  state: PullData<typeof STATE>;
  diff: PullDiff;
}

export interface ReviewPlan extends PostingState {
  review: ReviewDocument;
  entries: PlannedEntry[];
}

export async function readPostingState(pull: Pull, git: Git): Promise<PostingState> {
  const state = await pull.read(STATE, {}, { ownWords: true });
  return { pull, state, diff: await loadDiff(pull, git, state) };
}

export async function planReview(
  pull: Pull,
  git: Git,
  review: ReviewDocument,
  onUnplaced?: OnUnplaced,
): Promise<ReviewPlan> {
  return planAgainst(await readPostingState(pull, git), git, review, onUnplaced);
}

/** Decides where every entry goes, and refuses the review whole if any cannot go anywhere. Writes nothing. */
export async function planAgainst(
  now: PostingState,
  git: Git,
  review: ReviewDocument,
  onUnplaced?: OnUnplaced,
): Promise<ReviewPlan> {
  const { pull, state } = now;
  const diff =
    review.kind === "linter" ? now.diff.forReport(review.entries.flatMap(({ path }) => path ?? [])) : now.diff;
  if (review.pull !== undefined && review.pull.toLowerCase() !== pull.label.toLowerCase()) {
    throw new PrrError(
      "usage",
      `The file was written for ${review.pull}, not ${pull.label}.`,
      "Name that pull request, or leave it out.",
    );
  }
  const faulty = new Set(review.problems.map((problem) => problem.index));
  const entries = (await withLines(review.entries, pull, git, diff)).map((entry) =>
    entry.key ? { ...entry, body: paragraphs(entry.body, keyMarker(entry.key)) } : entry,
  );
  // A faulty entry's place is checked too where it has one, so that all its faults are reported together.
  const hasPlace = ({ path, line, match }: ReviewEntry): boolean => Boolean(path && (line ?? match));
  const all = entries.flatMap((entry, index) =>
    faulty.has(index) && !hasPlace(entry) ? [] : [placeEntry(entry, index, review, diff)],
  );
  const problems = [...review.problems, ...(await alteredRows(review, pull, git, diff))];

  const originals = firstOfEachKind(all.filter(({ entry }) => !entry.dismissed));
  const earlier = pairWithEarlier([...originals], ownThreads(state), review.kind);
  const said = new SaidBefore(state);
  const planned = all.map((placed): PlannedEntry => {
    const { index, entry, file, anchor, error } = placed;
    const common = {
      index,
      path: file?.path ?? entry.path ?? "",
      line: anchor?.line ?? entry.line,
      where: entry.where,
      placed,
    };
    const thread = earlier.get(placed);
    if (entry.dismissed) return { ...common, status: "skipped" };
    if (thread)
      return {
        ...common,
        status: "already_posted",
        line: thread.line ?? common.line,
        earlier: thread,
      };
    if (!originals.has(placed)) return { ...common, status: "skipped" };
    if (!error) return { ...common, status: "posted", thread: { path: common.path, range: anchor, body: placed.text } };
    if (said.takeMoved(placed)) return { ...common, status: "already_posted" };

    const policy = !isUnplaced(error.code)
      ? "fail"
      : (onUnplaced ?? (review.kind === "written" ? "fail" : file || !entry.path ? "move" : "skip"));
    if (policy === "fail")
      problems.push({ ...entry.where, code: error.code, message: error.message, hint: error.hint, ...error.details });
    if (policy !== "move") return { ...common, status: "skipped" };
    if (!file) return { ...common, status: "moved_to_body", inBody: movedToBody(placed) };
    return { ...common, status: "moved_to_file", thread: { path: file.path, body: movedToFile(placed) } };
  });

  for (const { thread, where } of planned) {
    const message = thread && lengthProblem(thread.body);
    if (message) problems.push({ ...where, code: "body_too_long", message, hint: "Shorten it." });
  }
  refuseReview(problems);
  const guessed = planned
    .filter(({ placed, earlier }) => earlier && isOnOtherCode(placed, earlier))
    .map(({ index }) => index);
  if (guessed.length > 0) {
    const message = `Entries ${guessed.join(", ")} now point at other code than your comments with the same words, and are taken as posted before a push. If one is new, reword it.`;
    pull.github.reporter.warn("already_posted", message);
  }
  return { ...now, review, entries: planned };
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
function firstOfEachKind(all: readonly Placed[]): Set<Placed> {
  const identity = ({ entry, file, anchor, text }: Placed): string =>
    JSON.stringify([
      file?.path ?? entry.path,
      anchor ? [anchor.startLine, anchor.line, anchor.side] : [entry.line, entry.match],
      text,
    ]);
  return new Set([...Map.groupBy(all, identity).values()].flatMap((same) => same.slice(0, 1)));
}
