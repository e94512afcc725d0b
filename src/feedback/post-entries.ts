import { GHOST } from "../base/login";
import { digest } from "../base/text";
import type { Post } from "../pull/post";
import type { Thread } from "../pull/thread";
import { answerMarkersIn, isSummary } from "./answering/markers";
import type { Entry } from "./entry";
import type { Finding, Reading } from "./finding";
import { isBot, read } from "./thread-entry";

/** What the rest of the pull request says about one review or comment. */
export interface PostContext {
  head: string;
  headTime?: string;
  reviews: readonly Post[];
  /** By the review that opened them. */
  threadsOfReview: ReadonlyMap<string | undefined, Thread[]>;
}

/** The findings in a review's body. */
export function reviewEntries(review: Post, { head, reviews, threadsOfReview }: PostContext): Entry[] {
  const reading = read(review);
  const { commit } = review;
  const opened = threadsOfReview.get(review.id) ?? [];
  // A bot approves once its threads are resolved, whatever it buried; a person's approval settles what they asked.
  const approvedSince =
    !isBot(review) &&
    reviews
      .slice(reviews.indexOf(review) + 1)
      .some((later) => later.reviewState === "APPROVED" && later.author !== GHOST && later.author === review.author);
  // "Changes requested" says nothing more when the changes themselves are listed.
  const isRedundant = (finding: Finding): boolean =>
    finding.verdictOnly === true && (opened.length > 0 || reading.findings.length > 1 || isBot(review));
  const findings = reading.findings.filter((finding) => !isRedundant(finding));
  const noise = [...reading.findings.filter(isRedundant), ...reading.noise];
  return entriesOf(
    { ...reading, findings, noise },
    {
      post: review,
      type: "review",
      state: approvedSince || review.hidden || review.reviewState === "DISMISSED" ? "resolved" : "open",
      at: review.submittedAt ?? review.createdAt,
      commit,
      previousRound: commit !== undefined && commit !== head,
    },
  );
}

/** The findings in a conversation comment. It names no commit, so its round goes by the head commit's time. */
export function commentEntries(comment: Post, { headTime }: PostContext): Entry[] {
  const reading = read(comment);
  const byThisTool = isSummary(comment) || answerMarkersIn(comment).length > 0;
  const asOne = [reading.whole ?? [], reading.findings, reading.noise].flat().slice(0, 1);
  return entriesOf(byThisTool ? { findings: [], noise: asOne } : reading, {
    post: comment,
    type: "comment",
    state: comment.hidden ? "resolved" : "open",
    at: comment.createdAt,
    previousRound: headTime !== undefined && (comment.editedAt ?? comment.createdAt) < headTime,
  });
}

type Shared = Pick<Entry, "post" | "type" | "state" | "at" | "commit" | "previousRound">;

function entriesOf(reading: Reading, shared: Shared): Entry[] {
  const { findings, noise } = reading;
  const base = { ...shared, bot: isBot(shared.post), replies: [], objections: [] };
  const whole = reading.whole && { ...base, id: shared.post.id, finding: reading.whole };
  const ids = idsOf(reading, shared);
  return [...findings, ...noise].map((finding, index) => ({
    ...base,
    id: ids[index] ?? shared.post.id,
    type: finding.section ?? shared.type,
    state: index >= findings.length ? "noise" : shared.state,
    finding,
    whole: finding.partOfBody ? whole : undefined,
  }));
}

/**
 * Ids end up in posted markers, so they must never change, and rest on as little of the reading as can be: the
 * post's own id for its body, and with that a place for a finding inside it. Bots rewrite their conversation comments
 * for each push, so there the title counts too.
 */
function idsOf({ findings, noise, whole }: Reading, { post, type }: Shared): string[] {
  const isBody = ({ path, section, partOfBody }: Finding): boolean =>
    path === undefined && section === undefined && !partOfBody;
  // A bot's summary yields the post's id to a finding without a place.
  const cutOut = [...findings, ...noise.filter(({ setAside }) => setAside)];
  const asking = [...cutOut.filter((finding) => isBody(finding) && !finding.inTemplate), ...(whole ? [whole] : [])];
  const bodies = asking.length > 0 ? asking : [...findings, ...noise].filter(isBody);
  const seen = new Map<string, number>();
  return [...findings, ...noise].map((finding) => {
    const { title, rawTitle = title, partOfBody } = finding;
    const { path, line } = finding.rawPlace ?? finding;
    const byTitle = type === "comment" || path === undefined;
    const key = JSON.stringify(partOfBody ? ["part", path, line, rawTitle] : [path, line, byTitle ? rawTitle : ""]);
    const nth = seen.get(key) ?? 0;
    seen.set(key, nth + 1);
    return bodies.length === 1 && bodies[0] === finding
      ? post.id
      : `${post.id}.${digest(key, String(nth)).slice(0, 6)}`;
  });
}
