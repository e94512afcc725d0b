import { PrrError } from "../base/errors";
import { AddComment, Comments, LatestComments, UpdateComment } from "../github/generated/selections";
import type { AddCommentMutation, AddCommentMutationVariables } from "../github/generated/types";
import { landedAmong } from "../github/landed";
import { nodesOf } from "../github/selection";
import { type Write, writeOne } from "../github/write";
import { writeUnlessRepeated } from "../github/write-unless-repeated";
import { commentsOf, postedText } from "../pull/post";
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
  return comments.map((post) => ({
    comment_node_id: post.id,
    author_login: post.author,
    body: postedText(post),
    created_at: post.createdAt,
    url: post.url,
  }));
}

/** `createdAt` and `headCommittedAt` are known of one that was read back. */
type Written = PostedComment & { createdAt?: string; headCommittedAt?: string };

export function commentWrite(pull: Pull): Write<AddCommentMutation, AddCommentMutationVariables, Written> {
  return {
    mutation: AddComment,
    creates: () => 1,
    result({ addComment }): Written {
      const node = addComment?.commentEdge?.node;
      if (node) return { comment_node_id: node.id, url: node.url };
      throw new PrrError("github_error", "GitHub made no comment, and gave no reason.");
    },
    async readBack(inputs, sinceSent): Promise<(Written | undefined)[]> {
      const { comments, tip } = await pull.read([LatestComments], {}, { ownWords: true });
      const headCommittedAt = nodesOf(tip)[0]?.commit.committedDate;
      return inputs.map(({ input }) => {
        const found = landedAmong(nodesOf(comments), input.body, sinceSent, pull.github.reporter);
        return found && { comment_node_id: found.id, url: found.url, createdAt: found.createdAt, headCommittedAt };
      });
    },
  };
}

/** The same words are a rerun for a few minutes, and only on the same head. */
export async function postComment(
  pull: Pull,
  { id, headRefOid: head }: { id: string; headRefOid: string },
  body: string,
  again = false,
): Promise<PostedComment> {
  const { github } = pull;
  const isRerun = ({ comment_node_id, createdAt = "", headCommittedAt = "" }: Written, note = ""): boolean => {
    const [notedComment, notedHead] = note.split(" ");
    // GitHub does not say when a push came. Without a note, only a commit that is newer than the comment shows one.
    const sameHead = notedComment === comment_node_id ? notedHead === head : headCommittedAt <= createdAt;
    return sameHead && github.system.now() + github.transport.clockOffsetMs - Date.parse(createdAt) < RERUN_MS;
  };
  const { comment_node_id, url } = await writeUnlessRepeated(
    github,
    commentWrite(pull),
    { input: { subjectId: id, body } },
    { again, isRerun, noteOn: (posted) => `${posted.comment_node_id} ${head}` },
  );
  return { comment_node_id, url };
}

export async function updateComment({ github }: Pick<Pull, "github">, id: string, body: string): Promise<void> {
  await writeOne(
    github,
    { mutation: UpdateComment, readBack: "harmless", result: () => true },
    { input: { id, body } },
  );
}
