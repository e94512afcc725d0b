import type { Carried } from "../../diff/carry";
import { squeeze } from "../../diff/match";
import { spanAt } from "../../diff/place";
import type { Sources } from "../../pull/versions/to-head";
import type { Numbering } from "../lines/numbering";
import type { Placed } from "../lines/place-entry";
import type { Policy } from "../policy";
import { type Earlier, isOnLines } from "./earlier";
import type { Pairing } from "./pairs";
import { Pairs } from "./pairs";
import { readQuotedLines } from "./places";
import { hunkLines } from "./same-place";

/**
 * A review that names no commit may be one that was posted before a push, whose numbers are that earlier commit's.
 * It is taken for one if more of its entries repeat a comment when read that way than when read at the head.
 */
export async function withStaleNumbers(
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
    const { written, match } = placed.entry;
    if (!mayBeStale(placed)) return false;
    if (written) return written.line === earlier.about.line && isCodeOf(earlier, written.code);
    if (!(match === undefined ? hasNumberOf(placed, earlier) : wasQuoted(placed.entry, earlier))) return false;
    const found = carried.get(earlier);
    const intact = claimed.has(earlier) || found?.fit === "exact" || found?.plausible === true;
    // Once the comment's code has been fixed, like code under the same number is most likely another fault.
    return remade ? intact && !fitsTheHead(placed, earlier) : intact || !fitsTheHead(placed, earlier);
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

/** Whether the entry makes as much sense at the head: it is on code like that of the comment. */
function fitsTheHead({ anchor, entry }: Placed, earlier: Earlier): boolean {
  return anchor !== undefined && (entry.match !== undefined || isCodeOf(earlier, anchor.rows.at(-1)?.text));
}

function isCodeOf(earlier: Earlier, text: string | undefined): boolean {
  return text !== undefined && squeeze(text) === squeeze(hunkLines(earlier).at(-1) ?? "\0");
}

function hasNumberOf(placed: Placed, earlier: Earlier): boolean {
  const { side, line, fix } = placed.entry;
  const sameSide = side === undefined || !isOnLines(earlier) || side === earlier.about.side;
  const number = earlier.about.line;
  const [start, given] = [spanAt(earlier.about)?.startLine, spanAt(placed.entry)?.startLine];
  const sameLines = (number === line && start === given) || number === fix?.line;
  return sameSide && number !== undefined && Boolean(sameLines);
}
