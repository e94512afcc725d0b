import { PrrError } from "../base/errors";
import { AddComment, Comments, LatestComments, UpdateComment } from "../github/generated/selections";
import type { AddCommentMutation, AddCommentMutationVariables } from "../github/generated/types";
import { landedAmong } from "../github/landed";
import { nodesOf } from "../github/selection";
import { type Write, writeOne } from "../github/write";
import { writeUnlessRepeated } from "../github/write-unless-repeated";
import { commentsOf } from "../pull/post";
import type { Pull } from "../pull/pull";
import { Withheld } from "../trust/gate";

// After this long, the same words are meant again, as `/retest` often is.
const RERUN_MS = 300_000;

export interface ConversationComment {
  comment_node_id: string;
  author_login: string;
  body: string;
  created_at: string;
  url: string;
}

export interface PostedComment {
  comment_node_id: string;
  url: string;
}

/** The comments on the pull request itself, oldest first. */
export async function listComments(pull: Pull): Promise<ConversationComment[]> {
  const withheld = new Withheld();
  const comments = commentsOf(await pull.read([Comments], {})).filter(withheld.admit);
  withheld.report(pull.github.reporter);
  return comments.map(({ id, author, body, createdAt, url }) => ({
    comment_node_id: id,
    author_login: author,
    body,
    created_at: createdAt,
    url,
  }));
}

export function commentWrite(pull: Pull): Write<AddCommentMutation, AddCommentMutationVariables, PostedComment> {
  const posted = ({ id, url }: { id: string; url: string }): PostedComment => ({ comment_node_id: id, url });
  return {
    mutation: AddComment,
    creates: () => 1,
    result({ addComment }): PostedComment {
      if (addComment?.commentEdge?.node) return posted(addComment.commentEdge.node);
      throw new PrrError("github_error", "GitHub made no comment, and gave no reason.");
    },
    async readBack(inputs, sinceSent): Promise<(PostedComment | undefined)[]> {
      const latest = nodesOf((await pull.read([LatestComments], {}, { ownWords: true })).comments);
      return inputs.map(({ input }) => {
        const found = landedAmong(latest, input.body, sinceSent, pull.github.reporter);
        return found && posted(found);
      });
    },
  };
}

export function postComment(pull: Pull, pullId: string, body: string): Promise<PostedComment> {
  return writeUnlessRepeated(pull.github, commentWrite(pull), { input: { subjectId: pullId, body } }, RERUN_MS);
}

export async function updateComment({ github }: Pick<Pull, "github">, id: string, body: string): Promise<void> {
  await writeOne(
    github,
    { mutation: UpdateComment, readBack: "harmless", result: () => true },
    { input: { id, body } },
  );
}
