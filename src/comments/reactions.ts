import { PrrError } from "../base/errors";
import { findChoice, suggest } from "../base/nearest";
import type { GitHub } from "../github/client";
import { AddReaction, RemoveReaction } from "../github/generated/selections";
import type { AnyCommentFragment, ReactionContent } from "../github/generated/types";
import { writeOne } from "../github/write";
import { commentsAt } from "./lookup";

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
  comment: AnyCommentFragment,
  reaction: Reaction,
  on: boolean,
): Promise<boolean> {
  const [content] = REACTIONS[reaction];
  const isSo = (now: AnyCommentFragment | undefined): boolean =>
    ((now && "reactionGroups" in now && now.reactionGroups) || []).some(
      (group) => group.content === content && group.viewerHasReacted,
    ) === on;
  if (isSo(comment)) return false;
  const readBack = async (): Promise<(true | undefined)[]> => [
    isSo((await commentsAt(github, comment.id))[0]) || undefined,
  ];
  const input = { input: { subjectId: comment.id, content } };
  if (on) return writeOne(github, { mutation: AddReaction, readBack, result: () => true }, input);
  return writeOne(github, { mutation: RemoveReaction, readBack, result: () => true }, input);
}
