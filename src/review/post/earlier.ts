import { minBy } from "../../base/lists";
import { toLf } from "../../base/text";
import { findOccurrences, squeeze } from "../../diff/match";
import { lineOn, type Row, rowsOf } from "../../diff/model";
import type { DraftFragment, DraftThreadsFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import { draftIn, isInDraft } from "../draft/lifecycle";
import type { ReviewDocument } from "../formats/document";
import { codeOf, type Place, placeOf } from "../threads/place";
import { leadOf, movedText, splitLead } from "./moved";
import type { Placed } from "./place-entry";

/** A thread that the viewer opened. */
export interface Earlier extends Place {
  /** As it was posted. */
  body: string;
  pending: boolean;
  /** Where it was first put. */
  firstLine?: number;
  /** Set when it was moved to its file: the lines that it is really about. */
  lead?: string;
  words: string;
  code: Row[];
  /** The rows above `code` when it was written. */
  above: Row[];
}

export function ownThreads(state: DraftThreadsFragment & DraftFragment): Earlier[] {
  return nodesOf(state.reviewThreads).flatMap((thread): Earlier[] => {
    const [opener] = nodesOf(thread.comments);
    if (!opener?.viewerDidAuthor || (opener.state === "PENDING" && !isInDraft(opener, draftIn(state)))) return [];
    const { above, rows } = codeOf(thread);
    const onFile = thread.subjectType === "FILE";
    const body = toLf(opener.body).trim();
    const { lead, rest } = onFile ? splitLead(body) : { rest: body };
    const firstLine = onFile ? undefined : (thread.originalLine ?? undefined);
    return [
      {
        ...placeOf(thread),
        body: opener.body,
        pending: opener.state === "PENDING",
        firstLine,
        lead,
        words: rest,
        code: rows,
        above,
      },
    ];
  });
}

export function keyMarker(key: string): string {
  return `<!-- prr:finding ${encodeURIComponent(key).replaceAll("-", "%2D")} -->`;
}

/** Says whether `thread` is the entry's. `alike` holds all of the viewer's threads on that file with the same words. */
type Test = (placed: Placed, thread: Earlier, alike: readonly Earlier[], kind: ReviewDocument["kind"]) => boolean;

/**
 * Pairs entries with the threads that an earlier run made of them, from what GitHub holds and nothing else.
 * Each thread answers for one entry, so the same words on other code are still new. Surer signs are tried first.
 */
export function pairWithEarlier(
  entries: readonly Placed[],
  threads: readonly Earlier[],
  kind: ReviewDocument["kind"],
): Map<Placed, Earlier> {
  const byPath = Map.groupBy(threads, (thread) => thread.path);
  const candidates = entries.map((placed) => {
    const paths = new Set([placed.file?.path ?? placed.entry.path, placed.file?.previousPath]);
    const onFile = [...paths].flatMap((path) => byPath.get(path ?? "") ?? []);
    return { placed, alike: onFile.length > 0 ? onFile.filter(sameWords(placed, kind)) : [] };
  });
  const pairs = new Map<Placed, Earlier>();
  const taken = new Set<Earlier>();
  for (const test of [samePlace, sameCode, staleNumber, movedAside]) {
    for (const { placed, alike } of candidates) {
      if (pairs.has(placed)) continue;
      const line = placed.anchor?.line ?? placed.entry.line ?? 0;
      const free = alike.filter((thread) => !taken.has(thread) && test(placed, thread, alike, kind));
      const thread = minBy(free, ({ firstLine = 0 }) => Math.abs(firstLine - line));
      if (!thread) continue;
      pairs.set(placed, thread);
      taken.add(thread);
    }
  }
  return pairs;
}

function sameWords(placed: Placed, kind: ReviewDocument["kind"]): (thread: Earlier) => boolean {
  const { key, body } = placed.entry;
  if (key !== undefined) return ({ words }) => words.includes(keyMarker(key));
  const forms = [placed.text, movedText(placed)].map((text) => toLf(text).trim());
  // A linter's fix, and the lines that its message mentions, may differ while the finding does not.
  const finding = (text: string): string =>
    `${toLf(text).replace(/\b(lines?|columns?|col)[ :]+\d+(?:[-:]\d+)?/gi, "$1")}\n\n`;
  const own = kind === "linter" ? finding(body) : undefined;
  return ({ words }) => forms.includes(words) || (own !== undefined && finding(words).startsWith(own));
}

/** The pairing rests on numbers that a push has made stale, so it is only the likelier reading. */
export function isOnOtherCode({ anchor }: Placed, thread: Earlier): boolean {
  return anchor !== undefined && thread.code.length > 0 && lastLine(anchor.rows) !== lastLine(thread.code);
}

export function isOnFile(thread: Earlier): boolean {
  return thread.firstLine === undefined && thread.line === undefined;
}

function lastLine(rows: readonly Row[] | undefined): string | undefined {
  return rows?.length ? squeeze(rows.at(-1)?.text ?? "") : undefined;
}

/** GitHub moves a thread along with its code, so this also finds most threads after a push. */
const samePlace: Test = (placed, thread) => {
  if (isOnFile(thread)) return thread.lead === leadOf(placed);
  const { anchor } = placed;
  return (
    anchor?.line === thread.line &&
    anchor?.side === thread.side &&
    (thread.code.length === 0 || lastLine(anchor.rows) === lastLine(thread.code))
  );
};

/** For a thread that GitHub lost track of, although its code is still there. */
const sameCode: Test = ({ anchor, file }, thread) => {
  if (!anchor || !file || anchor.side !== thread.side || lastLine(anchor.rows) !== lastLine(thread.code)) return false;
  const underThread = rowsOf(file).filter(
    (row) => thread.line !== undefined && lineOn(row, thread.side) === thread.line,
  );
  return lastLine(underThread) !== lastLine(thread.code);
};

/** The same file, run again after a push: its number or quotation now points elsewhere, or nowhere. */
const staleNumber: Test = ({ entry, anchor, file }, thread, alike, kind) => {
  if (isOnFile(thread)) return false;
  if (entry.match !== undefined) {
    if (findOccurrences([{ header: "", rows: thread.code }], entry.match).length === 0) return false;
    const { firstLine = 0 } = thread;
    const chosenThen =
      entry.line === undefined || Math.abs(firstLine - entry.line) <= Math.abs((anchor?.line ?? 0) - entry.line);
    return !anchor || (thread.line !== firstLine && chosenThen);
  }
  // A file that repeats the diff has been placed by its code.
  if (entry.rows && anchor) return false;
  const numbers = [entry.line, ...(entry.edits ?? []).map((edit) => ("start" in edit ? edit.start.line : undefined))];
  if (
    !alike.some(
      ({ firstLine, side }) => firstLine !== undefined && numbers.includes(firstLine) && side === (entry.side ?? side),
    )
  )
    return false;
  // Had the thread's code been fixed, a linter's finding on that line would be a new one.
  return (
    kind === "written" ||
    (file !== undefined && rowsOf(file).some((row) => squeeze(row.text) === lastLine(thread.code)))
  );
};

/** A finding outside the diff has only its words to go by. */
const movedAside: Test = ({ error }, thread, _, kind) =>
  error !== undefined && thread.lead !== undefined && kind === "linter";
