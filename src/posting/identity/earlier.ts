import { loginKey } from "../../base/login";
import { toLf } from "../../base/text";
import { isInDraft, type Post } from "../../pull/post";
import type { Thread } from "../../pull/thread";
import { hasReviewMarker, withoutReviewMarkers } from "../markers";
import type { Moved } from "../moved";
import { movedIn, splitLead } from "../moved";

/** A comment that the viewer has posted: on its lines, or moved to its file or into a review's body. */
export interface Earlier extends Moved {
  /** The commit whose lines `about` gives. */
  commit?: string;
  /** Absent when it stands in a review's body. Other texts may then follow in `words`. */
  thread?: Thread;
}

/** Open threads come first, so that of two copies the one that is still seen counts. */
export function earlierComments(threads: readonly Thread[], reviews: readonly Post[], draftId?: string): Earlier[] {
  const opened = threads
    .filter(({ posts: [opener] }) => opener.byViewer && (!opener.pending || isInDraft(opener, draftId)))
    .filter((thread) => !wasSuperseded(thread))
    .sort((a, b) => Number(a.resolved) - Number(b.resolved));
  const published = reviews.filter(({ byViewer, pending }) => byViewer && !pending);
  return [
    ...opened.map(fromThread),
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
