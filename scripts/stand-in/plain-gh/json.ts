import { mergeFields } from "../merging";
import type { Author, Comment, IssueComment, Post, Pull, Repository, Review } from "../model";
import { patchLines } from "../patch";
import { updatedAt } from "../search";

// What the model looks like through REST. The many `*_url` keys of users and repositories are left out.

export const apiUrl = ({ owner, name }: Repository) => `http://api.github.localhost/repos/${owner}/${name}`;
export const webUrl = ({ owner, name }: Repository) => `http://github.localhost/${owner}/${name}`;

export function userJson(login: Author) {
  if (login === null) return null;
  return { login, id: Bun.hash.crc32(login), node_id: `U_${login}`, type: login.endsWith("[bot]") ? "Bot" : "User" };
}

export function repositoryJson(repository: Repository) {
  const { owner, name, defaultBranch } = repository;
  return {
    name,
    full_name: `${owner}/${name}`,
    owner: { login: owner, type: "Organization" },
    html_url: webUrl(repository),
    default_branch: defaultBranch,
    permissions: { admin: false, push: true, pull: true },
  };
}

function postJson(post: Post, fragment: string) {
  return {
    id: post.number,
    node_id: post.id,
    user: userJson(post.author),
    body: post.body,
    author_association: post.association,
    html_url: `${post.pull.url}#${fragment}${post.number}`,
  };
}

const times = ({ createdAt, updatedAt }: Post) => ({ created_at: createdAt, updated_at: updatedAt ?? createdAt });

export const issueCommentJson = (comment: IssueComment) => ({
  ...postJson(comment, "issuecomment-"),
  ...times(comment),
});

export const reviewJson = (review: Review) => ({
  ...postJson(review, "pullrequestreview-"),
  state: review.state,
  commit_id: review.commit,
  submitted_at: review.state === "PENDING" ? undefined : review.createdAt,
});

export function commentJson(comment: Comment) {
  const { thread, pull } = comment;
  const [opener] = thread.comments;
  const position = (commit: string, line?: number) => {
    const patch = pull.files(commit).find(({ filename }) => filename === thread.path)?.patch ?? "";
    return (line && patchLines(patch).find((each) => each[thread.side ?? "RIGHT"] === line)?.at) ?? null;
  };
  return {
    ...postJson(comment, "discussion_r"),
    ...times(comment),
    ...(comment.author?.startsWith("copilot-pull") && { user: { ...userJson(comment.author), login: "Copilot" } }),
    pull_request_review_id: comment.review?.number ?? null,
    in_reply_to_id: opener === comment ? undefined : opener.number,
    diff_hunk: thread.diffHunk,
    path: thread.path,
    commit_id: thread.isOutdated ? opener.commit : pull.head,
    original_commit_id: opener.commit,
    start_line: thread.startLine ?? null,
    original_start_line: thread.originalStartLine ?? null,
    start_side: thread.startSide ?? null,
    line: thread.line ?? null,
    original_line: thread.originalLine ?? null,
    side: thread.side,
    position: position(pull.head, thread.line),
    original_position: position(opener.commit, thread.originalLine),
    subject_type: thread.onFile ? "file" : "line",
  };
}

export const changedLines = (pull: Pull, kind: "additions" | "deletions") =>
  pull.files().reduce((sum, file) => sum + (file[kind] ?? 0), 0);

export function pullJson(pull: Pull) {
  const { repository } = pull;
  const end = (ref: string, sha: string) => ({
    label: `${repository.owner}:${ref}`,
    ref,
    sha,
    repo: repositoryJson(repository),
  });
  return {
    node_id: pull.id,
    number: pull.number,
    html_url: pull.url,
    state: pull.state === "OPEN" ? "open" : "closed",
    title: pull.title,
    body: pull.body,
    user: userJson(pull.author),
    draft: pull.isDraft,
    merged: pull.state === "MERGED",
    mergeable: pull.mergeable === "UNKNOWN" ? null : pull.mergeable === "MERGEABLE",
    mergeable_state: mergeFields(pull, Object).mergeStateStatus().toLowerCase(),
    created_at: pull.createdAt,
    updated_at: updatedAt(pull),
    head: end(pull.branch, pull.head),
    base: end(pull.baseBranch, pull.base),
    labels: [],
    requested_reviewers: pull.requested.map(userJson),
    comments: pull.comments.length,
    review_comments: pull.threads.flatMap(({ comments }) => comments).length,
    commits: pull.commits.length,
    additions: changedLines(pull, "additions"),
    deletions: changedLines(pull, "deletions"),
    changed_files: pull.files().length,
  };
}

export function commitJson(pull: Pull, sha: string) {
  const author = { name: pull.author, date: pull.committedAt.get(sha) ?? pull.createdAt };
  const commit = { message: pull.messages.get(sha) ?? "Change", author, committer: author };
  return { sha, commit, author: userJson(pull.author) };
}

export function diffText(pull: Pull) {
  return pull
    .files()
    .map(({ filename, status, patch }) => {
      const mode = { added: "new file mode 100644\n", removed: "deleted file mode 100644\n" }[status] ?? "";
      const before = status === "added" ? "/dev/null" : `a/${filename}`;
      const after = status === "removed" ? "/dev/null" : `b/${filename}`;
      return `diff --git a/${filename} b/${filename}\n${mode}--- ${before}\n+++ ${after}\n${patch}\n`;
    })
    .join("");
}

/** Requests are not counted: no task comes near the limit. */
export function rateLimitJson(now: number) {
  const rate = { limit: 5000, used: 0, remaining: 5000, reset: Math.floor(now / 1000) + 3600 };
  return { resources: { core: rate, graphql: rate }, rate };
}
