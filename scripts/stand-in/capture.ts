import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Pull, Repository, Review, Thread } from "./model";

// biome-ignore lint/suspicious/noExplicitAny: captures come in several loose shapes
type Json = Record<string, any>;

/**
 * Loads a pull request saved from GitHub. The folder may hold REST's `comments.json`, `reviews.json`,
 * `issue-comments.json`, `files.json` and `pr.diff`, `gh pr view --json` as `pr-view.json`, or a backup's `pull.json`.
 */
export function loadCapture(repository: Repository, folder: string) {
  const text = (name: string) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : undefined;
  const json = (name: string) => JSON.parse(text(name) ?? "null");
  const [view, backup] = [json("pr-view.json"), json("pull.json")];
  const events = (kind: string) => backup?.events.filter((event: Json) => event.event === kind);
  const inline: Json[] = json("comments.json") ?? backup?.comments ?? [];
  const reviews: Json[] = json("reviews.json") ?? events("reviewed") ?? view?.reviews ?? [];
  const conversation: Json[] = json("issue-comments.json") ?? events("commented") ?? view?.comments ?? [];

  const latest = inline.toSorted((a, b) => a.created_at.localeCompare(b.created_at)).at(-1);
  const head = backup?.pull.head.sha ?? latest?.commit_id ?? "0".repeat(40);
  const pull = repository.pull({
    head,
    author: backup?.pull.user?.login ?? "author",
    fixedFiles: json("files.json") ?? filesOfDiff(text("pr.diff") ?? ""),
  });
  addReviews(pull, reviews, inline);
  for (const comment of conversation) pull.comment(said(comment));
  return pull;
}

function addReviews(pull: Pull, reviews: Json[], inline: Json[]) {
  const byNumber = new Map<number, Review>();
  for (const review of reviews) {
    const added = pull.review({
      ...said(review),
      state: review.state.toUpperCase(),
      commit: review.commit_id ?? review.commit?.oid,
    });
    byNumber.set(added.number, added);
  }
  const threads = new Map<number, Thread>();
  for (const comment of inline.toSorted((a, b) => a.id - b.id)) {
    const number = comment.pull_request_review_id;
    const { author, createdAt } = said(comment);
    if (number && !byNumber.has(number))
      byNumber.set(number, pull.review({ number, author, createdAt, commit: comment.original_commit_id }));
    const post = { ...said(comment), review: byNumber.get(number) ?? null };
    const thread = threads.get(comment.in_reply_to_id);
    if (thread) pull.reply(thread, post);
    threads.set(comment.id, thread ?? pull.thread({ ...post, ...placeOf(comment) }));
  }
}

function said(post: Json) {
  const login = (post.user ?? post.author ?? post.actor)?.login ?? null;
  const id = post.node_id ?? (typeof post.id === "string" ? post.id : undefined);
  return {
    id,
    number: typeof post.id === "number" ? post.id : numberInNodeId(id),
    // REST has another name for Copilot on inline comments.
    author: login === "Copilot" ? "copilot-pull-request-reviewer[bot]" : login,
    association: post.author_association ?? post.authorAssociation,
    body: post.body ?? "",
    createdAt: post.submitted_at ?? post.submittedAt ?? post.created_at ?? post.createdAt ?? "2020-01-01T00:00:00Z",
    updatedAt: post.updated_at ?? undefined,
  };
}

/** `gh pr view` gives only node ids, while REST comments name their review by number. The id ends in it, packed. */
function numberInNodeId(id = "") {
  const bytes = Buffer.from(id.slice(id.indexOf("_") + 1), "base64url");
  return bytes.at(-5) === 0xce ? bytes.readUInt32BE(bytes.length - 4) : undefined;
}

function placeOf(comment: Json) {
  const common = { path: comment.path, diffHunk: comment.diff_hunk ?? "" };
  if (comment.subject_type === "file") return common;
  return {
    ...common,
    side: comment.side ?? "RIGHT",
    startSide: comment.start_side ?? undefined,
    line: comment.line ?? undefined,
    startLine: comment.start_line ?? undefined,
    originalLine: comment.original_line ?? undefined,
    originalStartLine: comment.original_start_line ?? undefined,
    isOutdated: !comment.line,
  };
}

function filesOfDiff(diff: string) {
  return diff
    .split(/^diff --git /m)
    .slice(1)
    .map((part) => {
      const patch = part.includes("\n@@") ? part.slice(part.indexOf("\n@@") + 1).replace(/\n$/, "") : undefined;
      const status = /^new file/m.test(part) ? "added" : /^deleted file/m.test(part) ? "removed" : "modified";
      return {
        filename: / b\/(.*)/.exec(part)?.[1] ?? "",
        status,
        patch,
        changes: patch?.match(/^[+-]/gm)?.length ?? 0,
      };
    });
}
