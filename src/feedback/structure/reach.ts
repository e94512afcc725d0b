// How far a label reaches: one that opens a text must not make a graver point further on skippable.

import { namesHarm } from "../../threads/remarks/requests";
import { rankOf } from "../triage";
import { readLabel } from "./label";
import { type Rating, rateByKeywords } from "./severity";

const GRAVER =
  /\b(?:more (?:importantly|seriously)|(?:bigger|real|main) (?:issue|problem|concern)|must be (?:fixed|addressed|reverted)|data loss)\b/i;
const NEW_POINT = /^(?:also|separately|unrelated|besides|additionally|another|however|but)\b|\b(?:must|never)\b/i;
const BULLET = /^(?:[-*+]|\d{1,3}\.) /;

/** The rating of a person's text. A low one is dropped if a later paragraph may be a point of its own. */
export function reconsider(rating: Rating | undefined, prose: string): Rating | undefined {
  const heeded = heedGraverWords(rating, prose);
  return heeded?.severity === "low" && hasPointOfItsOwn(prose) ? undefined : heeded;
}

export function heedGraverWords(rating: Rating | undefined, prose: string): Rating | undefined {
  if (rating?.severity !== "low" && rating?.severity !== "medium") return rating;
  const own = prose.replace(/^>.*/gm, "").trim();
  const later = rateByKeywords(own.replace(/^.*/, ""));
  if (later?.severity && rankOf(later.severity) < rankOf(rating.severity)) return later;
  return rating.severity === "low" && GRAVER.test(own) ? undefined : rating;
}

/** A later paragraph often just explains the nit, so it counts only if it warns or obliges. A list item always does. */
function hasPointOfItsOwn(prose: string): boolean {
  const [first = "", ...later] = prose
    .replace(/^>.*/gm, "")
    .split(/\n\n|\n(?=(?:[-*+]|\d{1,3}\.) )/)
    .map((point) => point.trim())
    .filter((point) => /\p{L}/u.test(point));
  return later.some((point) => {
    const words = point.replace(BULLET, "");
    if (readLabel(words)?.severity) return false;
    return (BULLET.test(first) && BULLET.test(point)) || namesHarm(words) || NEW_POINT.test(words);
  });
}
