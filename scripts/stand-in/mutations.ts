import { notAccessible, Refusal, unknownNode, unprocessable } from "./errors";
import {
  type Comment,
  type IssueComment,
  type Place,
  type Pull,
  type Review,
  type Thread,
  TOO_LARGE,
  type World,
} from "./model";
import { commentObject, issueCommentObject, reviewObject, threadObject } from "./objects";

type NewThread = Place & { body: string; subjectType?: string };

interface Input extends NewThread {
  id: string;
  pullRequestId: string;
  pullRequestReviewId: string;
  pullRequestReviewThreadId: string;
  pullRequestReviewCommentId: string;
  threadId: string;
  subjectId: string;
  commitOID?: string;
  event?: "COMMENT" | "APPROVE" | "REQUEST_CHANGES";
  threads?: NewThread[];
  resolutionReason?: string;
  expectedHeadOid: string;
  content: string;
  union?: boolean;
  userLogins?: string[];
  botLogins?: string[];
  teamSlugs?: string[];
  userIds?: string[];
  teamIds?: string[];
  fileChanges: { additions: { path: string; contents: string }[] };
}

const COPILOT = "copilot-pull-request-reviewer[bot]";
const STATES = { COMMENT: "COMMENTED", APPROVE: "APPROVED", REQUEST_CHANGES: "CHANGES_REQUESTED" };
const VERBS = { COMMENT: "comment", APPROVE: "approve", REQUEST_CHANGES: "request changes" };

