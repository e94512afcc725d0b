import { perObject, perText } from "../../base/memo";
import { compareText, shortSha } from "../../base/text";
import { countLines, lineOn, type Side } from "../../diff/model";
import type { PullDescription } from "../../status/description";
import type { ChosenDiff } from "../../threads/shown-diff";
import type { Card } from "../data/cards";
import type { CardCode, Discussion } from "../data/read";
import { type FileSection, heading, note, type Unit } from "./units";

// The units of a pull request's three pages, with nothing folded.

/** A page in pieces, so that folding need not look at every row. A card is one piece, and so is a file's header. */
export type Pieces = Unit[][];

type Codes = ReadonlyMap<string, CardCode>;

// A diff may have a hundred thousand rows, and the pages are built anew after every write. So a file's section and the
// units of its rows are made once.
const sectionOf = perObject(
  (diff: ChosenDiff["files"][number]): FileSection => ({ path: diff.path, diff, ...countLines(diff), cards: [] }),
);

const rowUnitsOf = perObject((file: FileSection): Unit[] =>
  (file.diff?.hunks ?? []).flatMap((hunk, at): Unit[] => [
    { kind: "hunk", key: `hunk ${at} ${file.path}`, file, hunk },
    ...hunk.rows.map(
      (row): Unit => ({ kind: "line", key: `${row.right ?? -(row.left ?? 0)} ${file.path}`, file, hunk, row }),
    ),
  ]),
);

/** The changed files in GitHub's order, then those that only have comments. */
export function sectionsOf({ files, diff }: ChosenDiff, cards: readonly Card[]): FileSection[] {
  const placed = cards.filter(({ path }) => path !== undefined);
  const byPath = Map.groupBy(placed, ({ path = "" }) => diff.find(path)?.path ?? path);
  const changed = files.map((file) => Object.assign(sectionOf(file), { cards: byPath.get(file.path) ?? [] }));
  for (const { path } of files) byPath.delete(path);
  const others = [...byPath].map(([path, inFile]) => ({ path, additions: 0, deletions: 0, cards: inFile }));
  return [...changed, ...others.sort((a, b) => compareText(a.path, b.path))];
}

export function overviewPieces(description: PullDescription, { status, cards }: Discussion): Pieces {
  const { body } = description;
  const checks = (status?.checks.failed ?? []).map((name, at): Unit => ({ kind: "check", key: `check ${at}`, name }));
  const conversation = cards.filter(({ path }) => path === undefined).map((card) => cardUnits(card));
  const titled = (title: string, pieces: Pieces): Pieces => (pieces[0]?.[0] ? [[heading(title)], ...pieces] : []);
  return [
    [{ kind: "status", key: "status", description, status }],
    ...titled("Failed checks", [checks]),
    ...titled("Description", body ? [[{ kind: "prose", key: "description", markdown: body }]] : []),
    ...titled("Conversation", conversation),
  ];
}

export function fileListPieces(changes: ChosenDiff, sections: readonly FileSection[]): Pieces {
  return [diffNotes(changes), sections.map((file): Unit => ({ kind: "listedFile", key: fileKey(file), file }))];
}

export function diffPieces(changes: ChosenDiff, sections: readonly FileSection[], codes: Codes): Pieces {
  return [diffNotes(changes), ...sections.flatMap((file) => sectionPieces(file, codes))];
}

/** Much quicker than `flat`. */
export function joined(pieces: Pieces): Unit[] {
  return ([] as Unit[]).concat(...pieces);
}

export function fileKey({ path }: FileSection): string {
  return `file ${path}`;
}

function diffNotes({ diff, files, since }: ChosenDiff): Unit[] {
  const incomplete = diff.incomplete();
  const empty = since ? `Nothing has changed since your review of ${shortSha(since)}.` : "No file has changed.";
  return [
    incomplete ? note(`${incomplete.message} ${incomplete.hint}`, true) : [],
    files.length > 0 ? [] : note(empty),
  ].flat();
}

/** Each card under its line. Those on the whole file, outdated or outside the rows shown come first. */
function sectionPieces(file: FileSection, codes: Codes): Pieces {
  const rows = rowUnitsOf(file);
  const find = lineFinderOf(file);
  const placed = Map.groupBy(file.cards, ({ side = "RIGHT", line }) =>
    line === undefined ? -1 : find(`${side === "LEFT" ? -line : line}`),
  );
  const lineOf = (card: Card): number => card.line ?? card.originalLine ?? 0;
  // Threads first: a finding may yet be moved down under its line, and must not take the cursor past them.
  const apart = (placed.get(-1) ?? []).sort((a, b) => Number(b.isThread) - Number(a.isThread) || lineOf(a) - lineOf(b));
  const cuts = [...placed.keys()].filter((index) => index >= 0).sort((a, b) => a - b);
  return [
    [{ kind: "file", key: fileKey(file), file }],
    ...apart.map((card) => cardUnits(card, file, lineOf(card) > 0, codes.get(card.id))),
    ...cuts.flatMap((index, at) => [
      rows.slice((cuts[at - 1] ?? -1) + 1, index + 1),
      ...(placed.get(index) ?? []).map((card) => cardUnits(card, file)),
    ]),
    rows.slice((cuts.at(-1) ?? -1) + 1),
    closingUnits(file),
  ];
}

/** A negative line is on the left. */
const lineFinderOf = perObject((file: FileSection) =>
  perText((line) => indexOfLine(file, Number(line) < 0 ? "LEFT" : "RIGHT", Math.abs(Number(line)))),
);

/** Its place among the file's row units, or -1. */
function indexOfLine({ diff }: FileSection, side: Side, line: number): number {
  let before = 0;
  for (const { rows } of diff?.hunks ?? []) {
    const at = rows.findIndex((row) => lineOn(row, side) === line);
    // Each hunk has a header.
    if (at >= 0) return before + 1 + at;
    before += 1 + rows.length;
  }
  return -1;
}

function closingUnits(file: FileSection): Unit[] {
  const { diff, path } = file;
  const remark = (text: string, warning = false): Unit => ({ ...note(text, warning), key: `note ${path}`, file });
  if (diff?.undone?.length)
    return [
      remark("No longer in the pull request:"),
      ...diff.undone.map((text, at): Unit => ({ kind: "undone", key: `undone ${at} ${path}`, file, text })),
    ];
  if (!diff || diff.hunks.length > 0) return [];
  if (diff.withheld) return [remark("GitHub withholds this patch. A checkout that has the commits shows it.", true)];
  return [remark("No lines to show: the file is binary, empty or only renamed.")];
}

function cardUnits(card: Card, file?: FileSection, needsCode = false, code?: CardCode): Unit[] {
  return card.comments.map((comment, at) => ({
    kind: "comment",
    key: at === 0 ? card.id : comment.id,
    ...{ file, card, comment, needsCode, code },
  }));
}
