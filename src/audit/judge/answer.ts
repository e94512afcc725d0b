import { isRecord } from "../../base/record";
import { CHANGE_ANSWER_SHAPE } from "../plan/change-prompt";
import { GROUP_ANSWER_SHAPE } from "../plan/group-prompt";
import { ANSWER_SHAPE } from "../plan/prompt";
import { NEED_SHAPE, type Need, readNeeds } from "./need";
import { type Claim, distinctClaims, readClaims } from "./verdict";

const MAX_DEPTH = 12;
// Unclosed brackets make the search quadratic.
const MAX_STEPS = 50_000_000;
const KEY = /findings|need/;

/** With `need`, the findings are only those that the judge has so far. */
export interface JudgeReply {
  findings: Claim[];
  need?: Need[];
}

/** Part of a reply, with the list that it was read from if it has one. */
type FoundJson = { findings?: Claim[]; need?: Need[]; error?: string; list?: unknown[] };

/** Finds the answer in what an agent printed: bare, in prose or a fence, or inside its CLI's own JSON. Several merge. */
export function readAnswer(output: string, prompt: string): JudgeReply | { error: string } {
  const list = bareList(output);
  if (list && "findings" in list) return list;
  const found = withoutEchoes([...new Finder(prompt).inText(output, 0)], prompt);
  const findings = distinctClaims(found.flatMap((part) => part.findings ?? []));
  const need = [...new Map(found.flatMap((part) => part.need ?? []).map((one) => [JSON.stringify(one), one])).values()];
  // Broken JSON beside an answer is chatter, and is ignored. A list with a faulty finding is always an error.
  const fault = found.findLast((part) => part.error && (part.list || findings.length + need.length === 0));
  if (fault?.error) return { error: fault.error };
  if (found.length > 0) return need.length > 0 ? { findings, need } : { findings };
  return list ?? { error: output.trim() ? "it holds no JSON object with `findings`" : "it is empty" };
}

/** A rule or the code may hold an example. Quoted beside the agent's own answer, it is not part of it. */
function withoutEchoes(found: FoundJson[], prompt: string): FoundJson[] {
  if (found.length < 2) return found;
  const dense = (text: string): string => text.replace(/\s/g, "");
  const given = dense(prompt);
  const own = found.filter(({ list }) => !list?.length || !given.includes(dense(JSON.stringify(list))));
  return own.length > 0 ? own : found;
}

function bareList(output: string): ReturnType<typeof readClaims> | undefined {
  const value = parsed(output.trim().replace(/^```\w*|```$/g, ""));
  return Array.isArray(value) ? readClaims(value) : undefined;
}

/** Models fill the key that they do not mean with null or an empty list. */
function partsOf({ findings, need }: Record<string, unknown>): FoundJson[] {
  const asks = (Array.isArray(need) && need.length > 0) || isRecord(need);
  const request = asks ? [{ ...readNeeds(need), list: [need].flat() }] : [];
  if (findings === undefined || (asks && findings === null)) return request;
  return [{ ...readClaims(findings), list: Array.isArray(findings) ? findings : undefined }, ...request];
}

class Finder {
  private steps = 0;

  constructor(private readonly prompt: string) {}

  *inText(raw: string, depth: number): Generator<FoundJson> {
    if (!KEY.test(raw)) return;
    const text = this.withoutPrompt(raw);
    const opening = /\{\s*"/g;
    for (let found = opening.exec(text); found; found = opening.exec(text)) {
      const end = this.closeOf(text, found.index);
      if (this.steps > MAX_STEPS) return yield { error: "it is too tangled to read" };
      const value = parsed(text.slice(found.index, end));
      if (value !== undefined) {
        opening.lastIndex = end;
        yield* this.inValue(value, depth + 1);
      } else if (['findings"', 'need"'].some((key) => text.startsWith(key, opening.lastIndex)))
        yield { error: "its JSON is malformed or cut short" };
    }
  }

  /** The code under review may hold an answer of its own, which an echo of the prompt would repeat. */
  private withoutPrompt(raw: string): string {
    const echoes = [this.prompt.trim(), ANSWER_SHAPE, CHANGE_ANSWER_SHAPE, GROUP_ANSWER_SHAPE, NEED_SHAPE].filter(
      Boolean,
    );
    return echoes.reduce((rest, echo) => rest.replaceAll(echo, ""), Bun.stripANSI(raw));
  }

  private *inValue(value: unknown, depth: number): Generator<FoundJson> {
    if (depth > MAX_DEPTH) return;
    if (typeof value === "string") yield* this.inText(value, depth);
    else if (isRecord(value) && ("findings" in value || "need" in value)) yield* partsOf(value);
    else if (typeof value === "object" && value !== null)
      for (const inner of Object.values(value)) yield* this.inValue(inner, depth + 1);
  }

  /** The offset after the brace that closes the one at `start`; `start` itself if none does. */
  private closeOf(text: string, start: number): number {
    let depth = 0;
    for (let at = start; at < text.length; at++, this.steps++) {
      const character = text[at];
      if (character === '"') at = this.endOfString(text, at);
      else if (character === "{") depth++;
      else if (character === "}" && --depth === 0) return at + 1;
    }
    return start;
  }

  /** The offset of the closing quote. A JSON string holds no line break, so one ends the search. */
  private endOfString(text: string, opening: number): number {
    for (let at = opening + 1; at < text.length && text[at] !== "\n"; at++, this.steps++) {
      if (text[at] === '"') return at;
      if (text[at] === "\\") at++;
    }
    return text.length;
  }
}

function parsed(text: string): unknown {
  try {
    return text ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}
