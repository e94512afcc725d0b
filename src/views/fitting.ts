import { jsonLine } from "../base/controls";
import { type Allowance, type Budget, cutText, fitBudget, goOnHint } from "../output/budget";
import type { Conversation } from "../threads/conversations";
import type { ReportedReview, ReportedThread, ReviewReport } from "../threads/report";

// JSON within --max-bytes. Bodies stay word for word unless the budget is too small for everything.

function fitted<T>(total: number, { maxBytes }: Budget, make: (fit: Allowance) => T): T {
  return make(fitBudget(total, maxBytes, Number.POSITIVE_INFINITY, (fit) => jsonLine(make(fit))));
}

function withCutBody<T extends { body?: string; body_omitted?: number }>(post: T, longest: number): T {
  const { text, omitted } = cutText(post.body ?? "", longest);
  return omitted ? { ...post, body: text, body_omitted: omitted } : post;
}

/** The output is an array, so its last thread carries the count of those left out. */
export function fitThreads(threads: readonly Conversation[], budget: Budget): Conversation[] {
  const { skip = 0 } = budget;
  const rest = threads.slice(skip);
  return fitted(rest.length, budget, ({ count, longest }) =>
    rest.slice(0, count).map((thread, at) => ({
      ...thread,
      comments: thread.comments.map((comment) => withCutBody(comment, longest)),
      ...(at === count - 1 &&
        count < rest.length && { over_budget: rest.length - count, hint: goOnHint(skip + count) }),
    })),
  );
}

/** Each review and each thread counts as one. A review whose threads go on is repeated without its body. */
export function fitReviews(report: ReviewReport, budget: Budget): ReviewReport {
  const { skip = 0 } = budget;
  const rest = report.reviews
    .flatMap((review): { review: ReportedReview; thread?: ReportedThread }[] => [
      { review },
      ...(review.comments ?? []).map((thread) => ({ review, thread })),
    ])
    .slice(skip);
  return fitted(rest.length, budget, ({ count, longest }) => ({
    ...report,
    reviews: [...Map.groupBy(rest.slice(0, count), ({ review }) => review)].map(([review, parts]) => {
      const threads = parts.flatMap(({ thread }) => (thread ? cutThread(thread, longest) : []));
      const body = threads.length < parts.length ? review.body : undefined;
      return withCutBody({ ...review, body, comments: threads.length > 0 ? threads : undefined }, longest);
    }),
    ...(count < rest.length && { over_budget: rest.length - count, hint: goOnHint(skip + count) }),
  }));
}

function cutThread(thread: ReportedThread, longest: number): ReportedThread {
  const replies = thread.thread_comments.map((reply) => withCutBody(reply, longest));
  return withCutBody({ ...thread, thread_comments: replies }, longest);
}
