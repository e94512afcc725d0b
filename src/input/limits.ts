import { PrrError } from "../base/errors";
import type { Source } from "./source";

export const MAX_DEPTH = 100;
export const MAX_ENTRIES = 100_000;
const MAX_LINES = 10 * MAX_ENTRIES;

/** The lines of a format that is read line by line. */
export function limitedLines({ name, text }: Source): string[] {
  const lines = text.split("\n", MAX_LINES + 1);
  if (lines.length <= MAX_LINES) return lines;
  throw new PrrError("input_too_large", `${name} has over ${MAX_LINES} lines.`, "Split it, or filter it first.");
}

export function tooDeep(name: string): PrrError {
  return new PrrError(
    "input_too_large",
    `${name} is nested more than ${MAX_DEPTH} levels deep.`,
    "Check that it is the right file.",
  );
}

export function tooManyEntries(name: string): PrrError {
  return new PrrError(
    "input_too_large",
    `${name} has over ${MAX_ENTRIES} entries.`,
    "Split it. If it is a linter's report, lint the changed files only.",
  );
}
