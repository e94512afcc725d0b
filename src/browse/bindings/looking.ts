import { diffUrl } from "../../pull/changes/diff-url";
import { openInEditor } from "../actions/checkout";
import { openInbox, openLogs, reload } from "../actions/reading";
import { SIDE_BY_SIDE_COLUMNS, toggleSideBySide, toggleSpace, toggleWhole } from "../actions/showing";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import { rowOn } from "../state/units";
import { type Binding, type Here, inFile, inPull, notInPull, type Offer } from "./binding";

function urlOf({ session: { pull }, unit }: Here): string | undefined {
  if (unit?.kind === "pull") return unit.row.url;
  if (unit?.kind === "log" && unit.job.url) return unit.job.url;
  if (unit?.kind === "comment" && unit.comment.url) return unit.comment.url;
  if (!pull || !unit?.file) return pull?.description.url;
  return diffUrl(pull.description.url, unit.file.path, unit.kind === "line" ? rowOn(unit, pull.side) : undefined);
}

function onDiff(offer: (session: Session, pull: OpenPull) => Offer): Binding["action"] {
  return inPull((session, pull) =>
    pull.tab === "diff" ? offer(session, pull) : "That key changes how the diff looks. 3 shows the diff.",
  );
}

export const READ: Binding[] = [
  {
    keys: ["z"],
    help: "Show the whole file, or only its changes",
    action: inFile((session, pull, file) => {
      if (pull.tab !== "diff") return "Open the file first, with Enter.";
      if (file.diff?.status === "removed") return "The file is deleted, so its diff is all of it.";
      if (file.diff?.status === "added" && !pull.changes.since && !file.diff.withheld)
        return "The file is new, so its diff is all of it.";
      const hint = pull.layout.isWhole(file.path) ? "only changes" : "whole file";
      return { hint, run: () => toggleWhole(session, pull, file) };
    }),
  },
  {
    keys: ["|"],
    help: "Show old and new side by side, or in one column",
    action: onDiff((session, pull) => {
      const [{ columns }, { sideBySide }] = [session.host.measure, pull.layout];
      if (!sideBySide && columns < SIDE_BY_SIDE_COLUMNS)
        return `Side by side takes ${SIDE_BY_SIDE_COLUMNS} columns, and this window has ${columns}.`;
      return { hint: sideBySide ? "one column" : "side by side", run: () => toggleSideBySide(session, pull) };
    }),
  },
  {
    keys: ["left", "right", "h"],
    shown: "← → h",
    help: "Side by side: go to the old side, the new one, or the other",
    action: onDiff((_, pull) =>
      pull.layout.sideBySide
        ? {
            run(key): void {
              pull.side = key === "left" || (key === "h" && pull.side === "RIGHT") ? "LEFT" : "RIGHT";
            },
          }
        : "There is only one column. | shows old and new side by side.",
    ),
  },
  {
    keys: ["W"],
    help: "Hide changes to white space alone, or show them",
    action: onDiff((session, pull) => ({ hint: "white space", run: () => toggleSpace(session, pull) })),
  },
  {
    keys: ["w"],
    help: "Show only what is new since your last review, or everything",
    action: inPull((session, pull) => ({
      hint: pull.changes.since ? "whole diff" : !pull.description.isOwn && "what's new",
      run: () => reload(session, pull, !pull.changes.since),
    })),
  },
];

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
    keys: ["E"],
    help: "Open the line in your editor",
    action: inFile((session, pull, file, unit) => ({
      hint: "editor",
      run: () => openInEditor(session, pull, unit, file),
    })),
  },
  {
    keys: ["o"],
    help: "Open it in the browser",
    action(here): Offer {
      const { session } = here;
      const url = urlOf(here);
      if (url === undefined) return "This has no page on GitHub.";
      const run = (): void => session.hold("Opening the browser", () => session.host.openUrl(url));
      return { hint: session.page.name !== "help" && "browser", run };
    },
  },
  {
    keys: ["R"],
    help: "Read everything again",
    action({ session, pull }): Offer {
      if (pull) return { run: () => reload(session, pull) };
      return session.page.name === "inbox" ? { run: () => openInbox(session) } : notInPull(session);
    },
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
