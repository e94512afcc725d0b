import { perObject } from "../../base/memo";
import type { Carried } from "../../diff/carry";
import { squeeze } from "../../diff/match";
import type { LineSpan } from "../../diff/place";
import { spanAt } from "../../diff/place";
import { shownSide } from "../../diff/sides";
import { hunkOf } from "../../pull/versions/origin";
import type { Placed } from "../lines/place-entry";
import { leadOf } from "../moved";
import type { Policy } from "../policy";
import { type Earlier, isOnLines } from "./earlier";
import type { PairTest } from "./pairs";
import { isWordedAlike } from "./words";

const LINES_COMPARED = 12;

/**
 * Finds most comments after a push too, without reading a file. GitHub moves a thread along with its code, but by a
 * plain diff, which may take like code for the same. So the lines above have to agree too.
 */
export const isPlainlyThere: PairTest = (placed, earlier) =>
  earlier.about.line === undefined
    ? earlier.quotation === leadOf(placed)
    : isShownThere(placed, earlier) && hunkAgrees(placed, earlier, LINES_COMPARED);

/** Where our own carrying falls just short of proof, a second sign makes up for that. */
export function isThereByTwoSigns(placed: Placed, earlier: Earlier, carried: Carried | undefined): boolean {
  const shown = isShownThere(placed, earlier);
  if (!carried?.plausible)
    return (carried?.fit ?? "approximate") === "approximate" && shown && hunkAgrees(placed, earlier, 3);
  if (!linesOf(placed).includes(carried.line) || !isOnSameSide(placed, earlier)) return false;
  // A moved comment has no hunk. While it waits for an answer, a second copy would add little.
  const waiting = earlier.thread?.resolved === false && earlier.thread.posts.length === 1;
  return ((shown || !isOnLines(earlier)) && waiting) || hunkAgrees(placed, earlier, 4);
}

const isShownThere: PairTest = ({ anchor }, { thread, renamedTo }) =>
  anchor !== undefined && !renamedTo && anchor.line === thread?.place.line && anchor.side === thread.place.side;

/** Whether the last `count` lines of the thread's hunk are those that end at the entry's line, as far as the diff shows. */
function hunkAgrees({ anchor, file }: Placed, earlier: Earlier, count: number): boolean {
  if (!anchor || !file || !isOnLines(earlier)) return false;
  const { lines } = shownSide(file, anchor.side);
  return hunkLines(earlier)
    .slice(-count)
    .every((text, at, all) => squeeze(lines.get(anchor.line - (all.length - 1 - at)) ?? text) === squeeze(text));
}

/** A tool's finding goes on whichever of its lines suit the diff and its fix. Any other range is a part of what is said. */
export function startsAlike(
  { anchor, entry }: Placed,
  earlier: Earlier,
  now: LineSpan | undefined,
  policy: Policy,
): boolean {
  if (!anchor || !now || !isOnLines(earlier) || (policy.narrows && entry.body !== "")) return true;
  return spanAt(anchor)?.startLine === now.startLine;
}

export function carriesTo(placed: Placed, earlier: Earlier, carried: Carried | undefined): boolean {
  const { anchor, entry } = placed;
  if (!isOnSameSide(placed, earlier) || entry.lost) return false;
  // A second copy of a moved comment would be the same to the letter, so it could tell nobody anything.
  if (!carried) return !isOnLines(earlier) && !anchor && entry.line === earlier.about.line;
  if (!linesOf(placed).includes(carried.line)) return false;
  // Whoever edited the code may have answered the comment with that. Only one that is still open stands for it.
  const stands = !earlier.thread?.resolved && isWordedAlike(placed, earlier);
  return carried.fit === "exact" || (carried.fit === "edited" && stands);
}

/** A finding on many lines goes on those that the diff shows, which differ from push to push. */
export function carriesInto(placed: Placed, earlier: Earlier, carried: Carried | undefined): boolean {
  const { startLine, line, key, lost } = placed.entry;
  if (carried?.fit !== "exact" || lost || !startLine || !line || !isOnSameSide(placed, earlier)) return false;
  const within = startLine <= carried.startLine && carried.line <= line;
  return within && (key === undefined || isWordedAlike(placed, earlier));
}

/** A moved comment names no side. */
export function isOnSameSide({ anchor, entry, file }: Placed, earlier: Earlier): boolean {
  const side = anchor?.side ?? entry.side ?? (file?.status === "removed" ? "LEFT" : "RIGHT");
  return !isOnLines(earlier) || side === earlier.about.side;
}

/** The head's lines on which the entry may have been put: a linter's goes on its fix when that can be a suggestion. */
const linesOf = perObject(({ anchor, entry }: Placed) => [
  anchor?.line,
  entry.match === undefined ? entry.line : undefined,
  entry.fix?.line,
]);

export const hunkLines = perObject(({ thread, about }: Earlier) => {
  const span = spanAt(about);
  return (thread && span && hunkOf(thread, span)?.snapshot.lines) ?? [];
});
