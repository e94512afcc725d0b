import { hasCode, PrrError } from "../base/errors";
import type { GitHub } from "../github/client";
import {
  DeleteComment,
  DeleteReview,
  DeleteReviewComment,
  NodeHome,
  UpdateReview,
  UpdateReviewComment,
} from "../github/generated/selections";
import type { Mutation } from "../github/selection";
import { writeOne } from "../github/write";
import type { Post } from "../pull/post";
import { updateComment } from "./conversation";

/** The old `body`, where it was read, lets it warn of a marker that is lost. */
export async function editPost(
  github: GitHub,
  { id, kind, body: old = "" }: Pick<Post, "id" | "kind"> & { body?: string },
  body: string,
): Promise<void> {
  if (kind === "review") await editReview(github, id, body);
  else if (kind === "comment") await updateComment({ github }, id, body);
  else await editComment(github, id, body);
  if (old.includes("<!-- prr:") && !body.includes("<!-- prr:"))
    github.reporter.warn(
      "notice",
      "The old text had a hidden `prr:` marker, by which a rerun knew it. A rerun may post it again.",
    );
}

export function checkDeletable({ kind }: Pick<Post, "kind">): void {
  if (kind !== "review") return;
  const hint = "Change its text with `gh prr comments edit`. A draft is deleted by `gh prr review discard`.";
  throw new PrrError("usage", "That is a review, and GitHub cannot delete one that was submitted.", hint);
}

export function deletePost(github: GitHub, { id, kind }: Pick<Post, "id" | "kind">): Promise<void> {
  return kind === "comment" ? remove(github, DeleteComment, { input: { id } }, id) : deleteComment(github, id);
}

export async function editReview(github: GitHub, id: string, body: string): Promise<void> {
  try {
    await writeOne(
      github,
      { mutation: UpdateReview, readBack: "harmless", result: () => true },
      { input: { pullRequestReviewId: id, body } },
    );
  } catch (error) {
    // A draft that was opened without a body cannot gain one: https://github.com/Patras3/second-chair-sandbox/pull/1
    if (!hasCode(error, "github_error") || !error.message.includes("missing body")) throw error;
    throw error.with(
      {},
      "GitHub cannot add a body to a review that has none. For a draft, pass it to `gh prr review submit --body`.",
    );
  }
}

async function editComment(github: GitHub, id: string, body: string): Promise<void> {
  await writeOne(
    github,
    { mutation: UpdateReviewComment, readBack: "harmless", result: () => true },
    { input: { pullRequestReviewCommentId: id, body } },
  );
}

export function deleteComment(github: GitHub, id: string): Promise<void> {
  return remove(github, DeleteReviewComment, { input: { id } }, id);
}

export function deleteDraft(github: GitHub, id: string): Promise<void> {
  return remove(github, DeleteReview, { input: { pullRequestReviewId: id } }, id);
}

/** Deleting twice fails, so a lost answer is settled by looking whether the thing is gone. */
async function remove<R, V>(github: GitHub, mutation: Mutation<R, V>, input: V, id: string): Promise<void> {
  const readBack = async (): Promise<(true | undefined)[]> => {
    const { node } = await github.read(NodeHome, { id }, { tolerate: (error) => error.type === "NOT_FOUND" });
    return [node ? undefined : true];
  };
  await writeOne(github, { mutation, readBack, result: () => true }, input);
}
