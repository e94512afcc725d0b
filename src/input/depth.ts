import { PrrError } from "../base/errors";
import type { Source } from "./source";

export const MAX_DEPTH = 100;

/** Parsers recurse, so depth is checked before one sees the text. */
export function refuseDeepBrackets({ name, text }: Source): void {
  let [depth, quoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (quoted) {
      if (character === "\\") at++;
      else if (character === '"') quoted = false;
    } else if (character === '"') quoted = true;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MAX_DEPTH) throw tooDeep(name);
  }
}

export function tooDeep(name: string): PrrError {
  return new PrrError(
    "input_too_large",
    `${name} is nested more than ${MAX_DEPTH} levels deep.`,
    "Check that it is the right file.",
  );
}
