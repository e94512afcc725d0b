import { defaultFieldResolver, type GraphQLFieldResolver, getNamedType } from "graphql";
import { rollupObject } from "../checks";
import { connection } from "../connection";
import type { Comment, Pull, Review } from "../model";
import { mutationRoot } from "../mutations";
import { commentObject, queryRoot, reviewObject, threadObject } from "../objects";
import { startedAt } from "./check-routes";
import { changedLines, webUrl } from "./json";
import type { Input } from "./route";

type Fields = Record<string, (source: Input, args: Input) => unknown>;

/** By `Type.field`, or by `field` for every type. */
function fieldsOf(pull: Pull): Fields {
  const { world, repository } = pull;
  const none = () => connection([], {}, String);
  const root = queryRoot(world);
  const comment = ({ id }: Input) => world.nodes.get(id) as Comment;
  const ofThread = (key: string) => (source: Input) => (threadObject(comment(source).thread) as Input)[key];
  const latest = (states: RegExp) => (_: Input, args: Input) => {
    const given = pull.reviews.filter(({ state, author }) => states.test(state) && author !== pull.author);
    return connection(
      [...new Map(given.map((review): [unknown, Review] => [review.author, review])).values()],
      args,
      reviewObject,
    );
  };
  const file = ({ path }: Input) => pull.files().find(({ filename }) => filename === path);
  const message = ({ oid }: Input) => (pull.messages.get(oid) ?? "").split("\n");
  const started = ({ id }: Input) => startedAt(pull, id);
  const thisPull = () => root.node({ id: pull.id });
  const constant = (value: unknown, ...keys: string[]) => Object.fromEntries(keys.map((key) => [key, () => value]));
  return {
    ...constant(
      none(),
      "labels",
      "assignees",
      "projectCards",
      "projectItems",
      "closingIssuesReferences",
      "users",
      "reactors",
      "Repository.issues",
    ),
    ...constant(
      null,
      "User.name",
      "closedAt",
      "mergedBy",
      "mergeCommit",
      "potentialMergeCommit",
      "pushedDate",
      "parent",
      "CheckRun.title",
      "CheckRun.text",
    ),
    ...constant(false, "closed", "merged", "maintainerCanModify", "isPrivate", "isFork", "requiresStrictStatusChecks"),
    ...constant(
      true,
      "hasIssuesEnabled",
      "hasWikiEnabled",
      "mergeCommitAllowed",
      "rebaseMergeAllowed",
      "squashMergeAllowed",
    ),
    ...constant("", "Repository.description"),
    ...constant(`R_${repository.name}`, "Repository.id"),
    ...constant(webUrl(repository), "Repository.url"),
    clientMutationId: () => null,
    edges: ({ nodes }) => nodes().map((node: unknown) => ({ node })),
    bodyText: ({ body }) => body,
    includesCreatedEdit: ({ lastEditedAt }) => Boolean(lastEditedAt),
    "User.id": ({ login }) => `U_${login}`,
    "Bot.id": ({ login }) => `U_${login}[bot]`,
    "Organization.id": ({ login }) => `O_${login}`,
    "Organization.name": ({ login }) => login,
    "Organization.teams": none,
    "SearchResultItemConnection.issueCount": ({ totalCount }) => totalCount,
    "Query.nodes": (_, { ids }) => ids.map((id: string) => root.node({ id })),
    "Repository.assignableUsers": (_, args) => connection([...world.collaborators], args, (login) => ({ login })),
    "Repository.issueOrPullRequest": (source, args) => source.pullRequest(args),
    "PullRequest.additions": () => changedLines(pull, "additions"),
    "PullRequest.deletions": () => changedLines(pull, "deletions"),
    "PullRequest.headRepository": () => root.repository(repository),
    "PullRequest.latestReviews": latest(/^(?!PENDING)/),
    "PullRequest.latestOpinionatedReviews": latest(/APPROVED|CHANGES_REQUESTED/),
    "PullRequest.statusCheckRollup": () => rollupObject(pull, pull.head),
    "PullRequestChangedFile.additions": (source) => file(source)?.additions,
    "PullRequestChangedFile.deletions": (source) => file(source)?.deletions,
    "PullRequestReviewThread.isCollapsed": ({ isResolved }) => isResolved,
    "PullRequestReviewComment.line": ofThread("line"),
    "PullRequestReviewComment.startLine": (source) => comment(source).thread.startLine,
    "PullRequestReviewComment.originalLine": ofThread("originalLine"),
    "PullRequestReviewComment.originalStartLine": ofThread("originalStartLine"),
    "PullRequestReviewComment.outdated": ofThread("isOutdated"),
    "PullRequestReviewComment.subjectType": ofThread("subjectType"),
    "Commit.abbreviatedOid": ({ oid }) => oid.slice(0, 7),
    "Commit.messageHeadline": (source) => message(source)[0],
    "Commit.messageBody": (source) => message(source).slice(2).join("\n"),
    "Commit.authoredDate": ({ committedDate }) => committedDate,
    "Commit.authors": (_, args) =>
      connection([pull.author], args, (login) => ({ name: login, email: "", user: { login } })),
    "CheckRun.startedAt": started,
    "CheckRun.completedAt": (source) => (source.conclusion ? started(source) : null),
    "StatusContext.createdAt": started,
    "RequestReviewsPayload.pullRequest": thisPull,
    "Mutation.updatePullRequest"(_, { input: { title = pull.title, body = pull.body } }) {
      Object.assign(pull, { title, body });
      return { pullRequest: thisPull };
    },
    "Mutation.addPullRequestReviewComment"(_, { input: { inReplyTo, ...input } }) {
      const { thread } = comment({ id: inReplyTo });
      mutationRoot(world, () => {}).addPullRequestReviewThreadReply({
        input: { ...input, pullRequestReviewThreadId: thread.id },
      });
      return { comment: commentObject(thread.comments.at(-1) as Comment) };
    },
  };
}

/** Resolves the fields that the model's objects lack, and tells `unserved` of those that nothing serves. */
export function fieldResolver(pull: Pull, unserved: (name: string) => void): GraphQLFieldResolver<Input, unknown> {
  const fields = fieldsOf(pull);
  return (source, args, context, info) => {
    const { fieldName, parentType, returnType } = info;
    if (fieldName in source) return defaultFieldResolver(source, args, context, info);
    const name = `${parentType.name}.${fieldName}`;
    const resolve = fields[name] ?? fields[fieldName];
    if (resolve) return resolve(source, args);
    unserved(`GraphQL ${name}: ${getNamedType(returnType).name}`);
    return null;
  };
}