/** `created` is told of each new comment, and may refuse it. */
export function mutationRoot(world: World, created: () => void) {
  const author = world.viewer;

  function find<T extends { type: string }>(id: string, type: T["type"]) {
    const node = world.nodes.get(id);
    if (node?.type !== type) throw unknownNode(id);
    return node as unknown as T;
  }

  function checked(body: string) {
    if ([...body].length > 65_536) throw unprocessable("Body is too long (maximum is 65536 characters)");
    return body;
  }

  function verdictRefusal(pull: Pull, event: Input["event"], body: string, comments: number) {
    if (event !== "COMMENT" && pull.author === author)
      return `Can not ${event === "APPROVE" ? "approve" : "request changes on"} your own pull request`;
    if (event === "APPROVE" && world.denied.has("approve"))
      return "GitHub Actions is not permitted to approve pull requests.";
    if (event === "APPROVE" || body || comments > 0) return undefined;
    return event === "COMMENT" ? "" : "You need to leave a comment indicating the requested changes.";
  }

  function checkNewReview(pull: Pull, commit: string) {
    if (pull.draftOf()) throw unprocessable("User can only have one pending review per pull request");
    if (!pull.bases.has(commit)) throw unprocessable("The commitOID is not part of the pull request");
  }

  function checkThread(pull: Pull, thread: NewThread, commit: string) {
    const found = pull.locate({ ...thread, line: thread.line ?? 0 }, commit);
    if ("refusal" in found) throw unprocessable(found.refusal);
    checked(thread.body);
  }

  function open(review: Review, place: NewThread, commit: string) {
    const { pull } = review;
    const thread = pull.thread({ ...place, review, commit });
    if (commit !== pull.head) pull.carry(thread, pull.repository.commits.get(commit) ?? {});
    return thread;
  }

  function draft(id: string) {
    const review = find<Review>(id, "PullRequestReview");
    if (review.state !== "PENDING") throw unprocessable("The review is not pending");
    return review;
  }

  function setResolved({ threadId, resolutionReason }: Input, resolvedBy: string | undefined) {
    const thread = find<Thread>(threadId, "PullRequestReviewThread");
    if (world.denied.has("resolve")) throw notAccessible();
    return { thread: threadObject(Object.assign(thread, { resolvedBy, reason: resolutionReason })) };
  }

  function discard(review: Review) {
    review.pull.remove((comment) => comment.review === review);
    review.pull.reviews = review.pull.reviews.filter((each) => each !== review);
    world.nodes.delete(review.id);
  }

  function edit<T extends Review | Comment | IssueComment>(post: T, body: string) {
    return Object.assign(post, { body: checked(body), updatedAt: world.timestamp() });
  }

  function reactable(id: string) {
    const node = world.nodes.get(id);
    if (!node || !("body" in node)) throw unknownNode(id);
    return node;
  }

  function checkReviewer(pull: Pull, name: string) {
    if (name === pull.author) throw unprocessable("Review cannot be requested from pull request author.");
    if (name !== COPILOT && !world.collaborators.has(name) && !world.teams.has(name))
      throw unprocessable("Reviews may only be requested from collaborators.");
  }

  /** Without `union`, the requests that are not named are withdrawn. */
  function request({ pullRequestId, union }: Input, names: string[]) {
    const pull = find<Pull>(pullRequestId, "PullRequest");
    for (const name of names) checkReviewer(pull, name);
    const ignored = world.ignoresCopilotRerequest && pull.reviews.some((review) => review.author === COPILOT);
    pull.requested = [
      ...new Set([...(union ? pull.requested : []), ...names.filter((name) => !ignored || name !== COPILOT)]),
    ];
    return {};
  }

  const mutations: Record<string, (input: Input) => object> = {
    addPullRequestReview({ pullRequestId, commitOID, body = "", threads = [], event }) {
      const pull = find<Pull>(pullRequestId, "PullRequest");
      const commit = commitOID ?? pull.head;
      checkNewReview(pull, commit);
      const refusal = event && verdictRefusal(pull, event, body, threads.length);
      if (refusal !== undefined) throw unprocessable(refusal.replace(/^Can/, "Review Can"));
      for (const thread of threads) checkThread(pull, thread, commit);
      for (let count = 0; count < Math.max(1, threads.length); count++) created();
      const review = pull.review({ author, body: checked(body), commit, state: "PENDING" });
      const made = threads.slice(0, world.beliefs.threadsBeforeTimeout);
      for (const thread of made) open(review, thread, commit);
      if (made.length < threads.length) throw new Error("Something went wrong while executing your query.");
      if (event) review.state = STATES[event];
      return { pullRequestReview: reviewObject(review) };
    },

    addPullRequestReviewThread({ pullRequestId, pullRequestReviewId, subjectType, ...thread }) {
      const pull = pullRequestReviewId ? draft(pullRequestReviewId).pull : find<Pull>(pullRequestId, "PullRequest");
      const review = pull.draftOf() ?? pull.review({ author, state: "PENDING" });
      const place = subjectType === "FILE" ? { path: thread.path } : { ...thread, line: thread.line ?? 0 };
      const commit = world.beliefs.threadLines === "head" ? pull.head : review.commit;
      const found = pull.locate(place, commit);
      if ("refusal" in found && found.refusal === TOO_LARGE) throw unprocessable(TOO_LARGE);
      if ("refusal" in found) return { thread: null };
      created();
      return { thread: threadObject(open(review, { ...place, body: checked(thread.body) }, commit)) };
    },

    addPullRequestReviewThreadReply({ pullRequestReviewThreadId, pullRequestReviewId, body }) {
      const thread = find<Thread>(pullRequestReviewThreadId, "PullRequestReviewThread");
      // A reply joins the viewer's draft without being asked to.
      const review = pullRequestReviewId ? draft(pullRequestReviewId) : thread.pull.draftOf();
      created();
      const comment = commentObject(thread.pull.reply(thread, { author, body: checked(body), review }));
      return { comment: review ? comment : { ...comment, state: world.beliefs.publishedReplyState } };
    },

    submitPullRequestReview({ pullRequestReviewId, event = "COMMENT", body: given }) {
      const review = find<Review>(pullRequestReviewId, "PullRequestReview");
      const body = given ?? (world.beliefs.submitKeepsBody ? review.body : "");
      if (review.state !== "PENDING") throw unprocessable(`Could not ${VERBS[event]} pull request review.`);
      const comments = review.pull.threads
        .flatMap((thread) => thread.comments)
        .filter((comment) => comment.review === review);
      const refusal = verdictRefusal(review.pull, event, body, comments.length);
      if (refusal !== undefined)
        throw unprocessable(refusal && `Could not ${VERBS[event]} for pull request review. ${refusal}`);
      return {
        pullRequestReview: reviewObject(
          Object.assign(review, {
            body: checked(body),
            state: STATES[event],
            createdAt: world.timestamp(),
          }),
        ),
      };
    },

    updatePullRequestReview({ pullRequestReviewId, body }) {
      const review = find<Review>(pullRequestReviewId, "PullRequestReview");
      if (!review.body) throw unprocessable("Could not edit a review with a missing body.");
      return { pullRequestReview: reviewObject(edit(review, body)) };
    },

    deletePullRequestReview({ pullRequestReviewId }) {
      const review = find<Review>(pullRequestReviewId, "PullRequestReview");
      if (review.state !== "PENDING") throw unprocessable("Can not delete a non-pending pull request review");
      discard(review);
      return { pullRequestReview: reviewObject(review) };
    },

    dismissPullRequestReview({ pullRequestReviewId }) {
      const review = find<Review>(pullRequestReviewId, "PullRequestReview");
      if (review.state !== "APPROVED" && review.state !== "CHANGES_REQUESTED")
        throw unprocessable(`Can not dismiss a ${review.state.toLowerCase()} pull request review`);
      return { pullRequestReview: reviewObject(Object.assign(review, { state: "DISMISSED" })) };
    },

    updatePullRequestReviewComment: ({ pullRequestReviewCommentId, body }) => ({
      pullRequestReviewComment: commentObject(
        edit(find<Comment>(pullRequestReviewCommentId, "PullRequestReviewComment"), body),
      ),
    }),

    deletePullRequestReviewComment({ id }) {
      const comment = find<Comment>(id, "PullRequestReviewComment");
      const { pull, review } = comment;
      pull.remove((each) => each === comment);
      // A draft with no body vanishes with its last comment.
      const emptied = !pull.threads.some((thread) => thread.comments.some((each) => each.review === review));
      if (review?.state === "PENDING" && !review.body && emptied) discard(review);
      return {};
    },

    resolveReviewThread: (input) => setResolved(input, author),
    unresolveReviewThread: (input) => setResolved(input, undefined),

    addComment({ subjectId, body }) {
      const pull = find<Pull>(subjectId, "PullRequest");
      created();
      return { commentEdge: { node: issueCommentObject(pull.comment({ author, body: checked(body) })) } };
    },

    createCommitOnBranch({ expectedHeadOid, fileChanges }) {
      const pull = world.repositories.flatMap(({ pulls }) => pulls).find(({ head }) => head === expectedHeadOid);
      if (!pull) throw unprocessable(`Expected branch to point to "${expectedHeadOid}" but it did not.`);
      const added = fileChanges.additions.map(({ path, contents }) => [
        path,
        Buffer.from(contents, "base64").toString(),
      ]);
      return {
        commit: { oid: pull.push({ ...pull.repository.commits.get(pull.head), ...Object.fromEntries(added) }) },
      };
    },

    requestReviews: (input) =>
      request(
        input,
        [...(input.userIds ?? []), ...(input.teamIds ?? [])].map((id) => id.slice("U_".length)),
      ),

    requestReviewsByLogin(input) {
      const { userLogins = [], botLogins = [], teamSlugs = [] } = input;
      const misplaced = [
        ...userLogins.filter((login) => login.endsWith("[bot]")),
        ...botLogins.filter((login) => !login.endsWith("[bot]")),
      ];
      if (misplaced.length > 0) throw new Refusal("NOT_FOUND", `Could not resolve user with login '${misplaced[0]}'.`);
      return request(input, [...userLogins, ...botLogins, ...teamSlugs]);
    },

    addReaction({ subjectId, content }) {
      world.react(reactable(subjectId), author, content);
      return {};
    },

    removeReaction({ subjectId, content }) {
      const subject = reactable(subjectId);
      subject.reactions = subject.reactions?.filter((each) => each.author !== author || each.content !== content);
      return {};
    },

    markFileAsViewed({ pullRequestId, path }) {
      const pull = find<Pull>(pullRequestId, "PullRequest");
      pull.viewedAt.set(path, pull.head);
      return {};
    },

    unmarkFileAsViewed({ pullRequestId, path }) {
      find<Pull>(pullRequestId, "PullRequest").viewedAt.delete(path);
      return {};
    },

    deleteIssueComment({ id }) {
      const { pull } = find<IssueComment>(id, "IssueComment");
      pull.comments = pull.comments.filter((comment) => comment.id !== id);
      world.nodes.delete(id);
      return {};
    },

    updateIssueComment: ({ id, body }) => ({
      issueComment: issueCommentObject(edit(find<IssueComment>(id, "IssueComment"), body)),
    }),
  };
  return Object.fromEntries(
    Object.entries(mutations).map(([name, run]) => [name, ({ input }: { input: Input }) => run(input)]),
  );
}
