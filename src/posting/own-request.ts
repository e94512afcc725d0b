import type { Reporter } from "../base/system";
import { plural } from "../base/text";
import type { Post } from "../pull/post";
import type { Thread } from "../pull/thread";
import { awaits } from "../threads/filter";
import type { ReviewEvent } from "./draft/lifecycle";

/** The ids of the viewer's requests for changes that stand, oldest first. A later comment leaves one standing. */
export function ownRequests(reviews: readonly Pick<Post, "id" | "byViewer" | "reviewState">[]): string[] {
  const opinions = reviews.filter(
    ({ byViewer, reviewState }) => byViewer && reviewState !== "COMMENTED" && reviewState !== "PENDING",
  );
  return opinions
    .slice(opinions.findLastIndex(({ reviewState }) => reviewState !== "CHANGES_REQUESTED") + 1)
    .map(({ id }) => id);
}

/** Says what a review does to the viewer's earlier `requests` that its writer may not expect. `closed` are superseded ids. */
export function warnAboutOwnRequest(
  reporter: Reporter,
  event: ReviewEvent,
  requests: readonly string[],
  threads: readonly Thread[],
  closed: readonly string[] = [],
): void {
  const last = requests.at(-1);
  if (last === undefined || event === "REQUEST_CHANGES") return;
  if (event === "COMMENT" && !closed.includes(last)) {
    const message = "Your earlier request for changes still stands, and blocks the merge. An approval lifts it.";
    reporter.warn("notice", message);
    return;
  }
  if (event === "COMMENT" && requests.some((id) => !closed.includes(id))) {
    const message =
      "GitHub goes by your latest verdict, so withdrawing this request for changes lifts your earlier one too.";
    reporter.warn("notice", message);
  }
  const unanswered = threads.filter(
    ({ id, resolved, posts }) =>
      requests.includes(posts[0].reviewId ?? "") && !resolved && !closed.includes(id) && awaits(posts) === "others",
  );
  if (unanswered.length === 0) return;
  const message = `This lifts your request for changes, which has ${plural(unanswered.length, "thread")} with no answer.`;
  reporter.warn("notice", message);
}
