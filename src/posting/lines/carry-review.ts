import { mapInterruptibly } from "../../base/interruptible";
import { shortSha } from "../../base/text";
import { anchorIn } from "../../diff/anchor";
import { LinesToHead, type Sources } from "../../pull/versions/to-head";
import { headMoved, type Version } from "../../pull/versions/version";
import type { ReviewDocument, ReviewEntry } from "../formats/document";
import { type EntryAtHead, EntryCarrier, filesOf, hasPlace } from "./entry-at-head";
import type { Numbering } from "./numbering";
import { withWholeFiles } from "./patched-version";

type Entries = Pick<ReviewDocument, "entries" | "rows">;

/** Carries every entry to the head from the version that its numbers count in. */
export async function carryReview(sources: Sources, given: Entries, numbering: Numbering): Promise<EntryAtHead[]> {
  const { version, certainty, orShown } = numbering;
  if (numbering.unproven) return unproven(given, await carryFrom(sources, version, given));
  const review = certainty === "stated" ? given : { ...given, entries: await withWholeFiles(sources, given.entries) };
  const entries = await carryFrom(sources, version, review);
  return orShown === undefined ? entries : doubted(sources, orShown, review, entries);
}

/** Turns fixes into plain code. An entry with an excerpt keeps its suggestion, because the excerpt proves its place. */
function unproven(review: Entries, entries: readonly EntryAtHead[]): EntryAtHead[] {
  return entries.map((entry, index) =>
    review.entries[index]?.excerpt
      ? entry
      : { ...entry, fit: "unknown", fix: entry.fix && { ...entry.fix, exact: false } },
  );
}

async function carryFrom(sources: Sources, version: Version, { entries, rows }: Entries): Promise<EntryAtHead[]> {
  const placed = entries.filter(hasPlace);
  const needsText = ({ offsets, excerpt, edits }: ReviewEntry): unknown =>
    offsets ?? excerpt ?? edits?.some((edit) => "from" in edit);
  const lines = await LinesToHead.load(sources, version, {
    files: filesOf(sources, placed),
    whole: filesOf(sources, placed.filter(needsText)),
    oldDiff: placed.some(
      ({ match, position, side, startSide }) =>
        (match ?? position) !== undefined || side === "LEFT" || startSide === "LEFT",
    ),
    fallback: [...(rows ?? [])].map(([path, typed]) => ({
      path,
      status: "modified",
      hunks: [{ header: "", rows: typed }],
    })),
  });
  const carrier = new EntryCarrier(lines);
  return mapInterruptibly(sources.git.system.signal, entries, (entry) =>
    carrier.atHead(entry, hasPlace(entry) ? sources.diff.find(entry.path ?? "") : undefined),
  );
}

/** There has been a push since `diff view` was run here. A number or quotation that means other code in each commit is refused. */
async function doubted(
  sources: Sources,
  shown: string,
  review: Entries,
  atHead: EntryAtHead[],
): Promise<EntryAtHead[]> {
  const { head } = sources.diff;
  const ifShown = await carryFrom(sources, { commit: shown }, review);
  const hint = `Pass --commit ${shortSha(shown)} if it is about the diff that you read, or --commit ${shortSha(head)}.`;
  return atHead.map((entry, index) => {
    const line = entry.match === undefined ? entry.line : quotedLine(sources, entry);
    const sure = certainReading(entry, ifShown[index] ?? entry, line);
    if (sure) return sure;
    const what = entry.match === undefined ? `Line ${line} of` : "The quotation in";
    return { ...entry, doubt: headMoved(shown, head, `${what} ${entry.path} is not the same code in both.`, hint) };
  });
}

/** The entry as read at the head or at the shown commit, if only one reading fits or both agree. */
function certainReading(atHead: EntryAtHead, asShown: EntryAtHead, line: number | undefined): EntryAtHead | undefined {
  const quoted = atHead.match !== undefined;
  if (quoted && !asShown.written) return atHead;
  if (line === undefined) return quoted ? asShown : atHead;
  if (asShown.line !== line) return undefined;
  if (asShown.fit === "exact") return atHead;
  return quoted && asShown.fit === "edited" ? asShown : undefined;
}

function quotedLine({ diff }: Sources, entry: EntryAtHead): number | undefined {
  const file = diff.find(entry.path ?? "");
  try {
    return file && anchorIn(file, entry).line;
  } catch {
    return undefined;
  }
}
