import { cancelled } from "../base/errors";
import { pressInComposer } from "./actions/composing";
import { nextMatch } from "./actions/moving";
import { BINDINGS } from "./bindings";
import { actionOf } from "./bindings/binding";
import { MOVE } from "./bindings/looking";
import type { Key, Prompt, Session, TextField } from "./state/session";

/** Takes one key from the user. */
export function press(session: Session, key: Key): void {
  const { holding, host, prompt } = session;
  // Nobody should have to wait for a read in order to leave. But after other waiting keys, a q may be part of a word.
  const mayLeave = !holding?.isWrite && !prompt && session.waitingKeys.length === 0 && session.writing.length === 0;
  if (key.name === "ctrl+c") host.finish(cancelled());
  else if (key.name === "ctrl+z") host.suspend();
  else if (key.name === "q" && mayLeave) host.finish();
  else {
    session.clearNotices();
    session.waitingKeys.push(key);
    catchUp(session);
  }
}

/** Acts on the keys that have been waiting, for as long as no work holds them up. */
export function catchUp(session: Session): void {
  while (!session.holding || isFreeToMove(session)) {
    const key = session.waitingKeys.shift();
    if (!key) break;
    if (session.prompt) pressInPrompt(session, session.prompt, key);
    else pressOnPage(session, key);
  }
}

function isFreeToMove({ holding, waitingKeys: [key] }: Session): boolean {
  return holding?.letsMove === true && MOVE.some(({ keys }) => keys.includes(key?.name ?? ""));
}

function pressOnPage(session: Session, { name }: Key): void {
  const bound = BINDINGS.filter(({ keys }) => keys.includes(name));
  const [action] = bound.flatMap((binding) => actionOf(binding, session) ?? []);
  // Outside the preview, c, a and r are not meant as verdicts, which come first.
  const meant = bound.at(-1);
  if (action) action.run(name);
  else if (meant) session.say("info", `Not here. ${name}: ${meant.help}.`);
}

function pressInPrompt(session: Session, prompt: Prompt, key: Key): void {
  if (prompt.kind === "compose") pressInComposer(session, prompt, key);
  else if (prompt.kind === "search") pressInSearch(session, prompt.field, key);
  else {
    session.prompt = undefined;
    prompt.options.find((option) => option.key === key.name)?.choose();
  }
}

function pressInSearch(session: Session, field: TextField, key: Key): void {
  if (key.name === "enter" || key.name === "escape") session.prompt = undefined;
  else field.type(key);
  if (key.name !== "enter") return;
  session.search = field.text || session.search;
  if (session.search) nextMatch(session, 1);
}
