import { loginOf } from "../base/login";
import { digest } from "../base/text";
import { answerMarkersIn, isSummary } from "./answering/markers";
import type { Comment, Entry, Review } from "./entry";
import type { Finding, Reading } from "./finding";
import { isBot, read } from "./thread-entry";

/** The findings in a review's body. `all` is every review, and `hasThreads` says whether this one opened any. */
export function reviewEntries(review: Review, all: readonly Review[], hasThreads: boolean, head: string): Entry[] {
  const { findings, noise } = read("review", review, review.state);
  const at = review.submittedAt ?? review.createdAt;
  const commit = review.commit?.oid;
  // A bot approves once its threads are resolved, whatever it buried; a person's approval settles what they asked.
  const approvedSince = all
    .slice(all.indexOf(review) + 1)
    .some((later) => later.state === "APPROVED" && later.author && loginOf(later) === loginOf(review));
  // "Changes requested" says nothing more when the changes themselves are listed.
  const redundant = (finding: Finding): boolean =>
    finding.verdictOnly === true && (hasThreads || findings.length > 1 || isBot(review));
  const reading = {
    findings: findings.filter((finding) => !redundant(finding)),
    noise: [...findings.filter(redundant), ...noise],
  };
  return entriesOf(review, reading, false).map((entry) => ({
    ...entry,
    type: entry.finding.section ?? "review",
    state: entry.state === "open" && approvedSince && !entry.bot ? "resolved" : entry.state,
    at,
    commit,
    previousRound: commit !== undefined && commit !== head,
  }));
}

/** The findings in a conversation comment. It names no commit, so its round goes by the head commit's time. */
export function commentEntries(comment: Comment, headTime: string | undefined): Entry[] {
  const { findings, noise } = read("comment", comment);
  const ours = comment.viewerDidAuthor || isSummary(comment) || answerMarkersIn(comment).length > 0;
  const reading = ours ? { findings: [], noise: [...findings, ...noise].slice(0, 1) } : { findings, noise };
  return entriesOf(comment, reading, true).map((entry) => ({
    ...entry,
    type: entry.finding.section ?? "comment",
    state: entry.state === "open" && comment.isMinimized ? "resolved" : entry.state,
    at: comment.createdAt,
    previousRound: headTime !== undefined && (comment.lastEditedAt ?? comment.createdAt) < headTime,
  }));
}

/**
 * Ids end up in posted markers, so they rest on as little of the reading as can be: the post's own id for its
 * body, and with that a place for a finding inside it. Bots rewrite their conversation comments for each push,
 * so there the title counts too.
 */
function entriesOf(
  post: Review | Comment,
  { findings, noise }: Reading,
  rewritten: boolean,
): Omit<Entry, "type" | "at" | "previousRound">[] {
  const unplaced = (finding: Finding): boolean => finding.path === undefined && finding.section === undefined;
  const bodies = findings.some(unplaced) ? findings.filter(unplaced) : noise.filter(unplaced);
  const seen = new Map<string, number>();
  return [...findings, ...noise].map((finding, index) => {
    const place = JSON.stringify([
      finding.path,
      finding.line,
      rewritten || finding.path === undefined ? finding.title : "",
    ]);
    const nth = seen.get(place) ?? 0;
    seen.set(place, nth + 1);
    const id =
      bodies.length === 1 && bodies[0] === finding ? post.id : `${post.id}.${digest(place, String(nth)).slice(0, 6)}`;
    return {
      id,
      state: index < findings.length ? "open" : "noise",
      finding,
      post,
      bot: isBot(post),
      replies: [],
      objections: [],
    };
  });
}
