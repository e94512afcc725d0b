import { hasCode } from "../base/errors";
import type { GitHub } from "../github/client";
import {
  DeleteReview,
  DeleteReviewComment,
  NodeHome,
  UpdateReview,
  UpdateReviewComment,
} from "../github/generated/selections";
import type { Mutation } from "../github/selection";
import { writeOne } from "../github/write";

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

export async function editComment(github: GitHub, id: string, body: string): Promise<void> {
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
