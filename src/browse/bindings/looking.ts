import { diffUrl } from "../../pull/changes/diff-url";
import { openInEditor } from "../actions/checkout";
import { goBack, nextInDiff, nextMatch, nextOpenItem, nextTab, showFile, showTab, toggleFold } from "../actions/moving";
import { openInbox, openLogs, openPull, reload } from "../actions/reading";
import { showDraftComment } from "../actions/reviewing";
import { isOpen } from "../data/cards";
import { TABS } from "../state/open-pull";
import { type Binding, type Here, inPull, type Offer } from "./binding";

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

export const FIND: Binding[] = [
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

export const SEARCH: Binding = {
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

export const MATCHES: Binding = {
  keys: [";", ","],
  help: "Next and previous match",
  action: ({ session }) =>
    session.search !== "" && { hint: "next match", run: (key) => nextMatch(session, key === ";" ? 1 : -1) },
};

export const BACK: Binding = {
  keys: ["escape"],
  help: "Go back; drop a range, a search or an error",
  action: ({ session, session: { failures, above, pull } }) => ({
    hint: failures.length > 0 ? "dismiss" : above.length > (pull ? 0 : 1) && "back",
    run: () => goBack(session),
  }),
};

export const LOOK: Binding[] = [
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
