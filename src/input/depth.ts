import { PrrError } from "../base/errors";
import type { Source } from "./source";

export const MAX_DEPTH = 100;

/** Counts the keys of a JSON text. Parsers recurse, so this also refuses deep nesting before one sees it. */
export function scanJson({ name, text }: Source): { keys: number } {
  let [depth, quoted, keys] = [0, false, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (quoted) {
      if (character === "\\") at++;
      else if (character === '"') quoted = false;
    } else if (character === '"') quoted = true;
    else if (character === ":") keys++;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MAX_DEPTH) throw tooDeep(name);
  }
  return { keys };
}

export function tooDeep(name: string): PrrError {
  return new PrrError(
    "input_too_large",
    `${name} is nested more than ${MAX_DEPTH} levels deep.`,
    "Check that it is the right file.",
  );
}
