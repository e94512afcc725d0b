// What the editor opens with, for the commands that need a body.

import type { EditorStart } from "../../cli/compose";
import { diffRows, line, place } from "../../output/blocks";
import type { CommentRequest } from "../../posting/draft/place-comment";
import type { Target } from "../../pull/lookup/target";
import { threadIds } from "../../pull/names/ids";

export async function replyStart(target: Target, thread: string): Promise<EditorStart> {
  const [{ conversationsById }, { threadsByFile }] = await Promise.all([
    import("../../threads/conversations"),
    import("../../views/threads"),
  ]);
  const threads = await conversationsById(await target.github(), await threadIds(target, [thread]), {});
  return { what: "your reply", shown: threadsByFile(threads) };
}

/** Checks the place first, so that nobody writes a comment that has nowhere to go. */
export async function inlineCommentStart(target: Target, request: Omit<CommentRequest, "body">): Promise<EditorStart> {
  const { placeComment } = await import("../../posting/draft/place-comment");
  const { thread, rows } = await placeComment(target, { ...request, body: "." });
  return { what: "your comment", shown: [line(place(thread.path)), diffRows(rows)] };
}
