import { isRecord } from "../../base/record";
import { ANSWER_SHAPE } from "../plan/prompt";
import { type Answer, distinctClaims, readClaims } from "./verdict";

const MAX_DEPTH = 12;
// Unclosed brackets make the search quadratic.
const MAX_STEPS = 50_000_000;

/** An answer, with the list that it was read from if it has one. */
type Found = Answer & { list?: unknown[] };

/** Finds the answer in what an agent printed: bare, in prose or a fence, or inside its CLI's own JSON. Several merge. */
export function readAnswer(output: string, prompt: string): Answer {
  const list = bareList(output);
  if (list && "findings" in list) return list;
  const found = withoutEchoes([...new Finder(prompt).inText(output, 0)], prompt);
  const findings = distinctClaims(found.flatMap((answer) => ("findings" in answer ? answer.findings : [])));
  // Beside an answer, broken JSON is chatter or a piece of a stream, but a list with a faulty finding was meant.
  const fault = found.findLast((answer) => "error" in answer && (answer.list || findings.length === 0));
  if (fault && "error" in fault) return { error: fault.error };
  if (found.length > 0) return { findings };
  return list ?? { error: output.trim() ? "it holds no JSON object with `findings`" : "it is empty" };
}

/** A rule or the code may hold an example. Quoted beside the agent's own answer, it is not part of it. */
function withoutEchoes(found: Found[], prompt: string): Found[] {
  if (found.length < 2) return found;
  const dense = (text: string): string => text.replace(/\s/g, "");
  const given = dense(prompt);
  const own = found.filter(({ list }) => !list?.length || !given.includes(dense(JSON.stringify(list))));
  return own.length > 0 ? own : found;
}

function bareList(output: string): Answer | undefined {
  const value = parsed(output.trim().replace(/^```\w*|```$/g, ""));
  return Array.isArray(value) ? readClaims(value) : undefined;
}

class Finder {
  private steps = 0;

  constructor(private readonly prompt: string) {}

  *inText(raw: string, depth: number): Generator<Found> {
    if (!raw.includes("findings")) return;
    // The code under review may hold an answer of its own, which an echo of the prompt would repeat.
    const text = [this.prompt.trim(), ANSWER_SHAPE].reduce(
      (rest, echo) => (echo ? rest.replaceAll(echo, "") : rest),
      Bun.stripANSI(raw),
    );
    const opening = /\{\s*"/g;
    for (let found = opening.exec(text); found; found = opening.exec(text)) {
      const end = this.closeOf(text, found.index);
      const value = end === undefined ? undefined : parsed(text.slice(found.index, end));
      if (this.steps > MAX_STEPS) return yield { error: "it is too tangled to read" };
      if (end !== undefined && value !== undefined) {
        opening.lastIndex = end;
        yield* this.inValue(value, depth + 1);
      } else if (text.startsWith('findings"', opening.lastIndex)) yield { error: "its JSON is malformed or cut short" };
    }
  }

  private *inValue(value: unknown, depth: number): Generator<Found> {
    if (depth > MAX_DEPTH) return;
    if (typeof value === "string") yield* this.inText(value, depth);
    else if (isRecord(value) && "findings" in value)
      yield { ...readClaims(value.findings), list: Array.isArray(value.findings) ? value.findings : undefined };
    else if (typeof value === "object" && value !== null)
      for (const inner of Object.values(value)) yield* this.inValue(inner, depth + 1);
  }

  /** The offset after the brace that closes the one at `start`. */
  private closeOf(text: string, start: number): number | undefined {
    let [depth, quoted] = [0, false];
    for (let at = start; at < text.length; at++, this.steps++) {
      const character = text[at];
      if (character === '"') quoted = !quoted;
      else if (quoted) {
        if (character === "\n") return undefined;
        if (character === "\\") at++;
      } else if (character === "{") depth++;
      else if (character === "}" && --depth === 0) return at + 1;
    }
    return undefined;
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
