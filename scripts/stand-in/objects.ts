import { allChecks, checkObject, rollupObject, suitesObject } from "./checks";
import { connection, type PageArguments } from "./connection";
import { notAccessible, Refusal, unknownNode } from "./errors";
import { baseRefObject, mergeFields, reviewDecision } from "./merging";
import type {
  Author,
  Check,
  Comment,
  IssueComment,
  Post,
  Pull,
  Reaction,
  Repository,
  Review,
  Thread,
  World,
} from "./model";
import { searchPage, updatedAt } from "./search";

// What the model looks like through GraphQL, quirks included. graphql-js calls the functions with their arguments.

const isPending = (comment: Comment) => comment.review?.state === "PENDING";

/** Nobody sees another person's draft. */
export function visible(post: Review | Comment) {
  const pending = post.type === "PullRequestReview" ? post.state === "PENDING" : isPending(post);
  return !pending || post.author === post.pull.world.viewer;
}

function actor(login: Author) {
  return login && { __typename: login.endsWith("[bot]") ? "Bot" : "User", login: login.replace("[bot]", "") };
}

const CONTENTS = ["THUMBS_UP", "THUMBS_DOWN", "LAUGH", "HOORAY", "CONFUSED", "HEART", "ROCKET", "EYES"];

/** A reaction's `user` is typed `User`, so a bot keeps its `[bot]` there. */
function reactionFields({ reactions = [] }: { reactions?: Reaction[] }, viewer: string) {
  return {
    reactions: (page: PageArguments) =>
      connection(reactions, page, (reaction) => ({ ...reaction, user: { login: reaction.author } })),
    reactionGroups: () =>
      CONTENTS.map((content) => ({
        content,
        viewerHasReacted: reactions.some((each) => each.content === content && each.author === viewer),
      })),
  };
}

function postFields(post: Post, fragment: string) {
  return {
    id: post.id,
    databaseId: post.number,
    fullDatabaseId: String(post.number),
    author: actor(post.author),
    authorAssociation: post.association,
    viewerDidAuthor: post.author === post.pull.world.viewer,
    body: post.body,
    createdAt: post.createdAt,
    updatedAt: post.updatedAt ?? post.createdAt,
    lastEditedAt: post.updatedAt,
    isMinimized: post.isMinimized ?? false,
    minimizedReason: post.isMinimized ? "outdated" : null,
    url: `${post.pull.url}#${fragment}${post.number}`,
    ...reactionFields(post, post.pull.world.viewer),
    pullRequest: () => pullObject(post.pull),
    repository: () => repositoryObject(post.pull.repository),
  };
}

export function reviewObject(review: Review) {
  const { collaborators, privateMembers } = review.pull.world;
  const comments = () =>
    review.pull.threads.flatMap((thread) => thread.comments).filter((comment) => comment.review === review);
  return {
    __typename: review.type,
    ...postFields(review, "pullrequestreview-"),
    state: review.state,
    authorCanPushToRepository: [collaborators, privateMembers].some((logins) => logins.has(review.author ?? "")),
    submittedAt: review.state === "PENDING" ? null : review.createdAt,
    commit: () => commitObject(review.pull, review.commit),
    comments: (page: PageArguments) => connection(comments(), page, commentObject),
  };
}

export function commentObject(comment: Comment): object {
  const { thread, review, pull } = comment;
  const [opener] = thread.comments;
  return {
    __typename: comment.type,
    ...postFields(comment, "discussion_r"),
    state: isPending(comment) ? "PENDING" : "SUBMITTED",
    publishedAt: isPending(comment) ? null : comment.createdAt,
    path: thread.path,
    diffHunk: thread.diffHunk,
    copilotCodeReviewSeverity: comment.copilotSeverity,
    commit: () => commitObject(pull, thread.isOutdated ? comment.commit : pull.head),
    originalCommit: () => commitObject(pull, opener.commit),
    replyTo: () => (opener === comment ? null : commentObject(opener)),
    pullRequestReview: () => review && reviewObject(review),
  };
}

export function issueCommentObject(comment: IssueComment) {
  return { __typename: comment.type, ...postFields(comment, "issuecomment-") };
}

export function threadObject(thread: Thread) {
  const { pull, onFile, line, resolvedBy } = thread;
  const mayResolve = pull.world.collaborators.has(pull.world.viewer) || pull.author === pull.world.viewer;
  return {
    __typename: thread.type,
    id: thread.id,
    path: thread.path,
    subjectType: onFile ? "FILE" : "LINE",
    diffSide: thread.side,
    startDiffSide: thread.startSide,
    line: onFile ? 1 : line,
    // A single line has a start too, which may lag behind it. A start on the left may be in the right side's numbers.
    startLine:
      thread.startSide === "LEFT" && thread.side === "RIGHT"
        ? line
        : (thread.startLine ?? (line && thread.originalLine)),
    originalLine: onFile ? 1 : thread.originalLine,
    originalStartLine: thread.originalStartLine,
    isOutdated: thread.isOutdated,
    isResolved: resolvedBy !== undefined,
    resolvedBy: resolvedBy && { login: resolvedBy },
    viewerCanReply: true,
    viewerCanResolve: mayResolve && !resolvedBy,
    viewerCanUnresolve: mayResolve && Boolean(resolvedBy),
    comments: (page: PageArguments) => connection(thread.comments.filter(visible), page, commentObject),
    pullRequest: () => pullObject(pull),
    repository: () => repositoryObject(pull.repository),
  };
}

