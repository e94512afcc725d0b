import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import type { Unit } from "../state/units";

/** What a key does here and now. `hint` is its word on the bottom line, if it earns one. */
export interface KeyAction {
  hint?: string | false;
  run(key: string): void;
}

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
  /** Nothing, where the key does not apply. */
  action(here: Here): KeyAction | false | undefined;
}

export type Offer = Binding["action"];

export function inPull(offer: (session: Session, pull: OpenPull, unit?: Unit) => ReturnType<Offer>): Offer {
  return ({ session, pull, unit }) => pull && offer(session, pull, unit);
}

export function keysLabel({ keys, shown }: Pick<Binding, "keys" | "shown">): string {
  return shown ?? keys.join(" ").replace("escape", "esc");
}

export function actionOf(binding: Binding, session: Session): KeyAction | undefined {
  return binding.action({ session, pull: session.shownPull, unit: session.page.list.current }) || undefined;
}
