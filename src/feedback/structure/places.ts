import { orUndefined } from "../../base/optional";
import type { Finding } from "../finding";
import { lineRange } from "./sections";

export type StatedPlace = Pick<Finding, "path" | "line" | "startLine" | "pathDigest" | "nameOnly">;

const PERMALINK = /\/blob\/[\w.-]{1,80}\/([^\s#?()<>"'[\]]{1,300})(?:\?plain=1)?#L(\d{1,8})(?:C\d+)?(?:-L(\d{1,8}))?/;
/** A link into the "Files changed" tab names its file by a digest. */
const DIFF_LINK = /#diff-([\da-f]{64})(?:R(\d{1,8})(?:-R(\d{1,8}))?)?/;
const FILE = String.raw`(?:[\w.@+[\]-]{1,100}/){0,20}(?:[\w.@+[\]-]{1,100}\.[A-Za-z]\w{0,9}|Dockerfile|Makefile)`;
/** `a.ts:3-4`, `a.ts#L3`, `a.ts (lines 3-4)`, `a.ts, line 3` */
const PATH_AND_LINE = new RegExp(
  String.raw`(?<![\w./:@+[\]-])\[?(${FILE})[\`*]{0,3}(?::L?|#L|,? \(?(?:(?:at |on )?[Ll]ines? |L))(\d{1,8})(?:[-–]L?(\d{1,8}))?(?![\w/])`,
);
/** A file alone counts only where it is named as the place. */
const PATH_ALONE = new RegExp(
  String.raw`(?:^\W{0,6}|\b(?:File|Location|Path)\W{1,6})\`(${FILE})\`(?:\W{1,12}Lines?\W{1,6}(\d{1,8})(?:-(\d{1,8}))?)?`,
);
const FILE_HEADING = new RegExp(String.raw`^\W{0,6}(?:In |File\W{1,4})?\`?(${FILE})\W{0,4}$`);
const FILE_AMONG_WORDS = new RegExp(String.raw`(?<![^\s\`*(])(${FILE})(?::(\d{1,8})(?:-(\d{1,8}))?)?(?![\w/(])`, "g");
const ANNOUNCES_FILE = /^\P{L}*$|\b(?:in|file)\W+$/iu;
const HOST = /^(?:www\.|[\w-]+\.(?:com|org|net|io|dev|local)$)/;

/** The place that a text is about: its first link to code, or else the first that it names. */
export function placeIn(markdown: string): StatedPlace | undefined {
  const [, digest, from, to] = DIFF_LINK.exec(markdown) ?? [];
  if (digest) return { ...pathWithDigest(markdown, digest), ...lineRange(from, to) };
  const named = namedPlace(markdown);
  if (named?.path && !named.path.includes("/")) named.nameOnly = true;
  const [, path, first, last] = PERMALINK.exec(markdown) ?? [];
  // A link may also cite a guideline, so one that stands on a line of its own is preferred.
  const alone = /^[ >*-]{0,9}https?:\/\/\S+ *$/gm;
  const standing = markdown
    .match(alone)
    ?.map((line) => PERMALINK.exec(line))
    .find(Boolean);
  if (standing) return { path: decoded(standing[1] ?? ""), ...lineRange(standing[2], standing[3]) };
  if (!path || (named?.path && !path.endsWith(named.path))) return named;
  return { path: decoded(path), ...lineRange(first, last) };
}

/** Whether a place is set apart from the sentences: it leads the text, ends its title, or has a line to itself. */
export function setsPlaceApart(markdown: string): boolean {
  if (DIFF_LINK.test(markdown)) return true;
  return markdown.split("\n", 40).some((line) => {
    const text = line.slice(0, 600).replace(/^[\s>*#-]{0,12}(?:[^\s:]{1,20}[*]{0,2}:[*]{0,2} )?/, "");
    if (PERMALINK.test(text) && /(?:^|: |\bSee )(?:\[[^[\]]*\]\()?https?:\S+\s*$/.test(text)) return true;
    if (opensWithPlace(text)) return true;
    const place = PATH_AND_LINE.exec(text);
    if (!place) return false;
    const [before, after] = [text.slice(0, place.index), text.slice(place.index + place[0].length)];
    return (
      (/^\W*$/.test(before) || /\*\*:? ?[([`–—-].{0,2}$|\(`?$/.test(before)) &&
      /^[`*)\]]{0,5}(?:\s*$|[:,(]| [-–—])/.test(after)
    );
  });
}

/** `src/a.ts:4:1 error …`, as linters and compilers print it. */
export function opensWithPlace(line: string): boolean {
  return /^`?[\w./-]{1,200}\.[a-z]{1,5}:\d{1,8}(?::\d{1,4})?`?(?::| -| error| warning)+ \S/i.test(line);
}

/** The file that a heading stands for: "### `src/a.ts`", "In `src/a.ts`:". */
export function fileOfHeading(title: string): StatedPlace | undefined {
  const path = FILE_HEADING.exec(title)?.[1];
  return path && /\/|\.[a-z]{1,4}$/.test(path) ? { path, nameOnly: !path.includes("/") || undefined } : undefined;
}

/** The one file that a heading names among other words: "1. src/a.ts", "Changes in `a.ts`", "src/a.ts:3 (new)". */
export function fileNamedIn(title: string): StatedPlace | undefined {
  const bare = title.replace(/^\W{0,6}\d{1,2}[.)] /, "");
  // Without a folder, "Node.js" and `items.map` look like files too.
  const isFile = (path: string, before: string): boolean =>
    path.includes("/") || (ANNOUNCES_FILE.test(before) && /^(?![A-Z][a-z]+\.js$).*\.[a-z]{1,4}$/.test(path));
  const named = [...bare.matchAll(FILE_AMONG_WORDS)].filter((each) => isFile(each[1] ?? "", bare.slice(0, each.index)));
  const [, path, first, last] = named[0] ?? [];
  if (!path || named.length > 1) return undefined;
  return { path, nameOnly: !path.includes("/") || undefined, ...lineRange(first, last) };
}

/** The lines that open an entry under such a heading: `Line 3:`, `**L9-L12**`. */
export function openingLines(markdown: string): StatedPlace | undefined {
  const [, first, last] = /^(?:<\w+>|\W){0,6}(?:Lines? |L)(\d{1,8})(?:[-–]L?(\d{1,8}))?\b/i.exec(markdown) ?? [];
  return first ? lineRange(first, last) : undefined;
}

export function digestOfPath(path: string): string {
  return Bun.CryptoHasher.hash("sha256", path, "hex");
}

function namedPlace(markdown: string): StatedPlace | undefined {
  const text = markdown.replace(/https?:\/\/[^\s)]+/g, "");
  const [, path, first, last] = PATH_AND_LINE.exec(text) ?? [];
  if (path && !HOST.test(path)) return { path: path.replace(/^\[(?![^/]*\])|^\.\//, ""), ...lineRange(first, last) };
  const [, file, from, to] = PATH_ALONE.exec(text) ?? [];
  // `items.length` looks like a file too.
  return file && (from || /\/|\.\w{1,4}$/.test(file)) ? { path: file, ...lineRange(from, to) } : undefined;
}

function pathWithDigest(markdown: string, digest: string): StatedPlace {
  const labels = [...markdown.matchAll(/[[>`]([^\s[\]<>`:]{1,300})/g)].slice(0, 200);
  const path = labels.map(([, label = ""]) => label).find((label) => digestOfPath(label) === digest);
  return path ? { path } : { pathDigest: digest };
}

function decoded(path: string): string {
  return orUndefined(() => decodeURIComponent(path)) ?? path;
}
