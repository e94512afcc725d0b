import { PrrError } from "../base/errors";

const MAX_BODY = 65_536;
/** For a text that we fill up ourselves. It leaves room for a signature. */
export const FULLEST_BODY = MAX_BODY - 300;

/** Why GitHub would refuse the text for its length, if it would. It counts characters, not UTF-16 units. */
export function lengthProblem(text: string): string | undefined {
  if (text.length <= MAX_BODY) return undefined;
  const length = text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0);
  return length > MAX_BODY ? `The text has ${length} characters, and GitHub takes at most ${MAX_BODY}.` : undefined;
}

export function checkBodyLength(text: string): string {
  const problem = lengthProblem(text);
  if (problem) throw new PrrError("body_too_long", problem, "Shorten it, or split it into several comments.");
  return text;
}
