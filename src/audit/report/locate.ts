import { posix } from "node:path";
import { minBy, unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { placeLabel } from "../../base/text";
import type { FileDiff } from "../../diff/model";
import type { Change } from "../change/change";
import type { Claim } from "../judge/verdict";
import { type Assignment, isBundle, pathOf, pathsOf } from "../plan/task";
import type { Segment } from "../segments/segment";
import type { PlacedClaim } from "./findings";
import { SegmentPlacer } from "./place";

/** The paths in `claims` that could be short for a changed file (`index.js` for `lib/index.js`), but are another file's. */
export async function unchangedFilesNamed({ files, reviewed }: Change, claims: readonly Claim[]): Promise<Set<string>> {
  const changed = files.map((file) => file.path);
  const doubtful = unique(claims.flatMap(({ path }) => (path ? normalized(path) : []))).filter(
    (path) => !changed.includes(path) && changed.some((each) => each.endsWith(`/${path}`)),
  );
  if (!reviewed || doubtful.length === 0) return new Set();
  // When that cannot be checked, a finding is better listed as not placed than put on the wrong file.
  return reviewed.texts(doubtful).then(
    (texts) => new Set(texts.keys()),
    () => new Set(doubtful),
  );
}

/** Whether a claim of a grouped task is about a file that is not among its rule's. */
export function isOutsideRule({ rule, segment }: Assignment, { path: given }: Claim, { files }: Change): boolean {
  if (!given || !isBundle(segment) || segment.reach.has(given)) return false;
  const path = normalized(given);
  const changed = fileNamed(files, (file) => file, path);
  // An unchanged file that the rule is for may have needed the change too. Such a finding is listed as not placed.
  return changed ? !segment.reach.has(changed.path) : !rule.appliesTo(path);
}

/** Gives a rule's claims their file and line. Undefined for a claim that has no place on the change. */
export function locatorFor(
  { rule, segment }: Assignment,
  unchanged: ReadonlySet<string>,
): (claim: Claim) => PlacedClaim | undefined {
  const find = (files: readonly Segment[], path: string): Segment | undefined =>
    unchanged.has(normalized(path)) ? undefined : fileNamed(files, ({ file }) => file.diff, normalized(path));
  const placerOf = perObject((each: Segment) => new SegmentPlacer(rule, each));
  const on = (file: Segment | undefined, claim: Claim): PlacedClaim | undefined => {
    const position = file && placerOf(file).place(claim);
    return position && { rule, path: pathOf(file), claim, ...position };
  };
  const quoting = (files: readonly Segment[], claim: Claim): Segment[] =>
    files.filter((file) => placerOf(file).holdsQuotation(claim));

  if (!isBundle(segment)) {
    // A judge that has asked for other files may name one. Its line numbers are not this file's.
    return (claim) => on(!claim.path || find([segment], claim.path) ? segment : quoting([segment], claim)[0], claim);
  }
  const members = pathsOf(segment).flatMap((path) => segment.reach.get(path) ?? []);
  const all = [...segment.reach.values()];
  const guess = (claim: Claim): Segment | undefined => {
    if (members.length === 1 || (claim.line ?? claim.match) === undefined) return members[0];
    const quoted = quoting(members, claim);
    if (quoted.length === 1) return quoted[0];
    const changesLine = (file: Segment): boolean => file.changed.some((row) => row.right && row.right === claim.line);
    return only((quoted.length > 0 ? quoted : members).filter(changesLine));
  };
  return (claim) => {
    if (!claim.path) return on(guess(claim), claim);
    const named = segment.reach.get(claim.path) ?? find(all, claim.path);
    return on(named, claim) ?? on(...blamedRemoval(all, claim));
  };
}

function normalized(given: string): string {
  return posix.normalize(given.replaceAll("\\", "/").replace(/^"(.*)"$/, "$1"));
}

/** Reads `b/src/a.ts`, `a.ts` and a former name as `src/a.ts`, if only one file fits. */
function fileNamed<T>(files: readonly T[], diffOf: (file: T) => FileDiff, path: string): T | undefined {
  const readings: ((file: FileDiff) => boolean)[] = [
    (file) => file.path === path,
    (file) => file.previousPath === path,
    (file) => file.path === path.replace(/^[ab]?\//, ""),
    (file) => file.path.endsWith(`/${path}`) || (path.startsWith("/") && path.endsWith(`/${file.path}`)),
  ];
  return readings.map((fits) => only(files.filter((file) => fits(diffOf(file))))).find(Boolean);
}

/** "app.js still imports ./cart" is about a line that did not change. It stands on the deleted or renamed `cart.js`. */
function blamedRemoval(files: readonly Segment[], claim: Claim): [Segment | undefined, Claim] {
  const [quoted, said] = [claim.match ?? "", claim.comment].map((text) => new Set(text.match(/[\w-]+/g)));
  const suspects = files.flatMap((segment) => {
    const { status, path, previousPath } = segment.file.diff;
    const former = status === "removed" ? path : status === "renamed" ? previousPath : undefined;
    if (former === undefined) return [];
    const name = moduleName(former);
    if (!quoted?.has(name) && !said?.has(name)) return [];
    // The surest sign first: a module may be named like any word of the comment.
    const signs = [quoted?.has(name), claim.comment.includes(former), claim.comment.includes(posix.basename(former))];
    return { segment, weight: signs.reduce((sum, sign) => 2 * sum + Number(sign), 0) };
  });
  const removal = minBy(suspects, ({ weight }) => -weight)?.segment;
  const comment = `${placeLabel(claim.path ?? "", claim.line)}: ${claim.comment}`;
  return [removal, { score: claim.score, comment }];
}

/** `cart` for `cart.model.ts` and for `cart/index.ts`. */
function moduleName(path: string): string {
  const [name = ""] = posix.basename(path).split(".");
  return /^(index|mod|__init__)$/.test(name) ? posix.basename(posix.dirname(path)) : name;
}

function only<T>(items: readonly T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}
