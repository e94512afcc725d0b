import { leave } from "../actions/moving";
import type { Session } from "../state/session";
import { heading, type Unit } from "../state/units";
import { type Binding, keysLabel } from "./binding";
import { BACK, FIND, LOOK, MATCHES, MOVE, SEARCH } from "./looking";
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
