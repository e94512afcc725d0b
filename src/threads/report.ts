import { authorFilter, loginOf } from "../base/login";
import { ifAny, ifTrue } from "../base/optional";
import { Reviews, ReviewThreads } from "../github/generated/selections";
import type { PullRequestReviewState, ReviewsFragment, ReviewThreadsFragment } from "../github/generated/types";
import { type NodeOf, nodesOf } from "../github/selection";
import { idsInThreads, refsOf } from "../pull/names/refs";
import { codeContext, LEAD_IN, placeOf } from "../pull/place";
import type { Pull } from "../pull/pull";
import { Withheld } from "../trust/gate";

export interface ReportOptions {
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

type Review = NodeOf<ReviewsFragment["reviews"]>;
type Thread = NodeOf<ReviewThreadsFragment["reviewThreads"]>;

/** Every review with the threads that it opened, and each thread's code by its id when that was asked for. */
export async function reportReviews(
  pull: Pull,
  options: ReportOptions,
): Promise<{ report: ReviewReport; code: Map<string, string[] | undefined> }> {
  const data = await pull.read([Reviews, ReviewThreads], { withCode: options.withCode });
  const threads = nodesOf(data.reviewThreads);
  refsOf(pull.github).add([...idsInThreads(threads), ...nodesOf(data.reviews).map(({ id }) => id)]);
  const byReviewer = authorFilter(options.reviewers);
  const withheld = new Withheld();
  const reviews = groupByReview(nodesOf(data.reviews), threads)
    .filter(({ review }) => byReviewer(review) && (options.states?.includes(review.state) ?? true))
    .flatMap(({ review, opened }): ReportedReview[] => {
      const comments = opened
        .filter((thread) => !(options.unresolved && thread.isResolved) && !(options.notOutdated && thread.isOutdated))
        .flatMap((thread) => reportThread(thread, options, withheld) ?? []);
      const body = withheld.admit(review) && review.body.trim() ? review.body : undefined;
      if (review.state === "COMMENTED" && !body && comments.length === 0) return [];
      const { id, state, submittedAt } = review;
      return [
        {
          id,
          state,
          body,
          submitted_at: submittedAt ?? undefined,
          author_login: loginOf(review),
          comments: ifAny(comments),
        },
      ];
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

function groupByReview(reviews: readonly Review[], threads: readonly Thread[]): { review: Review; opened: Thread[] }[] {
  const groups = new Map(reviews.map((review) => [review.id, { review, opened: [] as Thread[] }]));
  for (const thread of threads) {
    const [opener] = nodesOf(thread.comments);
    if (!opener) continue;
    // GitHub may name no review, or one that it does not list. The thread then gets one made from its first comment.
    const id = opener.pullRequestReview?.id ?? thread.id;
    const pending = opener.state === "PENDING";
    const group = groups.get(id) ?? {
      review: {
        ...opener,
        id,
        body: "",
        authorCanPushToRepository: false,
        state: pending ? "PENDING" : "COMMENTED",
        submittedAt: pending ? null : opener.createdAt,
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
  { tail, commentIds }: ReportOptions,
  withheld: Withheld,
): ReportedThread | undefined {
  const [opener, ...all] = nodesOf(thread.comments);
  if (!opener) return undefined;
  const trusted = withheld.admit(opener);
  const replies = all.filter(withheld.admit);
  if (!trusted && replies.length === 0) return undefined;
  const kept = replies.slice(-tail);
  const { path, line, startLine, originalLine, side } = placeOf(thread);
  return {
    thread_id: thread.id,
    comment_node_id: commentIds ? opener.id : undefined,
    path,
    line,
    author_login: loginOf(opener),
    body: opener.body,
    created_at: opener.createdAt,
    is_resolved: thread.isResolved,
    is_outdated: thread.isOutdated,
    thread_comments: kept.map((reply) => ({
      comment_node_id: commentIds ? reply.id : undefined,
      author_login: loginOf(reply),
      body: reply.body,
      created_at: reply.createdAt,
      pending: ifTrue(reply.state === "PENDING"),
    })),
    start_line: startLine,
    original_line: originalLine,
    side: side === "LEFT" ? side : undefined,
    replies_omitted: replies.length - kept.length || undefined,
    untrusted: ifTrue(!trusted),
  };
}
