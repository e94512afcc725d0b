import { Refusal, unprocessable } from "../errors";
import type { Comment, IssueComment, Pull, Review } from "../model";
import { mutationRoot } from "../mutations";
import { visible } from "../objects";
import { patchLines } from "../patch";
import { commentJson, commitJson, diffText, issueCommentJson, pullJson, reviewJson, userJson } from "./json";
import { type Input, ok, page, type Routes } from "./route";

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal("NOT_FOUND", "Not Found");
  return value;
}

function required(input: Input, ...keys: string[]) {
  const missing = keys.find((key) => !input[key]);
  if (missing) throw unprocessable(`Invalid request.\n\n"${missing}" wasn't supplied.`);
  return input;
}

function newThread(pull: Pull, input: Input, commit = pull.head) {
  const { path, body, line, side, start_line, start_side, position } = required(input, "path", "body");
  const notInteger = ["line", "start_line", "position"].find((key) => typeof input[key] === "string");
  if (notInteger)
    throw unprocessable(
      `Invalid request.\n\nFor 'properties/${notInteger}', "${input[notInteger]}" is not an integer.`,
    );
  if (start_line >= line && (start_side ?? side) === side)
    throw unprocessable("pull_request_review_thread.start_line must precede the end line.");
  if (position === undefined)
    return { path, body, line, side, startLine: start_line ?? undefined, startSide: start_side ?? side };
  const patch = pull.files(commit).find(({ filename }) => filename === path)?.patch ?? "";
  const row = patchLines(patch).find(({ at }) => at === position);
  return { path, body, line: row?.RIGHT ?? row?.LEFT, side: row?.RIGHT ? "RIGHT" : "LEFT" };
}

/** Lists are oldest first, unless `sort` and `direction` say otherwise. */
function listed<T extends { created_at: string; updated_at: string }>(url: URL, posts: T[], sortable = false) {
  const since = posts.filter((post) => post.updated_at >= (url.searchParams.get("since") ?? ""));
  return page(url, sortable && url.searchParams.get("direction") === "desc" ? since.toReversed() : since);
}

