// An entry was posted before only if an earlier comment has its key or its words, and is about the same place.
// Where that cannot be known it is new: a duplicate can be seen, and a lost finding cannot.

import { mapInterruptibly } from "../../base/interruptible";
import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import type { Carried } from "../../diff/carry";
import { squeeze } from "../../diff/match";
import { spanAt } from "../../diff/place";
import { shownSide } from "../../diff/sides";
import { hunkOf } from "../../pull/versions/origin";
import type { Sources } from "../../pull/versions/to-head";
import type { Numbering } from "../lines/numbering";
import type { Placed } from "../lines/place-entry";
import { leadOf } from "../moved";
import type { Policy } from "../policy";
import { type Earlier, isOnLines } from "./earlier";
import { carryEarlier, readQuotedLines } from "./places";
import { finderByWords, isWordedAlike } from "./words";

export interface Pairing {
  earlier: Map<Placed, Earlier>;
  /** The entries that were posted before only if their numbers are those of an earlier commit. */
  stale: Placed[];
}

const LINES_COMPARED = 12;

type Test = (placed: Placed, earlier: Earlier) => boolean;

/** Each earlier comment answers for one entry at most. */
class Pairs {
  readonly earlier = new Map<Placed, Earlier>();
  private readonly taken = new Set<Earlier>();

  constructor(
    private readonly signal: AbortSignal,
    /** By entry, the earlier comments with its words. */
    readonly alike: ReadonlyMap<Placed, readonly Earlier[]>,
  ) {}

  async add(test: Test): Promise<void> {
    await mapInterruptibly(this.signal, this.unpaired(), (placed) => {
      const found = this.alike.get(placed)?.find((earlier) => !this.taken.has(earlier) && test(placed, earlier));
      if (found) this.earlier.set(placed, found);
      if (found) this.taken.add(found);
    });
  }

  unpaired(): Placed[] {
    return [...this.alike.keys()].filter((placed) => !this.earlier.has(placed));
  }

  /** The earlier comments that one of those entries may yet turn out to be. */
  candidatesOf(entries: readonly Placed[]): Earlier[] {
    const lists = unique(entries.map((placed) => this.alike.get(placed) ?? []));
    return unique(lists.flat()).filter((earlier) => !this.taken.has(earlier));
  }
}

/** Pairs entries with the comments that an earlier run made of them. Files are read only for what GitHub cannot tell. */
export async function pairWithEarlier(
  sources: Sources,
  entries: readonly Placed[],
  all: readonly Earlier[],
  policy: Policy,
  numbering: Numbering,
): Promise<Pairing> {
  if (all.length === 0) return { earlier: new Map(), stale: [] };
  const { signal } = sources.git.system;
  const find = finderByWords(all, policy);
  const alike = await mapInterruptibly(signal, entries, (placed) => [placed, find(placed)] as const);
  const pairs = new Pairs(signal, new Map(alike.filter(([, some]) => some.length > 0)));
  await pairs.add(isPlainlyThere);

  const open = pairs.candidatesOf(pairs.unpaired());
  if (open.length === 0) return { earlier: pairs.earlier, stale: [] };
  const atHead = await carryEarlier(sources, open, { commit: sources.diff.head });
  await pairs.add((placed, earlier) => carriesTo(placed, earlier, atHead.get(earlier)));
  if (policy.narrows) await pairs.add((placed, earlier) => carriesInto(placed, earlier, atHead.get(earlier)));
  await pairs.add((placed, earlier) => isThereByTwoSigns(placed, earlier, atHead.get(earlier)));
  await pairWhereWritten(sources, pairs);
  if (pairs.candidatesOf(pairs.unpaired()).length === 0) return { earlier: pairs.earlier, stale: [] };
  return withStaleNumbers(sources, pairs, atHead, policy, numbering);
}

/**
 * Finds most comments after a push too, without reading a file. GitHub moves a thread along with its code, but by a
 * plain diff, which may take like code for the same. So the lines above have to agree too.
 */
const isPlainlyThere: Test = (placed, earlier) =>
  earlier.about.line === undefined
    ? earlier.quotation === leadOf(placed)
    : isShownThere(placed, earlier) && hunkAgrees(placed, earlier, LINES_COMPARED);

/** Where our own carrying falls just short of proof, a second sign makes up for that. */
function isThereByTwoSigns(placed: Placed, earlier: Earlier, carried: Carried | undefined): boolean {
  const shown = isShownThere(placed, earlier);
  if (!carried?.plausible)
    return (carried?.fit ?? "approximate") === "approximate" && shown && hunkAgrees(placed, earlier, 3);
  if (carried.line !== placed.anchor?.line || !isOnSameSide(placed, earlier)) return false;
  const waiting = earlier.thread?.resolved === false && earlier.thread.posts.length === 1;
  return (shown && waiting) || hunkAgrees(placed, earlier, 2);
}

const isShownThere: Test = ({ anchor }, { thread }) =>
  anchor !== undefined && anchor.line === thread?.place.line && anchor.side === thread.place.side;

/** Whether the last `count` lines of the thread's hunk are those that end at the entry's line, as far as the diff shows. */
function hunkAgrees({ anchor, file }: Placed, earlier: Earlier, count: number): boolean {
  if (!anchor || !file || !isOnLines(earlier)) return false;
  const { lines } = shownSide(file, anchor.side);
  return hunkLines(earlier)
    .slice(-count)
    .every((text, at, all) => squeeze(lines.get(anchor.line - (all.length - 1 - at)) ?? text) === squeeze(text));
}