function commitObject(pull: Pull, oid: string): object {
  return {
    __typename: "Commit",
    oid,
    message: pull.messages.get(oid) ?? "Change",
    committedDate: pull.committedAt.get(oid) ?? "2020-01-01T00:00:00Z",
    statusCheckRollup: () => rollupObject(pull, oid),
    checkSuites: (page: PageArguments) => suitesObject(pull, oid, page),
    parents: (page: PageArguments) =>
      connection(pull.repository.parents.get(oid) ?? [], page, (parent) => commitObject(pull, parent)),
  };
}

function requestObject(name: string) {
  return { requestedReviewer: name.includes("/") ? { __typename: "Team", combinedSlug: name } : actor(name) };
}

/** A mark is dismissed by a push that changes its file. */
function viewedState({ viewedAt, repository, head }: Pull, path: string) {
  const marked = viewedAt.get(path);
  if (marked === undefined) return "UNVIEWED";
  return repository.commits.get(marked)?.[path] === repository.commits.get(head)?.[path] ? "VIEWED" : "DISMISSED";
}

function pullObject(pull: Pull): object {
  const commit = (oid: string) => commitObject(pull, oid);
  return {
    __typename: pull.type,
    id: pull.id,
    number: pull.number,
    url: pull.url,
    state: pull.state,
    title: pull.title,
    body: pull.body,
    author: actor(pull.author),
    authorAssociation: pull.world.associationOf(pull.author),
    viewerDidAuthor: pull.author === pull.world.viewer,
    headRefName: pull.branch,
    headRefOid: pull.lag?.of === "head" ? pull.lag.commits.at(-1) : pull.head,
    headRef: () =>
      pull.world.denied.has("contents") ? notAccessible() : { name: pull.branch, target: commit(pull.head) },
    createdAt: pull.createdAt,
    mergedAt: pull.mergedAt,
    baseRefName: pull.baseBranch,
    isCrossRepository: pull.headOwner !== pull.repository.owner,
    baseRefOid: pull.base,
    headRepositoryOwner: actor(pull.headOwner),
    milestone: pull.milestone && { title: pull.milestone },
    reviewDecision: () => reviewDecision(pull),
    isDraft: pull.isDraft,
    updatedAt: () => updatedAt(pull),
    ...mergeFields(pull, commit),
    baseRef: () => baseRefObject(pull, commit, pullObject),
    reviewRequests: (page: PageArguments) => connection(pull.requested, page, requestObject),
    ...reactionFields(pull, pull.world.viewer),
    changedFiles: () => pull.files().length,
    files: (page: PageArguments) =>
      connection(pull.files(), page, ({ filename: path, status }) => ({
        path,
        changeType: status === "removed" ? "DELETED" : status.toUpperCase(),
        viewerViewedState: viewedState(pull, path),
      })),
    repository: () => repositoryObject(pull.repository),
    reviews: ({ states, ...page }: PageArguments & { states?: string[] }) =>
      connection(
        pull.reviews.filter((review) => visible(review) && (states?.includes(review.state) ?? true)),
        page,
        reviewObject,
      ),
    reviewThreads: (page: PageArguments) =>
      connection(
        pull.threads.filter((thread) => thread.comments.some(visible)),
        page,
        threadObject,
      ),
    comments: ({ orderBy, ...page }: PageArguments & { orderBy?: { direction: string } }) => {
      const edited = (comment: Post) => comment.updatedAt ?? comment.createdAt;
      const ordered = orderBy ? pull.comments.toSorted((a, b) => edited(a).localeCompare(edited(b))) : pull.comments;
      return connection(orderBy?.direction === "DESC" ? ordered.toReversed() : ordered, page, issueCommentObject);
    },
    commits: (page: PageArguments) => connection((pull.lag ?? pull).commits, page, (oid) => ({ commit: commit(oid) })),
  };
}

