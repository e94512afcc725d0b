import { PrrError } from "../base/errors";
import { findChoice, suggest } from "../base/nearest";
import type { GitHub } from "../github/client";
import { AddReaction, DeleteComment, RemoveReaction } from "../github/generated/selections";
import type { ReactionContent } from "../github/generated/types";
import { writeOne } from "../github/write";
import { updateComment } from "./conversation";
import { deleteComment, editComment, editReview } from "./edit";
import { type AnyComment, commentsAt } from "./lookup";

/** GitHub's eight, by the names that its REST API gives them. */
const REACTIONS = {
  "+1": ["THUMBS_UP", "👍"],
  "-1": ["THUMBS_DOWN", "👎"],
  laugh: ["LAUGH", "😄"],
  hooray: ["HOORAY", "🎉"],
  confused: ["CONFUSED", "😕"],
  heart: ["HEART", "❤️"],
  rocket: ["ROCKET", "🚀"],
  eyes: ["EYES", "👀"],
} as const satisfies Record<string, readonly [ReactionContent, string]>;

export type Reaction = keyof typeof REACTIONS;
export const REACTION_NAMES = Object.keys(REACTIONS) as Reaction[];

/** Reads `+1`, `:+1:`, `thumbs_up` or the emoji itself. */
export function reactionNamed(given: string): Reaction {
  const word = given.replace(/^:(.+):$/, "$1");
  const found = REACTION_NAMES.find((name) => findChoice(word, [name, ...REACTIONS[name]]));
  if (found) return found;
  throw new PrrError("usage", `"${given}" is not one of GitHub's reactions.`, suggest(word, REACTION_NAMES));
}

/** Gives or takes back the viewer's reaction. False when it was so already. */
export async function setReaction(
  github: GitHub,
  comment: AnyComment,
  reaction: Reaction,
  on: boolean,
): Promise<boolean> {
  const [content] = REACTIONS[reaction];
  const isSo = (now: AnyComment | undefined): boolean =>
    (now?.reactionGroups ?? []).some((group) => group.content === content && group.viewerHasReacted) === on;
  if (isSo(comment)) return false;
  const readBack = async (): Promise<(true | undefined)[]> => [
    isSo((await commentsAt(github, comment.id))[0]) || undefined,
  ];
  const input = { input: { subjectId: comment.id, content } };
  if (on) return writeOne(github, { mutation: AddReaction, readBack, result: () => true }, input);
  return writeOne(github, { mutation: RemoveReaction, readBack, result: () => true }, input);
}

export async function editAnyComment(github: GitHub, comment: AnyComment, body: string): Promise<void> {
  const { id, __typename: kind } = comment;
  if (kind === "PullRequestReview") await editReview(github, id, body);
  else if (kind === "PullRequestReviewComment") await editComment(github, id, body);
  else await updateComment({ github }, id, body);
  if (comment.body.includes("<!-- prr:") && !body.includes("<!-- prr:"))
    github.reporter.warn(
      "notice",
      "The old text had a hidden `prr:` marker, by which a rerun knew it. A rerun may post it again.",
    );
}

export function checkDeletable({ __typename: kind }: AnyComment): void {
  if (kind !== "PullRequestReview") return;
  const hint = "Change its text with `gh prr comments edit`. A draft is deleted by `gh prr review discard`.";
  throw new PrrError("usage", "That is a review, and GitHub cannot delete one that was submitted.", hint);
}

export async function deleteAnyComment(github: GitHub, comment: AnyComment): Promise<void> {
  checkDeletable(comment);
  const { id } = comment;
  if (comment.__typename === "PullRequestReviewComment") return deleteComment(github, id);
  const readBack = async (): Promise<(true | undefined)[]> => [
    (await commentsAt(github, id)).length === 0 || undefined,
  ];
  await writeOne(github, { mutation: DeleteComment, readBack, result: () => true }, { input: { id } });
}
