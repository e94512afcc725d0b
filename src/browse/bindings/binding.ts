import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import type { FileSection, Unit } from "../state/units";

/** What a key does here and now. `hint` is its word on the bottom line, if it earns one. */
export interface KeyAction {
  hint?: string | false;
  run(key: string, count?: number): void;
}

/** An action, or why the key does not apply. */
export type Offer = KeyAction | string;

/** Where the cursor is. `pull` is there only on a pull request's own pages. */
export interface Here {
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
  /** A number may go before it. */
  counts?: true;
  action(here: Here): Offer;
}

export function notInPull({ pull }: Session): string {
  return `That key works on a pull request's own pages. ${pull ? "Esc goes back to them." : "Enter opens one."}`;
}

export function inPull(offer: (session: Session, pull: OpenPull, unit?: Unit) => Offer): Binding["action"] {
  return ({ session, pull, unit }) => (pull ? offer(session, pull, unit) : notInPull(session));
}

export function inFile(
  offer: (session: Session, pull: OpenPull, file: FileSection, unit: Unit) => Offer,
): Binding["action"] {
  return inPull((session, pull, unit) =>
    unit?.file ? offer(session, pull, unit.file, unit) : "The cursor is not in a file. t finds one.",
  );
}

export function keysLabel({ keys, shown }: Pick<Binding, "keys" | "shown">): string {
  return shown ?? keys.join(" ").replace("escape", "esc");
}

export function offerOf(binding: Binding, session: Session): Offer {
  return binding.action({ session, pull: session.shownPull, unit: session.page.list.current });
}