/** A pull request, its reviews and its comments. Writes go through the mutations, so both APIs keep the same rules. */
export function reviewRoutes(pull: Pull): Routes {
  const { world, number } = pull;
  const mutations = mutationRoot(world, () => {});
  const mutate = (name: string, input: Input) =>
    mutations[name]({ input: { pullRequestId: pull.id, ...input } as never });
  const comments = () =>
    pull.threads
      .flatMap((thread) => thread.comments)
      .filter(visible)
      .sort((a, b) => a.number - b.number);
  const published = () => comments().filter(({ review }) => review?.state !== "PENDING");
  const numbered = <T extends { number: number }>(posts: T[], id: string) =>
    found(posts.find((post) => post.number === Number(id)));
  const newest = () => ok(commentJson(comments().at(-1) as Comment), 201);

  function refuseBesideDraft() {
    if (pull.draftOf()) throw unprocessable("user_id can only have one pending review per pull request");
  }

  function reply(id: string, input: Input) {
    const { thread } = numbered(comments(), id);
    refuseBesideDraft();
    mutate("addPullRequestReviewThreadReply", { pullRequestReviewThreadId: thread.id, ...required(input, "body") });
    return newest();
  }

  function comment(input: Input) {
    const { commit_id: commitOID, path, body } = required(input, "body", "commit_id", "path");
    refuseBesideDraft();
    if (input.subject_type !== "file")
      mutate("addPullRequestReview", { commitOID, event: "COMMENT", threads: [newThread(pull, input, commitOID)] });
    else if ("refusal" in pull.locate({ path })) throw unprocessable("Path could not be resolved");
    else pull.thread({ author: world.viewer, path, body });
    return newest();
  }

  function changeReview(mutation: string, id: string, input: Input) {
    const review = numbered(pull.reviews.filter(visible), id);
    mutate(mutation, { ...input, pullRequestReviewId: review.id });
    return ok(reviewJson(review));
  }

  function react(subject: Comment | IssueComment, content: string) {
    world.react(subject, world.viewer, { "+1": "THUMBS_UP", "-1": "THUMBS_DOWN" }[content] ?? content.toUpperCase());
    return ok({ content, user: userJson(world.viewer) }, 201);
  }

  return {
    "GET pulls": ({ url }) => page(url, [pullJson(pull)]),
    [`GET pulls/${number}`]: ({ accept }) => ok(/diff|patch/.test(accept) ? diffText(pull) : pullJson(pull)),
    [`PATCH pulls/${number}`]: ({ input: { title = pull.title, body = pull.body } }) =>
      ok(pullJson(Object.assign(pull, { title, body }))),
    [`GET pulls/${number}/commits`]: ({ url }) =>
      page(
        url,
        pull.commits.map((sha) => commitJson(pull, sha)),
      ),
    [`GET pulls/${number}/requested_reviewers`]: () => ok({ users: pull.requested.map(userJson), teams: [] }),
    [`POST pulls/${number}/requested_reviewers`]({ input: { reviewers = [] } }) {
      mutate("requestReviews", { union: true, userIds: reviewers.map((login: string) => `U_${login}`) });
      return ok(pullJson(pull), 201);
    },

    [`GET pulls/${number}/reviews`]: ({ url }) => page(url, pull.reviews.filter(visible).map(reviewJson)),
    [`POST pulls/${number}/reviews`]({ input: { commit_id: commitOID, body, event, comments = [] } }) {
      if (event && !["COMMENT", "APPROVE", "REQUEST_CHANGES"].includes(event))
        throw unprocessable("Variable $event of type PullRequestReviewEvent was provided invalid value");
      const threads = comments.map((each: Input) => newThread(pull, each, commitOID));
      mutate("addPullRequestReview", { commitOID, body, event, threads });
      return ok(reviewJson(pull.reviews.at(-1) as Review));
    },
    [`GET pulls/${number}/reviews/(\\d+)`]: ({ parts: [id] }) =>
      ok(reviewJson(numbered(pull.reviews.filter(visible), id))),
    [`PUT pulls/${number}/reviews/(\\d+)`]: ({ parts: [id], input }) =>
      changeReview("updatePullRequestReview", id, input),
    [`DELETE pulls/${number}/reviews/(\\d+)`]: ({ parts: [id] }) => changeReview("deletePullRequestReview", id, {}),
    [`POST pulls/${number}/reviews/(\\d+)/events`]: ({ parts: [id], input }) =>
      changeReview("submitPullRequestReview", id, required(input, "event")),
    [`PUT pulls/${number}/reviews/(\\d+)/dismissals`]: ({ parts: [id] }) =>
      changeReview("dismissPullRequestReview", id, {}),
    [`GET pulls/${number}/reviews/(\\d+)/comments`]: ({ url, parts: [id] }) =>
      page(
        url,
        comments()
          .filter(({ review }) => review?.number === Number(id))
          .map(commentJson),
      ),

    [`GET pulls/(?:${number}/)?comments`]: ({ url }) =>
      listed(url, published().map(commentJson), url.searchParams.has("sort")),
    [`POST pulls/${number}/comments`]: ({ input }) =>
      input.in_reply_to ? reply(input.in_reply_to, input) : comment(input),
    [`POST pulls/${number}/comments/(\\d+)/replies`]: ({ parts: [id], input }) => reply(id, input),
    "GET pulls/comments/(\\d+)": ({ parts: [id] }) => ok(commentJson(numbered(comments(), id))),
    "PATCH pulls/comments/(\\d+)"({ parts: [id], input }) {
      const post = numbered(comments(), id);
      mutate("updatePullRequestReviewComment", { pullRequestReviewCommentId: post.id, ...required(input, "body") });
      return ok(commentJson(post));
    },
    "DELETE pulls/comments/(\\d+)"({ parts: [id] }) {
      mutate("deletePullRequestReviewComment", { id: numbered(comments(), id).id });
      return ok("", 204);
    },

    [`GET issues/${number}`]: () => ok(pullJson(pull)),
    [`GET issues/${number}/reactions`]: () => ok([]),
    [`GET issues/${number}/timeline`]({ url }) {
      const events = [
        ...pull.commits
          .map((sha) => commitJson(pull, sha))
          .map(({ sha, commit }) => ({ event: "committed", sha, ...commit, at: commit.author.date })),
        ...pull.comments.map((post) => ({
          event: "commented",
          actor: userJson(post.author),
          ...issueCommentJson(post),
          at: post.createdAt,
        })),
        ...pull.reviews.filter(visible).map((post) => ({ event: "reviewed", ...reviewJson(post), at: post.createdAt })),
      ];
      return page(
        url,
        events.sort((a, b) => a.at.localeCompare(b.at)).map(({ at, ...event }) => event),
      );
    },
    [`GET issues/(?:${number}/)?comments`]: ({ url }) => listed(url, pull.comments.map(issueCommentJson)),
    [`POST issues/${number}/comments`]({ input }) {
      mutate("addComment", { subjectId: pull.id, ...required(input, "body") });
      return ok(issueCommentJson(pull.comments.at(-1) as IssueComment), 201);
    },
    "GET issues/comments/(\\d+)": ({ parts: [id] }) => ok(issueCommentJson(numbered(pull.comments, id))),
    "PATCH issues/comments/(\\d+)"({ parts: [id], input }) {
      const post = numbered(pull.comments, id);
      mutate("updateIssueComment", { id: post.id, ...required(input, "body") });
      return ok(issueCommentJson(post));
    },
    "DELETE issues/comments/(\\d+)"({ parts: [id] }) {
      mutate("deleteIssueComment", { id: numbered(pull.comments, id).id });
      return ok("", 204);
    },
    "GET (?:issues|pulls)/comments/(\\d+)/reactions": ({ parts: [id], url }) =>
      page(
        url,
        (numbered([...comments(), ...pull.comments], id).reactions ?? []).map(({ author, content }) => ({
          content: { THUMBS_UP: "+1", THUMBS_DOWN: "-1" }[content] ?? content.toLowerCase(),
          user: userJson(author),
        })),
      ),
    "POST (?:issues|pulls)/comments/(\\d+)/reactions": ({ parts: [id], input }) =>
      react(numbered([...comments(), ...pull.comments], id), required(input, "content").content),
  };
}
