import type { ReviewEvent } from "../../posting/draft/lifecycle";
import { edit, react, remove, reply, toggleResolved } from "../actions/answering";
import { applySuggestion } from "../actions/checkout";
import { chosenLines, chosenNewLines } from "../actions/moving";
import {
  commentInConversation,
  commentOn,
  commentOnLines,
  openPreview,
  submit,
  toggleViewed,
} from "../actions/reviewing";
import { type Card, suggestionOf } from "../data/cards";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import { isInPull, type Unit, type UnitOf } from "../state/units";
import { type Binding, inPull, type Offer } from "./binding";

/** While a range is being chosen, the cursor only passes through cards. */
function onComment(offer: (session: Session, pull: OpenPull, unit: UnitOf<"comment">) => ReturnType<Offer>): Offer {
  return inPull((session, pull, unit) => unit?.kind === "comment" && !pull.rangeStart && offer(session, pull, unit));
}

function verdict(key: string, event: ReviewEvent, hint: string): Binding {
  return {
    keys: [key],
    help: `In the preview: ${hint}`,
    action({ session, session: { pull, page } }): ReturnType<Offer> {
      if (page.name !== "preview" || !pull) return undefined;
      if (event === "COMMENT" || !pull.description.isOwn) return { hint, run: () => submit(session, pull, event) };
      return { run: () => session.say("info", "On your own pull request, GitHub lets you only comment.") };
    },
  };
}

function canResolve({ isThread, state }: Card): boolean {
  return isThread ? state !== "draft" : state === "open" || state === "answered";
}

function commentAction(session: Session, pull: OpenPull, unit?: Unit): ReturnType<Offer> {
  const lines = chosenLines(pull);
  if (lines.length > 0) return { hint: "comment", run: () => commentOnLines(session, pull, lines) };
  if (pull.tab === "overview")
    return { hint: unit?.kind !== "comment" && "comment", run: () => commentInConversation(session, pull) };
  // Anywhere else in a file it opens a box too, or the words that follow would be taken for keys.
  const { units, cursor } = pull.lists.diff;
  const isUnderLine = unit?.kind === "comment" && !unit.needsCode && unit.card.line !== undefined;
  const above = isUnderLine ? units.findLast((each, at) => at < cursor && each.kind === "line") : undefined;
  if (above?.kind === "line") return { run: () => commentOnLines(session, pull, [above]) };
  const file = unit?.file;
  const hint = (unit?.kind === "file" || unit?.kind === "listedFile") && "comment on file";
  return file && isInPull(file) && { hint, run: () => commentOn(session, pull, file, {}) };
}

export const ANSWER: Binding[] = [
  {
    keys: ["r"],
    help: "Reply to a thread or finding",
    action: onComment((session, pull, { card }) => ({
      hint: card.state !== "draft" && "reply",
      run: () => reply(session, pull, card),
    })),
  },
  {
    keys: ["x"],
    help: "Resolve a thread or finding, or reopen a thread",
    action: onComment(
      (session, pull, { card }) =>
        canResolve(card) && {
          hint: card.isResolved ? "reopen" : "resolve",
          run: () => toggleResolved(session, pull, card),
        },
    ),
  },
  {
    keys: ["a"],
    help: "Apply a suggestion to the working tree",
    action: onComment(
      (session, pull, { card, folded }) =>
        suggestionOf(card) !== undefined &&
        !folded && { hint: "apply", run: () => applySuggestion(session, pull, card) },
    ),
  },
  {
    keys: ["e"],
    help: "Edit your comment",
    action: onComment(
      (session, pull, unit) => unit.comment.isOwn && { hint: "edit", run: () => edit(session, pull, unit) },
    ),
  },
  {
    keys: ["d"],
    help: "Delete your comment",
    action: onComment(
      (session, pull, unit) =>
        unit.comment.isOwn &&
        (unit.card.isThread || unit.card.id === unit.comment.id) && {
          hint: unit.comment.pending && "delete",
          run: () => remove(session, pull, unit),
        },
    ),
  },
  {
    keys: ["+"],
    help: "React to a comment, or take a reaction back",
    action: onComment(
      (session, pull, unit) => !unit.comment.pending && { hint: "react", run: () => react(session, pull, unit) },
    ),
  },
];

export const REVIEW: Binding[] = [
  {
    keys: ["c"],
    help: "Comment on the line, range or file; on the overview, in the conversation",
    action: inPull(commentAction),
  },
  {
    keys: ["s"],
    help: "Suggest a change to the line or range",
    action: inPull((session, pull) => {
      const lines = chosenNewLines(pull);
      return lines.length > 0 && { hint: "suggest", run: () => commentOnLines(session, pull, lines, true) };
    }),
  },
  {
    keys: ["v", "V"],
    shown: "v",
    help: "Start a range at this line, or drop it",
    action: inPull(
      (_, pull, unit) =>
        (unit?.kind === "line" || pull.rangeStart !== undefined) && {
          hint: pull.rangeStart ? "drop range" : "range",
          run(): void {
            pull.rangeStart = pull.rangeStart ? undefined : unit?.key;
          },
        },
    ),
  },
  {
    keys: ["m"],
    help: "Mark the file as viewed, or unmark it",
    action: inPull((session, pull, unit) => {
      const file = unit?.file;
      const hint = pull.viewed.get(file?.path ?? "") === "viewed" ? "not viewed" : "viewed";
      return (
        file &&
        isInPull(file) &&
        !pull.rangeStart && { hint: unit?.kind !== "comment" && hint, run: () => toggleViewed(session, pull, file) }
      );
    }),
  },
  {
    keys: ["S"],
    help: "Preview your review, then submit it",
    action: inPull((session, pull) => ({
      hint: (pull.discussion.hasDraft || !pull.description.isOwn) && "submit",
      run: () => openPreview(session, pull),
    })),
  },
];

export const VERDICTS: Binding[] = [
  verdict("c", "COMMENT", "comment"),
  verdict("a", "APPROVE", "approve"),
  verdict("r", "REQUEST_CHANGES", "request changes"),
];

export const RETRY: Binding = {
  keys: ["."],
  help: "Try again what has failed",
  action: ({ session }) =>
    session.failures.length > 0 && {
      hint: "try again",
      run(): void {
        session.failures.pop()?.retry();
      },
    },
};
