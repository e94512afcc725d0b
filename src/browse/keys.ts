import { cancelled } from "../base/errors";
import { pressInComposer } from "./actions/composing";
import { BINDINGS } from "./bindings";
import { offerOf } from "./bindings/binding";
import { MOVE } from "./bindings/moving";
import { noteDigit, takeCount } from "./counts";
import type { Key, Prompt, Session } from "./state/session";

const ESCAPE: Key = { name: "escape", data: "\x1b" };

/** Takes one key from the user. */
export function press(session: Session, key: Key): void {
  const { holding, host, prompt } = session;
  // Nobody should have to wait for a read in order to leave. But after other waiting keys, a q may be part of a word.
  const mayLeave = !holding?.isWrite && !prompt && session.waitingKeys.length === 0 && session.writing.length === 0;
  // Esc and a key that arrive together read as one key with Alt. In the box, that is more likely what was meant.
  const next = key.data.length === 2 && key.data[0] === ESCAPE.data ? key.data.slice(1) : undefined;
  if (next === ESCAPE.data || (next && /[!-~]/.test(next) && prompt?.kind !== "compose")) {
    press(session, ESCAPE);
    press(session, next === ESCAPE.data ? ESCAPE : { name: next, data: next });
  } else if (key.name === "ctrl+c") host.finish(cancelled());
  else if (key.name === "ctrl+z") host.suspend();
  else if (key.name === "q" && mayLeave && !session.isAside) host.finish();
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
    else pressOnPage(session, key.name);
  }
}

function isFreeToMove({ holding, waitingKeys: [key] }: Session): boolean {
  const name = key?.name ?? "";
  return holding?.letsMove === true && (/^\d$/.test(name) || MOVE.some(({ keys }) => keys.includes(name)));
}

export function pressOnPage(session: Session, name: string): void {
  const isDigit = /^\d$/.test(name);
  if (isDigit && noteDigit(session, name)) return;
  const bound = BINDINGS.filter(({ keys }) => keys.includes(name));
  const takesCount = bound.some(({ counts }) => counts);
  const count = isDigit ? undefined : takeCount(session, name, takesCount);
  const offers = bound.map((binding) => offerOf(binding, session));
  const action = offers.find((offer) => typeof offer !== "string");
  // Outside the preview, c, a and r are not meant as verdicts, which come first.
  const refusal = offers.findLast((offer) => typeof offer === "string");
  if (action) action.run(name, count);
  else if (name) session.say("info", refusal ?? `${name} is not a key here. ? lists them.`);
}

function pressInPrompt(session: Session, prompt: Prompt, key: Key): void {
  if (prompt.kind === "compose") pressInComposer(session, prompt, key);
  else if (prompt.kind === "filter") pressInFilter(session, prompt, key);
  else if (prompt.kind === "choice") {
    session.prompt = undefined;
    prompt.options.find((option) => option.key === key.name)?.choose();
  } else if (key.name === "enter" || key.name === "escape") {
    session.prompt = undefined;
    if (key.name === "enter") prompt.submit(prompt.field.text);
  } else prompt.field.type(key);
}

const IN_FILTER: Record<string, string> = {
  ...{ down: "down", up: "up", "ctrl+n": "down", "ctrl+p": "up", tab: "down", "shift+tab": "up" },
  ...{ pageDown: "pageDown", pageUp: "pageUp", enter: "enter", escape: "escape" },
};

function pressInFilter(session: Session, { field, refresh }: Extract<Prompt, { kind: "filter" }>, key: Key): void {
  const [meant, before] = [IN_FILTER[key.name], field.text];
  if (meant === "escape") session.above.pop();
  else if (meant) pressOnPage(session, meant);
  else field.type(key);
  if (session.page.name !== "choices") session.prompt = undefined;
  else if (field.text !== before) refresh();
}
