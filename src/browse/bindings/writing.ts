import { isRemoved, type Row } from "../../diff/model";
import { suggestionBlock } from "../../markdown/suggestion";
import type { ReviewEvent } from "../../posting/draft/lifecycle";
import {
  duplicatesOf,
  edit,
  react,
  remove,
  reply,
  resolveWithDuplicates,
  toggleDismissed,
  toggleResolved,
} from "../actions/answering";
import { applySuggestion } from "../actions/checkout";
import { chosenLines, subjectOf } from "../actions/choosing";
import {
  commentInConversation,
  commentOn,
  openPreview,
  showDraftComment,
  submit,
  toggleViewed,
} from "../actions/reviewing";
import { discard, resume } from "../actions/unsent";
import { suggestionOf } from "../data/cards";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import { type FileSection, isInPull, rowOn, sideOf, type Unit, type UnitOf } from "../state/units";
import { type Binding, inFile, inPull, type Offer } from "./binding";

const IN_RANGE = "A range is being chosen. c comments on it, and Esc drops it.";
const NOT_IN_PULL = "The pull request does not change this file, so GitHub takes no comment or mark on it.";

/** While a range is being chosen, the cursor only passes through cards. */
function onComment(
  verb: string,
  offer: (session: Session, pull: OpenPull, unit: UnitOf<"comment">) => Offer,
): Binding["action"] {
  return inPull((session, pull, unit) => {
    if (pull.rangeStart) return IN_RANGE;
    return unit?.kind === "comment"
      ? offer(session, pull, unit)
      : `The cursor is not on a comment to ${verb}. n goes to the next open one.`;
  });
}

function verdict(key: string, event: ReviewEvent, hint: string): Binding {
  return {
    keys: [key],
    help: `In the preview: ${hint}`,
    action({ session, session: { pull, page } }): Offer {
      if (page.name !== "preview" || !pull) return "A verdict is chosen in the preview, which S opens.";
      if (event === "COMMENT" || !pull.description.isOwn) return { hint, run: () => submit(session, pull, event) };
      return { run: () => session.say("info", "On your own pull request, GitHub lets you only comment.") };
    },
  };
}

/** The line that a card stands under, on the card's side. */
function rowAbove({ lists: { diff } }: OpenPull, unit: Unit): Row | undefined {
  if (unit.kind !== "comment" || unit.needsCode || unit.card.line === undefined) return undefined;
  const above = diff.units.findLast((each, at) => at < diff.cursor && each.kind === "line");
  return above?.kind === "line" ? rowOn(above, unit.card.side ?? "RIGHT") : undefined;
}

function commentAction(session: Session, pull: OpenPull, unit?: Unit): Offer {
  const { rows: chosen, file = unit?.file } = chosenLines(pull);
  if (pull.tab === "overview")
    return { hint: unit?.kind !== "comment" && "comment", run: () => commentInConversation(session, pull) };
  if (!unit || !file) return "The cursor is not in a file. On the overview, c comments in the conversation.";
  if (!takesComments(pull, file)) return NOT_IN_PULL;
  const on = (rows: Row[]): void => commentOn(session, pull, subjectOf(pull, file, rows));
  if (chosen.length > 0) return { hint: "comment", run: () => on(chosen) };
  // Anywhere else in a file it opens a box too, or the words that follow would be taken for keys.
  return {
    hint: (unit.kind === "file" || unit.kind === "listedFile") && "comment on file",
    run(): void {
      const above = rowAbove(pull, unit);
      if (above) on([above]);
      else if (unit.kind === "unsent") resume(session, pull, unit.unsent);
      else commentOn(session, pull, { kind: "code", place: { path: file.path }, commit: pull.head });
    },
  };
}

/** Also a file that is left out because it has not changed since the last review. */
function takesComments({ changes }: OpenPull, { path }: FileSection): boolean {
  return changes.diff.find(path) !== undefined;
}

function suggestAction(session: Session, pull: OpenPull): Offer {
  const { rows: chosen, file } = chosenLines(pull);
  if (!file) return "The cursor is not on a line of code to suggest a change to.";
  const rows = chosen.filter((row) => !isRemoved(row));
  if (rows.length === 0) return "A suggestion cannot replace removed lines. c comments on them.";
  if (!takesComments(pull, file)) return NOT_IN_PULL;
  const subject = subjectOf(pull, file, rows);
  if (subject.quote) return "GitHub takes no suggestion outside the diff. c comments on the file, and quotes the code.";
  const initial = (): string => suggestionBlock(`${rows.map(({ text }) => text).join("\n")}\n`);
  return { hint: "suggest", run: () => commentOn(session, pull, { ...subject, initial: initial() }) };
}

/** Goes to the draft's comment in the diff, and acts on it there. */
function fromPreview(
  { session, unit }: Parameters<Binding["action"]>[0],
  hint: string,
  act: typeof remove,
): Offer | undefined {
  const { pull } = session;
  if (unit?.kind !== "draft" || !pull) return undefined;
  const run = (): void => {
    const shown = showDraftComment(session, pull, unit.comment);
    if (shown) act(session, pull, shown);
  };
  return { hint, run };
}

