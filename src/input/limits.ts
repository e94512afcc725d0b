import { PrrError } from "../base/errors";

export const MAX_DEPTH = 100;
export const MAX_ENTRIES = 100_000;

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