function repositoryObject(repository: Repository): object {
  const { world, owner, name, pulls } = repository;
  return {
    name,
    nameWithOwner: `${owner}/${name}`,
    owner: { __typename: "Organization", login: owner },
    defaultBranchRef: { name: repository.defaultBranch },
    viewerPermission: world.admins.has(world.viewer)
      ? "ADMIN"
      : world.collaborators.has(world.viewer)
        ? "WRITE"
        : "READ",
    milestones: { totalCount: repository.openMilestones },
    pullRequest({ number }: { number: number }) {
      const pull = pulls.find((each) => each.number === number);
      return pull
        ? pullObject(pull)
        : new Refusal("NOT_FOUND", `Could not resolve to a PullRequest with the number of ${number}.`);
    },
    pullRequests({
      headRefName,
      baseRefName,
      states,
      orderBy,
      ...page
    }: PageArguments & {
      headRefName?: string;
      baseRefName?: string;
      states?: string[];
      orderBy?: { direction: string };
    }) {
      const matching = pulls.filter(
        ({ branch, baseBranch, state }) =>
          branch === (headRefName ?? branch) &&
          baseBranch === (baseRefName ?? baseBranch) &&
          (states?.includes(state) ?? true),
      );
      return connection(orderBy?.direction === "DESC" ? matching.toReversed() : matching, page, pullObject);
    },
    ref({ qualifiedName }: { qualifiedName: string }) {
      const branch = qualifiedName.replace(/^refs\/heads\//, "");
      const ofPulls = pulls
        .filter((pull) => pull.state === "OPEN" && pull.headOwner === owner)
        .map((pull) => pull.branch);
      return [repository.defaultBranch, ...repository.branches, ...ofPulls].includes(branch) ? { name: branch } : null;
    },
    object({ expression }: { expression: string }) {
      if (world.denied.has("contents")) return notAccessible();
      if (!expression.includes(":")) return commitByName(repository, expression);
      const [, revision, path] = /^([^:]*):(.*)$/s.exec(expression) ?? [];
      const commit = [...repository.commits].find(([oid]) => oid.startsWith(revision))?.[1];
      const files = (revision === "HEAD" ? repository.files : commit) ?? {};
      const text = files[path];
      return text === undefined
        ? treeObject(Object.keys(files), path)
        : { __typename: "Blob", text: text.includes("\0") ? null : text, isTruncated: false };
    },
  };
}

function commitByName({ commits, pulls }: Repository, name: string) {
  const oid = [...commits.keys()].find((each) => each.startsWith(name));
  if (!oid) return null;
  const associated = pulls.filter((pull) => pull.state !== "CLOSED" && pull.commits.includes(oid));
  return {
    __typename: "Commit",
    oid,
    associatedPullRequests: ({ orderBy, ...page }: PageArguments & { orderBy?: { direction: string } }) =>
      connection(orderBy?.direction === "DESC" ? associated.toReversed() : associated, page, pullObject),
  };
}

/** Null when no file is below `directory`. The top one is "". */
function treeObject(paths: string[], directory: string) {
  const prefix = directory && `${directory}/`;
  const below = paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length).split("/"));
  const types = new Map(below.map(([name, ...rest]) => [name, rest.length > 0 ? "tree" : "blob"]));
  return types.size > 0 ? { __typename: "Tree", entries: [...types].map(([name, type]) => ({ name, type })) } : null;
}

const OBJECTS = {
  PullRequest: pullObject,
  PullRequestReview: reviewObject,
  PullRequestReviewComment: commentObject,
  PullRequestReviewThread: threadObject,
  IssueComment: issueCommentObject,
};

export function queryRoot(world: World) {
  return {
    viewer: () => ({ login: world.viewer }),
    rateLimit: () => ({ limit: 5000, remaining: 4999, resetAt: new Date(world.now() + 3_600_000).toISOString() }),
    repository({ owner, name }: { owner: string; name: string }) {
      if (world.denied.has("saml"))
        return new Refusal("FORBIDDEN", "Resource protected by organization SAML enforcement.", { saml_failure: true });
      const repository = world.findRepository(owner, name);
      return repository
        ? repositoryObject(repository)
        : new Refusal("NOT_FOUND", `Could not resolve to a Repository with the name '${owner}/${name}'.`);
    },
    node({ id }: { id: string }) {
      const node = world.nodes.get(id);
      if (!node) return unknownNode(id);
      if (node.type !== "CheckRun" && node.type !== "StatusContext") return OBJECTS[node.type](node as never);
      const pulls = world.repositories.flatMap((repository) => repository.pulls);
      const holder =
        pulls.find(({ checks }) => checks.includes(node as Check)) ??
        pulls.find(({ repository }) => allChecks(repository).includes(node as Check));
      return checkObject(holder as Pull, node as Check);
    },
    search: (args: never, _: unknown, info: never) => searchPage(world, args, info, pullObject),
    user: ({ login }: { login: string }) => ({ id: `U_${login}`, login }),
    organization: ({ login }: { login: string }) => ({
      team: ({ slug }: { slug: string }) => (world.teams.has(`${login}/${slug}`) ? { id: `T_${login}/${slug}` } : null),
    }),
  };
}
