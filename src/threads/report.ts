import { authorFilter } from "../base/login";
import { ifAny, ifTrue } from "../base/optional";
import { ifLeft } from "../diff/place";
import { Reviews, Threads } from "../github/generated/selections";
import type { PullRequestReviewState } from "../github/generated/types";
import { refsOf } from "../pull/names/refs";
import type { Post } from "../pull/post";
import { postedText, reviewsOf } from "../pull/post";
import type { Pull } from "../pull/pull";
import type { Thread } from "../pull/thread";
import { codeContext, idsIn, LEAD_IN, originalLineOf, threadsOf, WITHOUT_EXTRAS } from "../pull/thread";
import { Withheld } from "../trust/gate";

export interface ReviewChoice {
  reviewers?: string[];
  states?: PullRequestReviewState[];
  unresolved: boolean;
  notOutdated: boolean;
  /** 0 keeps every reply. */
  tail: number;
  commentIds: boolean;
  withCode: boolean;
}

export interface ReportedReply {
  comment_node_id?: string;
  author_login: string;
  body: string;
  created_at: string;
  pending?: true;
  /** How many characters --max-bytes cut off the end of `body`. */
  body_omitted?: number;
}

export interface ReportedThread {
  thread_id: string;
  comment_node_id?: string;
  path: string;
  line?: number;
  author_login: string;
  body: string;
  created_at: string;
  is_resolved: boolean;
  is_outdated: boolean;
  thread_comments: ReportedReply[];
  start_line?: number;
  original_line?: number;
  side?: "LEFT";
  replies_omitted?: number;
  /** The first comment's author is not trusted, so `body` is empty. */
  untrusted?: true;
  /** How many characters --max-bytes cut off the end of `body`. */
  body_omitted?: number;
}

export interface ReportedReview {
  id: string;
  state: PullRequestReviewState;
  body?: string;
  submitted_at?: string;
  author_login: string;
  comments?: ReportedThread[];
  /** How many characters --max-bytes cut off the end of `body`. */
  body_omitted?: number;
}

export interface ReviewReport {
  reviews: ReportedReview[];
  omitted?: { untrusted: number };
  untrusted_authors?: string[];
  /** How many reviews and threads --max-bytes left out. */
  over_budget?: number;
  /** How to get those. */
  hint?: string;
}

/** Every review with the threads that it opened, and each thread's code by its id when that was asked for. */
export async function reportReviews(
  pull: Pull,
  options: ReviewChoice,
): Promise<{ report: ReviewReport; code: Map<string, string[] | undefined> }> {
  const data = await pull.read([Reviews, Threads], { ...WITHOUT_EXTRAS, withCode: options.withCode });
  const [threads, posts] = [threadsOf(data), reviewsOf(data)];
  refsOf(pull.github).add([...idsIn(threads), ...posts.map(({ id }) => id)]);
  const byReviewer = authorFilter(options.reviewers);
  const withheld = new Withheld();
  const reviews = groupByReview(posts, threads).flatMap(({ review, opened }): ReportedReview[] => {
    const { id, reviewState: state = "COMMENTED", submittedAt, author } = review;
    if (!byReviewer(review) || options.states?.includes(state) === false) return [];
    const comments = opened
      .filter((thread) => !(options.unresolved && thread.resolved) && !(options.notOutdated && thread.outdated))
      .flatMap((thread) => reportThread(thread, options, withheld) ?? []);
    const body = withheld.admit(review) && review.body.trim() ? postedText(review) : undefined;
    if (state === "COMMENTED" && !body && comments.length === 0) return [];
    return [{ id, state, body, submitted_at: submittedAt, author_login: author, comments: ifAny(comments) }];
  });
  return {
    report: {
      reviews,
      omitted: withheld.count > 0 ? { untrusted: withheld.count } : undefined,
      untrusted_authors: withheld.authors,
    },
    code: new Map(options.withCode ? threads.map((thread) => [thread.id, codeContext(thread, LEAD_IN)]) : []),
  };
}

function groupByReview(reviews: readonly Post[], threads: readonly Thread[]): { review: Post; opened: Thread[] }[] {
  const groups = new Map(reviews.map((review) => [review.id, { review, opened: [] as Thread[] }]));
  for (const thread of threads) {
    const [opener] = thread.posts;
    // GitHub may name no review, or one that it does not list. The thread then gets one made from its first comment.
    const id = opener.reviewId ?? thread.id;
    const { pending } = opener;
    const group = groups.get(id) ?? {
      review: {
        ...opener,
        id,
        body: "",
        signedBody: undefined,
        withheld: false,
        reviewState: pending ? "PENDING" : "COMMENTED",
        submittedAt: pending ? undefined : opener.createdAt,
      },
      opened: [],
    };
    groups.set(id, group);
    group.opened.push(thread);
  }
  return [...groups.values()];
}

function reportThread(
  thread: Thread,
  { tail, commentIds }: ReviewChoice,
  withheld: Withheld,
): ReportedThread | undefined {
  const [opener, ...all] = thread.posts;
  const trusted = withheld.admit(opener);
  const replies = all.filter(withheld.admit);
  if (!trusted && replies.length === 0) return undefined;
  const kept = replies.slice(-tail);
  const { path, line, startLine, side } = thread.place;
  return {
    thread_id: thread.id,
    comment_node_id: commentIds ? opener.id : undefined,
    path,
    line,
    author_login: opener.author,
    body: postedText(opener),
    created_at: opener.createdAt,
    is_resolved: thread.resolved,
    is_outdated: thread.outdated,
    thread_comments: kept.map((reply) => ({
      comment_node_id: commentIds ? reply.id : undefined,
      author_login: reply.author,
      body: postedText(reply),
      created_at: reply.createdAt,
      pending: ifTrue(reply.pending),
    })),
    start_line: startLine,
    original_line: originalLineOf(thread),
    side: ifLeft(side),
    replies_omitted: replies.length - kept.length || undefined,
    untrusted: ifTrue(!trusted),
  };
}
