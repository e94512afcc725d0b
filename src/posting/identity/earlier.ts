import { minBy } from "../../base/lists";
import { loginKey } from "../../base/login";
import { perObject } from "../../base/memo";
import { sharedCount } from "../../base/sets";
import { toLf } from "../../base/text";
import { commentHunkRows } from "../../diff/comment-hunk";
import type { FileDiff, Row } from "../../diff/model";
import { isRemoved, rowsOf } from "../../diff/model";
import type { DraftFragment } from "../../github/generated/types";
import type { PullDiff } from "../../pull/changes/patches";
import { isInDraft, type Post } from "../../pull/post";
import type { Thread } from "../../pull/thread";
import { draftIn } from "../draft/lifecycle";
import { hasReviewMarker, markersIn, withoutReviewMarkers } from "../markers";
import type { Moved } from "../moved";
import { movedIn, splitLead } from "../moved";

/** A comment that the viewer has posted: on its lines, or moved to its file or into a review's body. */
export interface Earlier extends Moved {
  /** The commit whose lines `about` gives. */
  commit?: string;
  /** Absent when it stands in a review's body. Other texts may then follow in `words`. */
  thread?: Thread;
  /** The changed file that its own has probably become, where the diff does not say. */
  renamedTo?: string;
}

interface Posted {
  threads: readonly Thread[];
  reviews: readonly Post[];
  state: DraftFragment;
  diff: PullDiff;
}

/** Open threads come first, so that of two copies the one that is still seen counts. `marker` is this review's own. */
export function earlierComments({ threads, reviews, state, diff }: Posted, marker?: string): Earlier[] {
  const draftId = draftIn(state)?.id;
  // A review of another name may resolve its thread while this one still makes the finding.
  const isAnothers = ({ body }: Post): boolean =>
    marker !== undefined && hasReviewMarker(body) && !markersIn(body).includes(marker);
  const opened = threads
    .filter(({ posts: [opener] }) => opener.byViewer && (!opener.pending || isInDraft(opener, draftId)))
    .filter((thread) => !wasSuperseded(thread) && !isAnothers(thread.posts[0]))
    .sort((a, b) => Number(a.resolved) - Number(b.resolved));
  const published = reviews.filter(({ byViewer, pending }) => byViewer && !pending);
  return [
    ...withRenames(opened.map(fromThread), diff),
    ...published.flatMap(({ body, commit }) => movedIn(textOf(body)).map((moved) => ({ ...moved, commit }))),
  ];
}

export function isOnLines({ thread }: Earlier): boolean {
  return thread?.written.line !== undefined;
}

function fromThread(thread: Thread): Earlier {
  const { written, commit, posts } = thread;
  const words = textOf(posts[0].body);
  if (written.line !== undefined) return { about: written, commit, words, thread };
  return { ...splitLead(written.path, words), commit, thread };
}

/** A diff knows a file's name only in the base. One that had a third name is proposed by its hunks, for carrying to prove. */
function withRenames(all: readonly Earlier[], diff: PullDiff): Earlier[] {
  const arrived = diff.files.filter(({ status }) => status === "added" || status === "renamed");
  const lost = all.filter(({ about }) => arrived.length > 0 && !diff.find(about.path));
  const telling = (rows: readonly Row[]): Set<string> =>
    new Set(rows.flatMap((row) => (isRemoved(row) ? [] : row.text.trim() || [])));
  const linesIn = perObject((file: FileDiff) => telling(rowsOf(file)));
  const names = new Map<string, string>();
  for (const [path, same] of Map.groupBy(lost, ({ about }) => about.path)) {
    const seen = telling(same.flatMap(({ thread }) => commentHunkRows(thread?.hunk ?? "").rows));
    const best = minBy(arrived, (file) => -sharedCount(seen, linesIn(file)));
    if (best && sharedCount(seen, linesIn(best)) * 2 > seen.size) names.set(path, best.path);
  }
  return all.map((earlier) => ({ ...earlier, renamedTo: names.get(earlier.about.path) }));
}

function textOf(body: string): string {
  return withoutReviewMarkers(toLf(body)).trim();
}

/** Nobody has judged the finding of a thread that `--supersede` resolved, so if it comes back it is new. */
function wasSuperseded(thread: Thread): boolean {
  const { resolved, resolvedBy, posts } = thread;
  // GitHub may name nobody for a thread that an app resolved.
  const byViewer = resolvedBy === undefined || loginKey(resolvedBy) === loginKey(posts[0].author);
  return resolved && byViewer && hasReviewMarker(posts[0].body) && !hasPersonsReply(thread);
}

/** Without a signature, a reply under the viewer's login may be a person's too. */
export function hasPersonsReply({ posts }: Thread): boolean {
  return posts.slice(1).some(({ bot, signedBody }) => !bot && signedBody === undefined);
}