/** On somebody else's comment it takes your latest in the same thread. */
const editComment = onComment("edit", (session, pull, { card, comment }) => {
  const own = comment.isOwn ? comment : card.comments.findLast(({ isOwn }) => isOwn);
  if (!own) return `This is by ${comment.author}, and only your own can be edited.`;
  return { hint: own === comment ? "edit" : "edit yours", run: () => edit(session, pull, { card, comment: own }) };
});

const deleteComment = onComment("delete", (session, pull, unit) => {
  const { card, comment } = unit;
  if (!comment.isOwn) return `This is by ${comment.author}, and only your own can be deleted.`;
  if (!card.isThread && card.id !== comment.id) return "This is only a part of your comment. e edits it.";
  return { hint: comment.pending && "delete", run: () => remove(session, pull, unit) };
});

export const ANSWER: Binding[] = [
  {
    keys: ["r"],
    help: "Reply to a thread or finding",
    action: onComment("reply to", (session, pull, { card }) => ({
      hint: card.state !== "draft" && "reply",
      run: () => reply(session, pull, card),
    })),
  },
  {
    keys: ["x"],
    help: "Resolve or reopen a thread; dismiss what has no thread, or bring it back",
    action: onComment("resolve", (session, pull, { card, card: { isThread, isResolved, state } }) => {
      if (state === "draft") return "This is still in your draft. d deletes it.";
      if (isThread) return { hint: isResolved ? "reopen" : "resolve", run: () => toggleResolved(session, pull, card) };
      if (state === "noise") return "This asks for nothing, so there is nothing to dismiss.";
      if (state === "resolved") return "This was resolved by an answer in the conversation.";
      return {
        hint: state === "dismissed" ? "bring back" : "dismiss",
        run: () => toggleDismissed(session, pull, card),
      };
    }),
  },
  {
    keys: ["X"],
    help: "Resolve a thread and its duplicates",
    action: onComment("resolve", (session, pull, { card }) =>
      card.isThread && duplicatesOf(pull, card).length > 0
        ? { hint: "with duplicates", run: () => resolveWithDuplicates(session, pull, card) }
        : "No other open thread makes this point. x closes this one.",
    ),
  },
  {
    keys: ["a"],
    help: "Apply a suggestion to the working tree",
    action: onComment("apply a suggestion from", (session, pull, { card, folded }) => {
      if (suggestionOf(card) === undefined)
        return "This has no published suggestion on exact lines, so there is nothing to apply.";
      if (folded) return "Unfold it with Enter first, to see what would be applied.";
      return { hint: "apply", run: () => applySuggestion(session, pull, card) };
    }),
  },
  {
    keys: ["e"],
    help: "Edit your comment",
    action: (here) => fromPreview(here, "edit", edit) ?? editComment(here),
  },
  {
    keys: ["d"],
    help: "Delete your comment, or text that was not sent",
    action(here): Offer {
      const { session, unit } = here;
      const { pull } = session;
      if (unit?.kind !== "unsent" || !pull) return fromPreview(here, "delete", remove) ?? deleteComment(here);
      return { hint: "throw away", run: () => discard(session, pull, unit.unsent) };
    },
  },
  {
    keys: ["+"],
    help: "React to a comment, or take a reaction back",
    action: onComment("react to", (session, pull, unit) =>
      unit.comment.pending
        ? "A comment in your draft takes no reaction."
        : { hint: "react", run: () => react(session, pull, unit) },
    ),
  },
];

export const REVIEW: Binding[] = [
  {
    keys: ["c"],
    help: "Comment on the line, range or file; on the overview, in the conversation",
    action: inPull(commentAction),
  },
  { keys: ["s"], help: "Suggest a change to the line or range", action: inPull(suggestAction) },
  {
    keys: ["v", "V"],
    shown: "v",
    help: "Start a range at this line, or drop it",
    action: inPull((_, pull, unit) => {
      if (unit?.kind !== "line" && !pull.rangeStart) return "A range starts on a line of code.";
      return {
        hint: pull.rangeStart ? "drop range" : "range",
        run(): void {
          pull.rangeStart = pull.rangeStart ? undefined : unit?.key;
          if (unit?.kind === "line") pull.side = sideOf(unit, pull.side);
        },
      };
    }),
  },
  {
    keys: ["m"],
    help: "Mark the file as viewed, or unmark it",
    action: inFile((session, pull, file, unit) => {
      if (pull.rangeStart) return IN_RANGE;
      if (!isInPull(file))
        return takesComments(pull, file) ? "This file has nothing new. w shows the whole diff." : NOT_IN_PULL;
      const hint = pull.viewed.get(file.path) === "viewed" ? "not viewed" : "viewed";
      return { hint: unit.kind !== "comment" && hint, run: () => toggleViewed(session, pull, file) };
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
    session.failures.length === 0
      ? "Nothing has failed, so there is nothing to try again."
      : { hint: "try again", run: () => session.failures.pop()?.retry() },
};
