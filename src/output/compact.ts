// Plain text for agents. Only `itemLine` starts a line with a bracket, and only `quoted` prints a post or code.

import { showControls, showInline } from "../base/controls";
import { clip } from "../base/text";
import { present } from "./blocks";
import { type Allowance, type Budget, cutText, fitBudget, goOnHint } from "./budget";
import { USUAL_NAME, withName } from "./own-name";

const LONGEST_POST = 6000;
const LONGEST_LABEL = 500;
const LINE_SEPARATORS = /[\u2028\u2029]/g;

type CompactWords = readonly (string | false | undefined)[];

export interface CompactEntry {
  /** Printed above it when it differs from the one before, such as its file. */
  group?: string;
  /** `longest` is the most characters of any one post. */
  lines(longest: number): CompactWords;
}

export interface CompactPage {
  head: string;
  entries: readonly CompactEntry[];
  /** How to see more. */
  foot: string;
  /** No post is cut unless the budget demands it. */
  whole?: boolean;
  /** How to get what a budget leaves out, where that is not by --skip. */
  rest?: string;
}

export function toCompact(
  { head, entries, foot, whole, rest: forRest }: CompactPage,
  { maxBytes, skip = 0, programName = USUAL_NAME }: Budget & { programName?: string },
): string {
  const rest = entries.slice(skip);
  const render = ({ count, longest }: Allowance): string => {
    const body = rest
      .slice(0, count)
      .flatMap(({ group, lines }, at) => [group !== rest[at - 1]?.group && oneLine(group ?? ""), ...lines(longest)]);
    const skipped = skip > 0 && `Skipped ${entries.length - rest.length}.`;
    const goOn = forRest ? withName(programName, forRest) : goOnHint(skip + count);
    const over = count < rest.length && `${rest.length - count} more over the budget. ${goOn}`;
    return `${present([oneLine(head), ...body, present([skipped, over, oneLine(withName(programName, foot))]).join(" ")]).join("\n")}\n`;
  };
  return render(fitBudget(rest.length, maxBytes, whole ? Number.POSITIVE_INFINITY : LONGEST_POST, render));
}

/** `[ref] place and author, states: title`. */
export function itemLine(ref: string, facts: CompactWords, states: CompactWords = [], title = ""): string {
  const about = present([present(facts).join(" "), ...states]).join(", ");
  return oneLine(`[${ref}] ${clip(about, LONGEST_LABEL)}${title && `: ${clip(title, LONGEST_LABEL)}`}`);
}

/** The tool's own remark under an item. It is indented less than a post, so that no post can pass for one. */
export function note(text: string): string {
  return ` ${oneLine(text)}`;
}

/** Somebody's text, indented, and cut if it is huge. */
export function quoted(whole: string | undefined, longest: number): string[] {
  if (!whole) return [];
  const { text, omitted } = cutText(whole, longest);
  const lines = showControls(text).replace(LINE_SEPARATORS, "\n").split("\n");
  return present([
    ...lines.map((line) => `  ${line}`),
    omitted !== undefined && note(`(cut: ${omitted} more characters)`),
  ]);
}

/** The limit for a post that is cut only when a budget demands it. */
export function unlessOverBudget(longest: number): number {
  return longest < LONGEST_POST ? longest : Number.POSITIVE_INFINITY;
}

/** A path that starts a line. One that could be read as anything else is put in quotes. */
export function pathLine(path: string): string {
  return /^[\w.]\S*$/.test(path) ? path : JSON.stringify(path);
}

function oneLine(text: string): string {
  return showInline(text).replace(LINE_SEPARATORS, " ");
}
