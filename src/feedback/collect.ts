import { unique } from "../base/lists";
import { Refs } from "../base/ref";
import { atOnce, flatMapInSteps, type Steps } from "../base/steps";
import { compareText } from "../base/text";
import type { Conduct } from "../config/settings";
import { Comments, FeedbackHead, Reviews, Threads } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import { withoutReviewMarkers } from "../posting/markers";
import type { Post } from "../pull/post";
import { commentsOf, reviewsOf } from "../pull/post";
import type { Pull, PullData } from "../pull/pull";
import type { Thread } from "../pull/thread";
import { idsIn, threadsOf, WITHOUT_EXTRAS } from "../pull/thread";
import { Withheld } from "../trust/gate";
import { answerMarkersIn, type MarkedAnswer } from "./answering/markers";
import { readDismissals } from "./dismissals";
import { findDuplicates } from "./duplicates";
import type { Entry } from "./entry";
import { completePaths } from "./paths";
import { commentEntries, reviewEntries } from "./post-entries";
import { threadEntry } from "./thread-entry";

export const FEEDBACK = [FeedbackHead, Threads, Reviews, Comments] as const;
/** The threads' hunks are most of the bytes, so they and the milestones are fetched only when needed. */
export const LEAN = { ...WITHOUT_EXTRAS, withMilestones: false };
export type FeedbackData = PullData<typeof FEEDBACK>;

/** All that has been said on a pull request, as findings. */
export interface Feedback {
  data: FeedbackData;
  /** As they were read, drafts and withheld ones too. */
  threads: Thread[];
  reviews: Post[];
  comments: Post[];
  entries: Entry[];
  duplicates: Map<Entry, Entry[]>;
  /** By item id, oldest first. */
  markers: Map<string, (MarkedAnswer & { comment: Post })[]>;
  withheld: Withheld;
  conduct: Conduct;
  /** Of every post, thread and finding, shown or not. */
  refs: Refs;
}

export async function readFeedback(pull: Pull, extras: Partial<typeof LEAN> = {}): Promise<Feedback> {
  return collect(pull, await pull.read(FEEDBACK, { ...LEAN, ...extras }));
}

export function collect(pull: Pull, data: FeedbackData): Feedback {
  return atOnce(collectInSteps(pull, data));
}

/** Hundreds of bots' comments take some tenths of a second, which a full screen cannot stand still for. */
export function* collectInSteps({ github }: Pull, data: FeedbackData): Steps<Feedback> {
  const withheld = new Withheld();
  const head = data.headRefOid;
  const threads = threadsOf(data);
  const all = { threads, reviews: reviewsOf(data), comments: commentsOf(data) };
  const reviews = all.reviews.filter(({ pending }) => !pending);
  const comments = all.comments.filter(withheld.admit);
  const pullAuthor = data.author?.login;
  const around = {
    head,
    headTime: nodesOf(data.tip)[0]?.commit.committedDate,
    reviews,
    threadsOfReview: Map.groupBy(threads, ({ posts }) => posts[0].reviewId),
  };
  const entries = [
    ...(yield* flatMapInSteps(threads, (thread) => [threadEntry(thread, head, pullAuthor, withheld) ?? []].flat())),
    ...(yield* flatMapInSteps(reviews.filter(withheld.admit), (review) =>
      withoutReviewMarkers(review.body) ? reviewEntries(review, around) : [],
    )),
    ...(yield* flatMapInSteps(comments, (comment) => commentEntries(comment, around))),
  ];
  // What the caller said in the conversation asks nothing of the caller.
  for (const entry of entries) if (entry.finding.unsure && isSignedComment(entry.post)) entry.state = "noise";
  completePaths(entries);
  const markers = Map.groupBy(
    comments.flatMap((comment) => answerMarkersIn(comment).map((marker) => ({ ...marker, comment }))),
    (marker) => marker.id,
  );
  const posts = [...all.reviews, ...all.comments, ...entries];
  const refs = new Refs([...idsIn(threads), ...posts.map(({ id }) => id)]);
  const duplicates = yield* findDuplicates(entries);
  const feedback = { data, ...all, entries, duplicates, markers, withheld, conduct: github.conduct, refs };
  applyAnswers(feedback, readDismissals(github, data.id));
  return feedback;
}

function isSignedComment({ kind, signedBody }: Post): boolean {
  return kind === "comment" && signedBody !== undefined;
}

/** A finding without a thread is answered by a marker, by an answer to its duplicate, or by being dismissed. */
function applyAnswers(feedback: Feedback, isDismissed: (entry: Entry) => boolean): void {
  for (const entry of feedback.entries) if (entry.thread) applyMarkerToThread(entry, feedback);
  const entries = feedback.entries.filter(({ thread }) => !thread);
  for (const entry of new Set(entries.flatMap((each) => [each.whole ?? [], each].flat()))) applyMarker(entry, feedback);
  for (const entry of entries) {
    if (!entry.answer) shareAnswer(entry, feedback);
    if (entry.state === "open" && isDismissed(entry)) entry.state = "dismissed";
  }
}

/** Resolved findings count too: their fix may be what has not been committed. */
export function pathsWithFeedback({ entries }: Feedback): string[] {
  return unique(entries.flatMap(({ state, finding }) => (state === "noise" ? [] : (finding.path ?? []))));
}

/** The markers that still hold for an entry: a body that was rewritten after its answer asks anew. */
export function markersOf({ id, post }: Entry, { markers }: Feedback): (MarkedAnswer & { comment: Post })[] {
  const edited = id === post.id && post.editedAt;
  return (markers.get(id) ?? []).filter(({ comment }) => !edited || edited <= comment.createdAt);
}

/** A thread is answered in the conversation while a draft would swallow the reply. What is asked later is still open. */
function applyMarkerToThread(entry: Entry, feedback: Feedback): void {
  const marker = markersOf(entry, feedback).at(-1);
  const at = marker?.comment.createdAt ?? "";
  const overtaken = entry.replies.some(({ comment, asks }) => asks && comment.createdAt > at);
  if (!marker || overtaken || (entry.answer && entry.answer.at >= at)) return;
  entry.answer = { action: marker.action, at, url: marker.comment.url, text: marker.words };
  entry.objections = [];
  if (entry.thread?.resolved) entry.state = "resolved";
}

function applyMarker(entry: Entry, feedback: Feedback): void {
  const inherited = entry.whole ? markersOf(entry.whole, feedback) : [];
  const marker = [...inherited, ...markersOf(entry, feedback)]
    .sort((a, b) => compareText(a.comment.createdAt, b.comment.createdAt))
    .at(-1);
  if (!marker) return;
  entry.answer = { action: marker.action, at: marker.comment.createdAt, url: marker.comment.url, text: marker.words };
  if (marker.resolved) entry.state = "resolved";
}

/** An answer, or the bot's mark that it is fixed, also covers a finding's earlier restatements in bodies. */
function shareAnswer(entry: Entry, { duplicates }: Feedback): void {
  const same = duplicates.get(entry) ?? [];
  if (same.some(({ addressedAt }) => addressedAt && addressedAt >= entry.at)) entry.finding.addressed = true;
  const twin = same.find(({ answer }) => answer && answer.at >= entry.at);
  entry.answer = twin?.answer;
  if (twin?.state === "resolved") entry.state = "resolved";
}
