// What a word on the command line or in a plan is, by its form alone. Nothing here asks git or GitHub.

import { type IdKind, kindOfId, kindOfRef } from "../../base/ref";
import type { Place } from "../../diff/place";
import { isPullAddress, type Pointer, parsePointer, unwrapped } from "./reference";

export type Name = { text: string } & (
  | { form: "id" | "ref"; kind: IdKind }
  | { form: "place"; place: Place & { line: number } }
  /** A link to a post, or the end of one: `#discussion_r1`. */
  | { form: "link"; pointer: Pointer }
  /** A post's or a pull request's. */
  | { form: "number" }
  /** `#42`, `owner/repo#42` or an address. */
  | { form: "pull" }
  /** A branch, or an id of a kind that is not known here. */
  | { form: "word" }
);

const PLACE = /^(.+):(?:(\d{1,9})-)?(\d{1,9})$/;
const NODE_ID = /^(?:[A-Z]+_[\w-]+|[A-Za-z\d+/]+=*)$/;
/** No repository has a million pull requests. */
const SHORTEST_POST_NUMBER = 7;

export function readName(given: string): Name {
  const text = unwrapped(given);
  const [, path, first, last] = (text.includes("://") ? undefined : PLACE.exec(text)) ?? [];
  if (path)
    return { form: "place", text, place: { path, line: Number(last), startLine: first ? Number(first) : undefined } };
  if (/^\d+$/.test(text)) return { form: "number", text };
  const pointer = parsePointer(text);
  if (pointer) return { form: "link", text, pointer };
  if (isPullAddress(text) || text.includes("://")) return { form: "pull", text };
  const kind = kindOfRef(text);
  if (kind) return { form: "ref", text, kind };
  // What is before the dot has to be an id too, or the branch `release.251220` would be a finding.
  const post = postIdOf(text);
  const isId = NODE_ID.test(post) && !["other", "buriedFinding"].includes(kindOfId(post));
  return isId ? { form: "id", text, kind: kindOfId(text) } : { form: "word", text };
}

/** The id of the post that holds a finding. Any other id comes back as it is. */
export function postIdOf(id: string): string {
  return kindOfId(id) === "buriedFinding" ? id.slice(0, id.lastIndexOf(".")) : id;
}

/** `a,b` as two names. A comma in a file's name stays. */
export function namesIn(values: readonly string[]): string[] {
  return values.flatMap((value) => {
    const parts = value.split(",").flatMap((part) => part.trim() || []);
    const isOnePlace = readName(value).form === "place" && parts.some((part) => readName(part).form === "word");
    return isOnePlace ? [value] : parts;
  });
}

/** Whether it has the form of a name for something on a pull request. All but an id could also name a pull request. */
export function namesPart({ form, text }: Name): boolean {
  if (form === "number") return text.length >= SHORTEST_POST_NUMBER;
  // Without its `#`, the end of a link is as likely a branch: `r12`.
  return form === "link" ? text.includes("#") : form !== "pull" && form !== "word";
}

/**
 * Sorts a command's arguments into those that name things on a pull request and the rest, which name the pull request.
 * Where a thing is `needed` and no word looks like one, the last is, if it can be: `42 123`.
 */
export function sortWords(words: readonly string[], needed: boolean): { parts: string[]; rest: string[] } {
  const isPart = words.map((word) => namesIn([word]).some((each) => namesPart(readName(each))));
  const { form } = readName(words.at(-1) ?? "");
  if (needed && !isPart.includes(true) && (form === "link" || (form === "number" && words.length > 1)))
    isPart[words.length - 1] = true;
  return { parts: words.filter((_, at) => isPart[at]), rest: words.filter((_, at) => !isPart[at]) };
}
