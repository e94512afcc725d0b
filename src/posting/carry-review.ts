import { mapInterruptibly } from "../base/interruptible";
import { unique } from "../base/lists";
import { shortSha } from "../base/text";
import { anchorIn } from "../diff/anchor";
import type { FileDiff } from "../diff/model";
import { LinesToHead, type Sources } from "../pull/versions/to-head";
import { commitsOf, type History, headMoved, type ReadCommit, type Version } from "../pull/versions/version";
import { type EntryAtHead, EntryCarrier } from "./entry-at-head";
import type { ReviewDocument, ReviewEntry } from "./formats/document";
import { lintedVersion } from "./lines/linted-version";
import { withWholeFiles } from "./lines/patched-version";

type Review = Pick<ReviewDocument, "kind" | "entries" | "rows" | "checkedOut">;

/** Works out which version a review's numbers count in, and carries every entry from there to the head. */
export async function carryReview(
  sources: Sources,
  history: History,
  review: Review,
  read: ReadCommit,
): Promise<EntryAtHead[]> {
  if (read.how === "named") return carryFrom(sources, { commit: read.commit }, review);
  const head = { commit: history.headRefOid };
  if (review.kind === "written") {
    const entries = await carryFrom(sources, head, review);
    return read.commit === head.commit ? entries : doubted(sources, read.commit, review, entries);
  }
  if (await isOfEarlierCommit(sources, history, review.checkedOut)) {
    const message = `The report was made at ${shortSha(review.checkedOut ?? "")}, so its lines are carried from there, and its fixes are shown as plain code. If nothing was uncommitted then, pass that as --commit.`;
    sources.pull.github.reporter.warn("notice", message);
    return unproven(review, await carryFrom(sources, { commit: review.checkedOut ?? "" }, review));
  }
  const numbered = review.entries.filter((entry) => hasPlace(entry) && !entry.excerpt);
  const version = await lintedVersion(sources.git, history, filesOf(sources, numbered));
  if (version)
    return carryFrom(sources, version, { ...review, entries: await withWholeFiles(sources, review.entries) });
  sources.pull.github.reporter.warn(
    "notice",
    "There is no checkout of this pull request here, so the report's lines are taken for the head's, and its fixes are shown as plain code. Pass --commit with the commit that was linted.",
  );
  return unproven(review, await carryFrom(sources, head, review));
}

/** While that commit is still checked out, the working tree says more: it has the uncommitted edits too. */
async function isOfEarlierCommit({ git }: Sources, history: History, commit: string | undefined): Promise<boolean> {
  if (!commit || commit === history.headRefOid || !commitsOf(history).includes(commit)) return false;
  return commit !== (await git.commit("HEAD"));
}

/** Turns fixes into plain code. An entry with an excerpt keeps its suggestion, because the excerpt proves its place. */
function unproven(review: Review, entries: readonly EntryAtHead[]): EntryAtHead[] {
  return entries.map((entry, index) =>
    review.entries[index]?.excerpt
      ? entry
      : { ...entry, fit: "unknown", fix: entry.fix && { ...entry.fix, exact: false } },
  );
}

function hasPlace({ line, match, offsets, position, dismissed }: ReviewEntry): boolean {
  return !dismissed && (line ?? match ?? offsets ?? position) !== undefined;
}

function filesOf({ diff }: Sources, entries: readonly ReviewEntry[]): FileDiff[] {
  return unique(entries.flatMap(({ path }) => diff.find(path ?? "") ?? []));
}

async function carryFrom(sources: Sources, version: Version, { entries, rows }: Review): Promise<EntryAtHead[]> {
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
async function doubted(sources: Sources, shown: string, review: Review, atHead: EntryAtHead[]): Promise<EntryAtHead[]> {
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
