import { diffUrl } from "../review/changes/diff-url";
import type { ReviewEvent } from "../review/draft/lifecycle";
import { edit, react, remove, reply, toggleResolved } from "./actions/answering";
import { applySuggestion, openInEditor } from "./actions/checkout";
import {
  chosenLines,
  chosenNewLines,
  goBack,
  leave,
  nextInDiff,
  nextMatch,
  nextOpenItem,
  nextTab,
  showFile,
  showTab,
  toggleFold,
} from "./actions/moving";
import { openInbox, openLogs, openPull, reload } from "./actions/reading";
import {
  commentInConversation,
  commentOn,
  commentOnLines,
  openPreview,
  showDraftComment,
  submit,
  toggleViewed,
} from "./actions/reviewing";
import { type Card, isOpen, suggestionOf } from "./data/cards";
import { type OpenPull, TABS } from "./state/open-pull";
import type { Session } from "./state/session";
import { heading, isInPull, type Unit, type UnitOf } from "./state/units";

/** What a key does here and now. `hint` is its word on the bottom line, if it earns one. */
export interface KeyAction {
  hint?: string | false;
  run(key: string): void;
}

/** Where the cursor is. `pull` is there only on a pull request's own pages. */
interface Here {
  session: Session;
  pull?: OpenPull;
  unit?: Unit;
}

export interface Binding {
  /** The first is the one that the bottom line shows. */
  keys: string[];
  /** How the help writes the keys, when not as they are. */
  shown?: string;
  help: string;
  /** Nothing, where the key does not apply. */
  action(here: Here): KeyAction | false | undefined;
}

type Offer = Binding["action"];

function inPull(offer: (session: Session, pull: OpenPull, unit?: Unit) => ReturnType<Offer>): Offer {
  return ({ session, pull, unit }) => pull && offer(session, pull, unit);
}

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

function enterAction({ session, unit }: Here): ReturnType<Offer> {
  const { pull } = session;
  if (unit?.kind === "pull") return { hint: "open", run: () => openPull(session, unit.row) };
  if (!pull) return undefined;
  switch (unit?.kind) {
    case "listedFile":
      return { hint: "open", run: () => showFile(pull, unit.file) };
    case "check":
      return { hint: "read the log", run: () => openLogs(session, pull, unit.name) };
    case "draft":
      return { hint: "go to it", run: () => showDraftComment(session, pull, unit.comment) };
    case "file":
    case "comment":
      return { hint: unit.folded && "unfold", run: () => toggleFold(pull, unit) };
    default:
      return undefined;
  }
}

function urlOf({ session, unit }: Here): string | undefined {
  if (unit?.kind === "pull") return unit.row.url;
  if (unit?.kind === "log" && unit.job.url) return unit.job.url;
  if (unit?.kind === "comment" && unit.comment.url) return unit.comment.url;
  const url = session.pull?.description.url;
  return url && unit?.file ? diffUrl(url, unit.file.path, unit.kind === "line" ? unit.row : undefined) : url;
}

function toggleHelp(session: Session): void {
  if (session.page.name === "help") session.above.pop();
  else session.open("help", "Keys", HELP);
}

