import { leave } from "../actions/moving";
import type { Session } from "../state/session";
import { heading, type Unit } from "../state/units";
import { type Binding, keysLabel } from "./binding";
import { LOOK, READ } from "./looking";
import { BACK, FIND, GO_TO, MATCHES, MOVE } from "./moving";
import { ANSWER, RETRY, REVIEW, VERDICTS } from "./writing";

function toggleHelp(session: Session): void {
  if (session.page.name === "help") session.above.pop();
  else session.open("help", "Keys", HELP);
}

/** The bottom line always has room for these. */
export const ALWAYS: Binding[] = [
  { keys: ["?"], help: "This list", action: ({ session }) => ({ hint: "keys", run: () => toggleHelp(session) }) },
  {
    keys: ["q"],
    help: "Close this list, a log or the preview; elsewhere, leave. Text that was not sent is saved",
    action: ({ session }) =>
      session.isAside ? { hint: "close", run: () => session.above.pop() } : { hint: "quit", run: () => leave(session) },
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
  ...GO_TO,
  ...READ,
  ...LOOK,
  ...ALWAYS,
];

const HELP_GROUPS: Record<string, Pick<Binding, "keys" | "shown" | "help">[]> = {
  Move: [...FIND, ...MOVE, ...GO_TO, MATCHES],
  Read: READ,
  Answer: ANSWER,
  Review: [...REVIEW, ...VERDICTS],
  More: [...LOOK, RETRY, BACK, ...ALWAYS],
  "While writing": [
    { keys: ["ctrl+s"], help: "Send" },
    { keys: ["ctrl+r"], help: "Send a reply and resolve" },
    { keys: ["ctrl+o"], help: "Go on in your editor" },
    { keys: ["pgup pgdn"], help: "Scroll the page behind the box" },
    { keys: ["escape"], help: "Close the box and keep the text" },
  ],
  Mouse: [
    { keys: ["wheel"], help: "Scroll the page, or the list of files" },
    { keys: ["click"], help: "Select; a second click opens a file or a ⋯" },
    { keys: ["drag"], help: "Copy text" },
  ],
};

const HELP: Unit[] = Object.entries(HELP_GROUPS).flatMap(([title, bindings]) => [
  heading(title),
  ...bindings.map(
    (binding): Unit => ({ kind: "help", key: binding.help, keys: keysLabel(binding), text: binding.help }),
  ),
]);
