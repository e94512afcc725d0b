import type { PrrError } from "../../base/errors";
import { line, type Span, toned } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { wrap } from "../../output/terminal/spans";
import { ALWAYS, BINDINGS } from "../bindings";
import { type Binding, keysLabel, offerOf } from "../bindings/binding";
import type { Notice, Prompt, Session } from "../state/session";
import { drawBlocks, inline, spread } from "./text";

const MOST_MESSAGE_LINES = 6;
const GAP = "  ";

const SIGNS: Record<Notice["tone"], Span> = {
  done: toned("good", "✓"),
  info: toned("dim", "·"),
  warning: toned("warn", "!"),
};

/** All that is below the page: the box being typed in, messages, and the keys that apply. */
export function drawFooter(session: Session, screen: Screen, rows: number): string[] {
  const { prompt } = session;
  const messages = drawMessages(session, screen);
  if (prompt?.kind === "compose") return drawComposer(prompt, messages, screen, rows);
  if (prompt?.kind === "question") return [...atLeastARule(messages, screen), ...prompt.field.draw(screen.width())];
  if (prompt?.kind === "filter") {
    const keys = [hint(screen, "↑ ↓", "choose"), hint(screen, "enter", "go to it"), hint(screen, "esc", "back")];
    const field = prompt.field.draw(screen.width());
    return [
      ...atLeastARule(messages, screen),
      ...field,
      spread(`type to narrow${GAP}${keys.join(GAP)}`, "", screen.width()),
    ];
  }
  if (prompt?.kind === "choice") {
    const options = [
      ...prompt.options.map(({ key, label }) => hint(screen, key, label)),
      hint(screen, "esc", "cancel"),
    ];
    return [...drawBlocks([line(toned("bold", prompt.question))], screen), ...wrap(options.join(GAP), screen.width())];
  }
  return [...atLeastARule(messages, screen), drawKeys(session, screen)];
}

/** A message takes the rule's place, so that the page does not jump. */
function atLeastARule(messages: string[], screen: Screen): string[] {
  return messages.length > 0 ? messages : [paint(screen, "dim", "─".repeat(screen.width()))];
}

function drawMessages({ notices, failures, holding, writing, prompt }: Session, screen: Screen): string[] {
  const error = prompt?.kind === "compose" ? prompt.failure?.error : failures.at(-1)?.error;
  const working = writing[0] ?? holding?.label;
  const more = failures.length > 1 && !prompt && toned("dim", `(and ${failures.length - 1} more)`);
  const said = notices.filter(({ tone }) => !working || tone === "warning").toReversed();
  return drawBlocks(
    [
      error && line(toned("bad", "✗"), error.message.replace(/\s+/g, " "), toned("dim", hintFor(error)), more),
      working !== undefined && line(toned("accent", `${working}…`)),
      ...said.map(({ tone, text }) => line(SIGNS[tone], text)),
    ],
    screen,
  ).slice(0, MOST_MESSAGE_LINES);
}

/** The commands' own hint for a moved head is a command line, and here there is a key for it. */
function hintFor({ code, details, hint: usual = "" }: PrrError): string {
  return code === "head_moved" && "head" in details ? "R on the diff reads the new head." : usual;
}

function drawComposer(
  { composition, field, failure }: Extract<Prompt, { kind: "compose" }>,
  messages: string[],
  screen: Screen,
  rows: number,
): string[] {
  const ways = composition.ways.map(({ key, label }) => hint(screen, key, failure?.key === key ? "try again" : label));
  const usual = [...ways, hint(screen, "ctrl+o", "editor"), hint(screen, "esc", "keep for later")];
  const all = [...usual, hint(screen, "pgup", "scroll")];
  const keys = Bun.stringWidth(all.join(GAP)) <= screen.width() ? all : usual;
  const [, ...box] = field.draw(screen.width());
  const title = `${paint(screen, "accent", "──")} ${inline(screen, "bold", composition.title)} `;
  // In a small window the last lines give way, so that the text stays in sight.
  return [
    spread(title, "", screen.width(), paint(screen, "accent", "─")),
    ...box,
    ...(messages.length > 0 ? messages : drawBlocks([line(toned("dim", composition.audience))], screen)),
    ...wrap(keys.join(GAP), screen.width()),
  ].slice(0, rows);
}

function drawKeys(session: Session, screen: Screen): string {
  const hints = (bindings: readonly Binding[]): string[] =>
    bindings.flatMap((binding) => {
      const offer = offerOf(binding, session);
      const word = typeof offer !== "string" && offer.hint;
      return word ? [hint(screen, keysLabel({ keys: binding.keys.slice(0, 1) }), word)] : [];
    });
  if (session.count?.isSure)
    return spread(hint(screen, session.count.digits, "then a key that moves, or G for that line"), "", screen.width());
  const always = hints(ALWAYS).join(GAP);
  let shown = "";
  for (const each of hints(BINDINGS.filter((binding) => !ALWAYS.includes(binding)))) {
    if (Bun.stringWidth(shown + each + GAP + always) > screen.width()) break;
    shown += each + GAP;
  }
  return spread(shown.trimEnd(), always, screen.width());
}

function hint(screen: Screen, key: string, word: string): string {
  return `${paint(screen, "accent", key)} ${word}`;
}
