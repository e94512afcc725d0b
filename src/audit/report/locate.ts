import { posix } from "node:path";
import { placeLabel } from "../../base/text";
import type { Claim } from "../judge/verdict";
import { type Bundle, isBundle, pathOf, pathsOf, type Task } from "../plan/task";
import { once, type Segment } from "../segments/segment";
import type { PlacedClaim } from "./findings";
import { SegmentPlacer } from "./place";

/** Gives a task's claims their file and line. Undefined for a claim that has no place on the change. */
export function locatorFor({ rule, segment }: Task): (claim: Claim) => PlacedClaim | undefined {
  const placerOf = once((each) => new SegmentPlacer(rule, each));
  const on = (file: Segment | undefined, claim: Claim): PlacedClaim | undefined => {
    const position = file && placerOf(file).place(claim);
    return position && { rule, path: pathOf(file), claim, ...position };
  };
  const quoting = (files: readonly Segment[], claim: Claim): Segment[] =>
    files.filter((file) => placerOf(file).holdsQuotation(claim));

  if (!isBundle(segment)) {
    // A judge that has asked for other files may name one. Its line numbers are not this file's.
    return (claim) =>
      on(!claim.path || fileNamed([segment], claim.path) ? segment : quoting([segment], claim)[0], claim);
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
    const named = segment.reach.get(claim.path) ?? fileNamed(all, claim.path);
    return on(named, claim) ?? on(...blamedRemoval(segment, claim));
  };
}

/** Reads `./src/a.ts`, `b/src/a.ts`, `a.ts` and a former name as `src/a.ts`, if only one file fits. */
function fileNamed(files: readonly Segment[], given: string): Segment | undefined {
  const path = posix.normalize(given.replaceAll("\\", "/").replace(/^"(.*)"$/, "$1"));
  const readings: ((file: Segment) => boolean)[] = [
    (file) => pathOf(file) === path,
    (file) => file.file.diff.previousPath === path,
    (file) => pathOf(file) === path.replace(/^[ab]?\//, ""),
    (file) => pathOf(file).endsWith(`/${path}`) || (path.startsWith("/") && path.endsWith(`/${pathOf(file)}`)),
  ];
  return readings.map((fits) => only(files.filter(fits))).find(Boolean);
}

/** "app.js still imports ./cart" is about a line that did not change. It stands on the deleted or renamed `cart.js`. */
function blamedRemoval({ members }: Bundle, claim: Claim): [Segment | undefined, Claim] {
  const words = new Set(`${claim.match ?? ""} ${claim.comment}`.match(/[\w-]+/g));
  const removal = members.find(({ file: { diff } }) => {
    const former = diff.status === "removed" ? diff.path : diff.status === "renamed" ? diff.previousPath : undefined;
    return former !== undefined && words.has(moduleName(former));
  });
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
