import { askForSearch, findFile, listItems, nextMatch, showCard } from "../actions/finding";
import { goBack, nextInDiff, nextOpenItem, nextTab, showFile, showTab, toggleFold } from "../actions/moving";
import { openLogs, openPull } from "../actions/reading";
import { showDraftComment } from "../actions/reviewing";
import { askForLine, goToLine, openGap } from "../actions/showing";
import { resume } from "../actions/unsent";
import { TABS } from "../state/open-pull";
import { type Binding, type Here, inFile, inPull, notInPull, type Offer } from "./binding";

function enterAction({ session, unit }: Here): Offer {
  const { pull } = session;
  const nothing = "There is nothing to open or fold here.";
  if (unit?.kind === "pull") return { hint: "open", run: () => openPull(session, unit.row) };
  if (!pull) return nothing;
  switch (unit?.kind) {
    case "listedFile":
      return { hint: "open", run: () => showFile(session, pull, unit.file) };
    case "item":
      return { hint: "go to it", run: () => showCard(session, pull, unit.card) };
    case "check":
      return { hint: "read the log", run: () => openLogs(session, pull, unit.name) };
    case "draft":
      return { hint: "go to it", run: () => showDraftComment(session, pull, unit.comment) };
    case "unsent":
      return { hint: "go on writing", run: () => resume(session, pull, unit.unsent) };
    case "hunk": {
      const { hidden } = unit.hunk;
      if (!hidden) return "No lines are left out here.";
      return { hint: "more lines", run: () => openGap(session, pull, unit.file, hidden) };
    }
    case "line":
      return "Enter shows more at a ⋯, which { and } go to. c comments on this line.";
    case "file":
    case "comment":
      return { hint: unit.folded && "unfold", run: () => toggleFold(pull, unit) };
    default:
      return nothing;
  }
}

export const FIND: Binding[] = [
  {
    keys: ["n", "p"],
    help: "Next and previous open item",
    counts: true,
    action: inPull((session, pull) => ({
      hint: pull.openItems.length > 0 && "next open",
      run: (key, count = 1) => nextOpenItem(session, pull, key === "n" ? count : -count),
    })),
  },
  {
    keys: ["enter"],
    help: "Open what is under the cursor; show more lines at a ⋯; fold or unfold a file or thread",
    action: enterAction,
  },
];

const SCREENS: Record<string, number> = { b: -1, pageUp: -1, "ctrl+b": -1, "ctrl+d": 0.5, "ctrl+u": -0.5 };
/** Every screen on the way has to be drawn, to learn how tall it is. */
const MOST_SCREENS = 20;

export const MOVE: Binding[] = [
  {
    keys: ["]", "["],
    help: "Next and previous file",
    counts: true,
    action: inPull((session, pull) => ({
      hint: pull.tab === "diff" ? "file" : pull.tab === "overview" && "diff",
      run: (key, count = 1) => nextInDiff(session, pull, "file", key === "]" ? count : -count),
    })),
  },
  {
    keys: ["}", "{"],
    help: "Next and previous hunk",
    counts: true,
    action: inPull((session, pull) => ({
      hint: pull.tab === "diff" && "hunk",
      run: (key, count = 1) => nextInDiff(session, pull, "hunk", key === "}" ? count : -count),
    })),
  },
  {
    keys: ["tab", "shift+tab", "1", "2", "3"],
    shown: "tab 1 2 3",
    help: "Overview, files, diff",
    action: ({ session, session: { pull } }) =>
      pull
        ? {
            run(key): void {
              const tab = TABS[Number(key) - 1];
              if (tab) showTab(session, pull, tab);
              else nextTab(session, pull, key === "tab" ? 1 : -1);
            },
          }
        : notInPull(session),
  },
  {
    keys: ["j", "k", "down", "up"],
    shown: "j k ↓ ↑",
    help: "Down and up. A count goes first, as in 35j. Alone, 1, 2 and 3 choose a page: type 02j",
    counts: true,
    action: ({ session }) => ({
      run: (key, count = 1) => session.page.list.move(key === "j" || key === "down" ? count : -count),
    }),
  },
  {
    keys: ["space", "b", "pageDown", "pageUp", "ctrl+f", "ctrl+b", "ctrl+d", "ctrl+u"],
    shown: "space b",
    help: "A screen down and up; ctrl+d and ctrl+u go half as far",
    counts: true,
    action: ({ session }) => ({
      run: (key, count = 1) => session.page.list.page((SCREENS[key] ?? 1) * Math.min(count, MOST_SCREENS)),
    }),
  },
  {
    keys: ["g", "G", "home", "end"],
    shown: "g G",
    help: "Top and bottom",
    counts: true,
    action: ({ session, session: { page, holding }, pull, unit }) => ({
      run(key, count): void {
        if (count && pull && unit?.file && !holding) goToLine(session, pull, unit.file, count);
        else if (key === "g" || key === "home") page.list.jumpToTop(0);
        else page.list.jumpToEnd();
      },
    }),
  },
];

export const GO_TO: Binding[] = [
  {
    keys: ["t"],
    help: "Find a file by part of its name",
    action: inPull((session, pull) => ({ hint: "find file", run: () => findFile(session, pull) })),
  },
  {
    keys: ["l"],
    help: "List the open items, most severe first; type to filter them",
    action: inPull((session, pull) =>
      pull.openItems.length > 0 ? { hint: "list open", run: () => listItems(session, pull) } : "Nothing is open.",
    ),
  },
  {
    keys: [":"],
    help: "Go to a line of this file, by its number",
    action: inFile((session, pull, file) => ({ hint: "line", run: () => askForLine(session, pull, file) })),
  },
  {
    keys: ["/"],
    help: "Search this page",
    action: ({ session, pull }) => ({
      hint: pull && pull.tab !== "overview" && "search",
      run: () => askForSearch(session),
    }),
  },
];

export const MATCHES: Binding = {
  keys: [";", ","],
  help: "Next and previous match",
  counts: true,
  action: ({ session }) =>
    session.search === ""
      ? "Nothing has been searched for. / starts a search."
      : { hint: "next match", run: (key, count = 1) => nextMatch(session, key === ";" ? count : -count) },
};

export const BACK: Binding = {
  keys: ["escape"],
  help: "Go back; drop a range, a search or an error",
  action: ({ session, session: { failures, above, pull } }) => ({
    hint: failures.length > 0 ? "dismiss" : above.length > (pull ? 0 : 1) && "back",
    run: () => goBack(session),
  }),
};
