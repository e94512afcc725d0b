import { PrrError } from "../base/errors";
import { loginOf } from "../base/login";
import { AddComment, LatestComments, PullComments, UpdateComment } from "../github/generated/selections";
import type { Pace } from "../github/pace";
import { nodesOf } from "../github/selection";
import { writeOne } from "../github/write";
import type { Pull } from "../target/pull";
import { Withheld } from "../trust/gate";
import { landedAmong } from "./landed";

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
  const comments = nodesOf((await pull.read([PullComments], {})).comments).filter(withheld.admit);
  withheld.report(pull.github.reporter);
  return comments.map((comment) => {
    const { id, body, createdAt, url } = comment;
    return { comment_node_id: id, author_login: loginOf(comment), body, created_at: createdAt, url };
  });
}

export function postComment(pull: Pull, pullId: string, body: string, pace?: Pace): Promise<PostedComment> {
  const posted = ({ id, url }: { id: string; url: string }): PostedComment => ({ comment_node_id: id, url });
  return writeOne(
    pull.github,
    {
      mutation: AddComment,
      creates: () => 1,
      result({ addComment }) {
        if (addComment?.commentEdge?.node) return posted(addComment.commentEdge.node);
        throw new PrrError(
          "github_error",
          "GitHub made no comment, and gave no reason.",
          "The conversation may be locked.",
        );
      },
      async readBack(_, sinceSent) {
        const { comments } = await pull.read([LatestComments], {}, { ownWords: true });
        const found = landedAmong(nodesOf(comments), body, sinceSent, pull.github.reporter);
        return [found && posted(found)];
      },
    },
    { input: { subjectId: pullId, body } },
    pace,
  );
}

export async function updateComment(pull: Pull, id: string, body: string): Promise<void> {
  await writeOne(
    pull.github,
    { mutation: UpdateComment, readBack: "harmless", result: () => true },
    { input: { id, body } },
  );
}