const ANSWER: Binding[] = [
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

const REVIEW: Binding[] = [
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

const VERDICTS: Binding[] = [
  verdict("c", "COMMENT", "comment"),
  verdict("a", "APPROVE", "approve"),
  verdict("r", "REQUEST_CHANGES", "request changes"),
];

const FIND: Binding[] = [
  {
    keys: ["n", "p"],
    help: "Next and previous open item",
    action: inPull((session, pull) => ({
      hint: pull.cards.some(isOpen) && "next open",
      run: (key) => nextOpenItem(session, pull, key === "n" ? 1 : -1),
    })),
  },
  { keys: ["enter"], help: "Open what is under the cursor; fold or unfold a file or thread", action: enterAction },
];

export const MOVE: Binding[] = [
  {
    keys: ["]", "["],
    help: "Next and previous file",
    action: inPull((session, pull) => ({
      hint: pull.tab === "diff" ? "file" : pull.tab === "overview" && "diff",
      run: (key) => nextInDiff(session, pull, "file", key === "]" ? 1 : -1),
    })),
  },
  {
    keys: ["}", "{"],
    help: "Next and previous hunk",
    action: inPull((session, pull) => ({
      hint: pull.tab === "diff" && "hunk",
      run: (key) => nextInDiff(session, pull, "hunk", key === "}" ? 1 : -1),
    })),
  },
  {
    keys: ["tab", "shift+tab", "1", "2", "3"],
    shown: "tab 1 2 3",
    help: "Overview, files, diff",
    action: ({ session, session: { pull } }) =>
      pull && {
        run(key): void {
          const tab = TABS[Number(key) - 1];
          if (tab) showTab(session, pull, tab);
          else nextTab(session, pull, key === "tab" ? 1 : -1);
        },
      },
  },
  {
    keys: ["j", "k", "down", "up"],
    shown: "j k ↓ ↑",
    help: "Down and up",
    action: ({ session }) => ({ run: (key) => session.page.list[key === "j" || key === "down" ? "down" : "up"]() }),
  },
  {
    keys: ["space", "b", "pageDown", "pageUp", "ctrl+f", "ctrl+b", "ctrl+d", "ctrl+u"],
    shown: "space b",
    help: "A screen down and up; ctrl+d and ctrl+u go half as far",
    action: ({ session }) => ({ run: (key) => session.page.list.page(SCREENS[key] ?? 1) }),
  },
  {
    keys: ["g", "G", "home", "end"],
    shown: "g G",
    help: "Top and bottom",
    action: ({ session: { page } }) => ({
      run: (key) => (key === "g" || key === "home" ? page.list.jumpToTop(0) : page.list.jumpToEnd()),
    }),
  },
];

const SEARCH: Binding = {
  keys: ["/"],
  help: "Search this page",
  action: ({ session, pull }) => ({
    hint: pull && pull.tab !== "overview" && "search",
    run(): void {
      session.prompt = { kind: "search", field: session.host.newField("", true) };
    },
  }),
};

const SCREENS: Record<string, number> = { b: -1, pageUp: -1, "ctrl+b": -1, "ctrl+d": 0.5, "ctrl+u": -0.5 };

const MATCHES: Binding = {
  keys: [";", ","],
  help: "Next and previous match",
  action: ({ session }) =>
    session.search !== "" && { hint: "next match", run: (key) => nextMatch(session, key === ";" ? 1 : -1) },
};

const RETRY: Binding = {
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

const BACK: Binding = {
  keys: ["escape"],
  help: "Go back; drop a range, a search or an error",
  action: ({ session, session: { failures, above, pull } }) => ({
    hint: failures.length > 0 ? "dismiss" : above.length > (pull ? 0 : 1) && "back",
    run: () => goBack(session),
  }),
};

const LOOK: Binding[] = [
  {
    keys: ["f"],
    help: "Read why checks failed",
    action: inPull((session, pull) => ({
      hint: pull.tab === "overview" && pull.discussion.status?.checks.state === "fail" && "failed checks",
      run: () => openLogs(session, pull),
    })),
  },
  {
    keys: ["w"],
    help: "Show only what is new since your last review, or everything",
    action: inPull((session, pull) => ({
      hint: pull.changes.since ? "whole diff" : !pull.description.isOwn && "what's new",
      run: () => reload(session, pull, !pull.changes.since),
    })),
  },
  {
    keys: ["E"],
    help: "Open the line in your editor",
    action: inPull((session, pull, unit) => {
      const file = unit?.file;
      return unit && file && { hint: "editor", run: () => openInEditor(session, pull, unit, file) };
    }),
  },
  {
    keys: ["o"],
    help: "Open it in the browser",
    action(here): ReturnType<Offer> {
      const { session } = here;
      const url = urlOf(here);
      const run = (): void => session.hold("Opening the browser", () => session.host.openUrl(url ?? ""));
      return url !== undefined && { hint: session.page.name !== "help" && "browser", run };
    },
  },
  {
    keys: ["R"],
    help: "Read everything again",
    action: ({ session, pull }) =>
      pull ? { run: () => reload(session, pull) } : session.page.name === "inbox" && { run: () => openInbox(session) },
  },
  {
    keys: ["i"],
    help: "The inbox; there, switch between this repository and all",
    action: ({ session, session: { page, inboxIsEverywhere } }) =>
      page.name === "inbox"
        ? {
            hint: inboxIsEverywhere ? "this repository" : "all repositories",
            run: () => openInbox(session, !inboxIsEverywhere),
          }
        : { hint: page.name === "overview" && "inbox", run: () => openInbox(session) },
  },
];

/** The bottom line always has room for these. */
export const ALWAYS: Binding[] = [
  { keys: ["?"], help: "This list", action: ({ session }) => ({ hint: "keys", run: () => toggleHelp(session) }) },
  {
    keys: ["q"],
    help: "Leave. Text that was not sent is saved",
    action: ({ session }) => ({ hint: "quit", run: () => leave(session) }),
  },
];

/** In the order of the bottom line, which drops the last ones first. */
export const BINDINGS: Binding[] = [
  RETRY,
  BACK,
  ...VERDICTS,
  MATCHES,
  ...FIND,
  ...ANSWER,
  ...REVIEW,
  ...MOVE,
  SEARCH,
  ...LOOK,
  ...ALWAYS,
];

const HELP_GROUPS: Record<string, Pick<Binding, "keys" | "shown" | "help">[]> = {
  Move: [...FIND, ...MOVE, SEARCH, MATCHES],
  Answer: ANSWER,
  Review: [...REVIEW, ...VERDICTS],
  More: [...LOOK, RETRY, BACK, ...ALWAYS],
  "While writing": [
    { keys: ["ctrl+s"], help: "Send" },
    { keys: ["ctrl+r"], help: "Send a reply and resolve" },
    { keys: ["ctrl+o"], help: "Go on in your editor" },
    { keys: ["escape"], help: "Close the box and keep the text" },
  ],
};

const HELP: Unit[] = Object.entries(HELP_GROUPS).flatMap(([title, bindings]) => [
  heading(title),
  ...bindings.map(
    (binding): Unit => ({ kind: "help", key: binding.help, keys: keysLabel(binding), text: binding.help }),
  ),
]);

export function keysLabel({ keys, shown }: Pick<Binding, "keys" | "shown">): string {
  return shown ?? keys.join(" ").replace("escape", "esc");
}

export function actionOf(binding: Binding, session: Session): KeyAction | undefined {
  return binding.action({ session, pull: session.shownPull, unit: session.page.list.current }) || undefined;
}