function carriesTo(placed: Placed, earlier: Earlier, carried: Carried | undefined): boolean {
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
function carriesInto(placed: Placed, earlier: Earlier, carried: Carried | undefined): boolean {
  const { startLine, line, key, lost } = placed.entry;
  if (carried?.fit !== "exact" || lost || !startLine || !line || !isOnSameSide(placed, earlier)) return false;
  const within = startLine <= carried.startLine && carried.line <= line;
  return within && (key === undefined || isWordedAlike(placed, earlier));
}

/** For entries that were carried to the head: the head may have lost their lines, so the comments are carried back. */
async function pairWhereWritten(sources: Sources, pairs: Pairs): Promise<void> {
  for (const [version, entries] of Map.groupBy(pairs.unpaired(), ({ entry }) => entry.written?.version)) {
    if (!version) continue;
    const there = await carryEarlier(sources, pairs.candidatesOf(entries), version);
    await pairs.add((placed, earlier) => {
      const [{ written }, carried] = [placed.entry, there.get(earlier)];
      if (written?.version !== version || carried?.line !== written.line || !isOnSameSide(placed, earlier))
        return false;
      // A comment that was posted after a push may have been put on edited lines from the start.
      return (
        carried.fit === "exact" || (carried.fit === "edited" && "commit" in version && isWordedAlike(placed, earlier))
      );
    });
  }
}

/**
 * A review that names no commit may be one that was posted before a push, whose numbers are that earlier commit's.
 * It is taken for one if more of its entries repeat a comment when read that way than when read at the head.
 */
async function withStaleNumbers(
  sources: Sources,
  atHead: Pairs,
  carried: ReadonlyMap<Earlier, Carried>,
  { remade }: Policy,
  { certainty }: Numbering,
): Promise<Pairing> {
  const mayBeStale = ({ entry: { written }, file, anchor }: Placed): boolean =>
    written ? !written.version && !anchor : certainty !== "stated" || !file;
  const entries = [...atHead.alike].filter(([placed]) => mayBeStale(placed));
  const quoted = entries.flatMap(([{ entry }, some]) =>
    entry.match === undefined ? [] : some.map((earlier) => [entry, earlier] as const),
  );
  const wasQuoted = await readQuotedLines(sources, quoted);
  const claimed = new Set(atHead.earlier.values());
  const asPosted = new Pairs(sources.git.system.signal, atHead.alike);
  await asPosted.add((placed, earlier) => {
    const { entry, anchor } = placed;
    if (!mayBeStale(placed)) return false;
    const isItsCode = (text: string | undefined): boolean =>
      text !== undefined && squeeze(text) === squeeze(hunkLines(earlier).at(-1) ?? "\0");
    if (entry.written) return entry.written.line === earlier.about.line && isItsCode(entry.written.code);
    if (!(entry.match === undefined ? hasNumberOf(placed, earlier) : wasQuoted(entry, earlier))) return false;
    // Once the comment's code has been fixed, like code under the same number is most likely another fault.
    const found = carried.get(earlier);
    const intact = claimed.has(earlier) || found?.fit === "exact" || found?.plausible;
    return intact || !(remade || isItsCode(anchor?.rows.at(-1)?.text));
  });

  const stale = atHead.unpaired().filter((placed) => asPosted.earlier.has(placed));
  const renumbered = asPosted
    .unpaired()
    .filter((placed) => atHead.earlier.has(placed) && placed.entry.match === undefined && placed.entry.line);
  // To somebody who has read the head, one entry that fits there too is a coincidence.
  const allowance = certainty === "likely" && stale.some(({ anchor }) => anchor) ? 1 : 0;
  if (stale.length <= renumbered.length + allowance) return { earlier: atHead.earlier, stale: [] };
  await asPosted.add((placed, earlier) => atHead.earlier.get(placed) === earlier);
  const moved = [...asPosted.earlier].filter(([placed, earlier]) => atHead.earlier.get(placed) !== earlier);
  return { earlier: asPosted.earlier, stale: moved.map(([placed]) => placed) };
}

function hasNumberOf(placed: Placed, earlier: Earlier): boolean {
  const { side, line, fix } = placed.entry;
  const sameSide = side === undefined || !isOnLines(earlier) || side === earlier.about.side;
  const number = earlier.about.line;
  return sameSide && number !== undefined && (number === line || number === fix?.line);
}

/** A moved comment names no side. */
function isOnSameSide({ anchor, entry, file }: Placed, earlier: Earlier): boolean {
  const side = anchor?.side ?? entry.side ?? (file?.status === "removed" ? "LEFT" : "RIGHT");
  return !isOnLines(earlier) || side === earlier.about.side;
}

/** The head's lines on which the entry may have been put: a linter's goes on its fix when that can be a suggestion. */
const linesOf = perObject(({ anchor, entry }: Placed) => [
  anchor?.line,
  entry.match === undefined ? entry.line : undefined,
  entry.fix?.line,
]);

const hunkLines = perObject(({ thread, about }: Earlier) => {
  const span = spanAt(about);
  return (thread && span && hunkOf(thread, span)?.snapshot.lines) ?? [];
});
