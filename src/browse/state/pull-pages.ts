import { perObject, perText } from "../../base/memo";
import { compareText, shortSha } from "../../base/text";
import { countLines } from "../../diff/model";
import { type Place, spanAt } from "../../diff/place";
import { shownSide } from "../../diff/sides";
import type { PullDescription } from "../../status/description";
import type { ChosenDiff } from "../../threads/shown-diff";
import type { Card } from "../data/cards";
import { quotedLine } from "../data/quoted-lines";
import type { CardCode, Discussion } from "../data/read";
import type { UnsentText } from "../data/unsent-texts";
import type { DiffLayout } from "./diff-layout";
import { type FileSection, heading, note, type Unit, unsentUnit } from "./units";

// The units of a pull request's three pages, with nothing folded.

/** A page in pieces, so that folding need not look at every row. A card is one piece, and so is a file's header. */
export type Pieces = Unit[][];

/** What the pages are made from. */
export interface PageContent {
  description: PullDescription;
  discussion: Discussion;
  changes: ChosenDiff;
  sections: readonly FileSection[];
  layout: DiffLayout;
  codes: ReadonlyMap<string, CardCode>;
  unsent: readonly UnsentText[];
}

// The pages are built anew after every write, and a file's units are kept by its section. So that is made once.
const sectionOf = perObject(
  (diff: ChosenDiff["files"][number]): FileSection => ({ path: diff.path, diff, ...countLines(diff), cards: [] }),
);
const otherSectionOf = perObject((_: ChosenDiff) =>
  perText((path): FileSection => ({ path, additions: 0, deletions: 0, cards: [] })),
);

/** The changed files in GitHub's order, then those that only have comments. */
export function sectionsOf(changes: ChosenDiff, cards: readonly Card[]): FileSection[] {
  const { files, diff } = changes;
  const placed = cards.filter(({ path }) => path !== undefined);
  const byPath = Map.groupBy(placed, ({ path = "" }) => diff.find(path)?.path ?? path);
  const changed = files.map((file) => Object.assign(sectionOf(file), { cards: byPath.get(file.path) ?? [] }));
  for (const { path } of files) byPath.delete(path);
  const others = [...byPath].map(([path, inFile]) => Object.assign(otherSectionOf(changes)(path), { cards: inFile }));
  return [...changed, ...others.sort((a, b) => compareText(a.path, b.path))];
}

export function overviewPieces(content: PageContent): Pieces {
  const { description, discussion, sections, unsent } = content;
  const [{ body }, { status, cards }] = [description, discussion];
  const checks = (status?.checks.failed ?? []).map((name, at): Unit => ({ kind: "check", key: `check ${at}`, name }));
  const conversation = cards.filter(({ path }) => path === undefined).flatMap((card) => cardPieces(card, content));
  const hasPlace = (text: UnsentText): boolean =>
    cards.some((card) => isFor(text, card)) || sections.some((file) => isOn(text, file));
  const loose = status ? unsent.filter((text) => !hasPlace(text)) : [];
  const titled = (title: string, pieces: Pieces): Pieces => (pieces[0]?.[0] ? [[heading(title)], ...pieces] : []);
  return [
    [{ kind: "status", key: "status", description, status }],
    ...titled("Not sent", [loose.map((text) => unsentUnit(text))]),
    ...titled("Failed checks", [checks]),
    ...titled("Description", body ? [[{ kind: "prose", key: "description", markdown: body }]] : []),
    ...titled("Conversation", conversation),
  ];
}

export function fileListPieces({ changes, sections }: PageContent): Pieces {
  return [diffNotes(changes), sections.map(listedFile)];
}

export function diffPieces(content: PageContent): Pieces {
  return [diffNotes(content.changes), ...content.sections.flatMap((file) => sectionPieces(file, content))];
}

export function listedFile(file: FileSection): Unit {
  return { kind: "listedFile", key: fileKey(file), file };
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

/** Each card under its line. Those on the whole file come first, and those whose lines are not shown come last. */
function sectionPieces(file: FileSection, content: PageContent): Pieces {
  const { diff } = content.changes;
  const { units: rows, indexOfLine } = content.layout.of(file, diff.find(file.path));
  const indexOf = ({ side, line }: Partial<Place>): number =>
    line === undefined ? -1 : indexOfLine(side === "LEFT" ? -line : line);
  const text = content.layout.linesOf(file.path);
  const cards = Map.groupBy(file.cards, ({ side, line, originalLine, comments: [first] }) =>
    indexOf({ side, line: line ?? (text && first && !originalLine ? quotedLine(first.source, text) : undefined) }),
  );
  const unsent = Map.groupBy(
    content.unsent.filter((text) => isOn(text, file)),
    ({ subject }) => (subject.kind === "code" && subject.commit === diff.head ? indexOf(subject.place) : -1),
  );
  const unsentAt = (index: number): Unit[] => (unsent.get(index) ?? []).map((text) => unsentUnit(text, file));
  const lineOf = (card: Card): number => card.line ?? card.originalLine ?? 0;
  // Findings first: one may yet be moved up under its line, and the cursor must not have passed it by then.
  const apart = (cards.get(-1) ?? []).sort((a, b) => Number(a.isThread) - Number(b.isThread) || lineOf(a) - lineOf(b));
  const cuts = [...new Set([...cards.keys(), ...unsent.keys()])].filter((index) => index >= 0).sort((a, b) => a - b);
  return [
    [{ kind: "file", key: fileKey(file), file }],
    ...apart.filter((card) => lineOf(card) === 0).flatMap((card) => cardPieces(card, content, file)),
    unsentAt(-1),
    ...cuts.flatMap((index, at) => [
      rows.slice((cuts[at - 1] ?? -1) + 1, index + 1),
      ...(cards.get(index) ?? []).flatMap((card) => cardPieces(card, content, file)),
      unsentAt(index),
    ]),
    rows.slice((cuts.at(-1) ?? -1) + 1),
    closingUnits(file, rows),
    ...apart.filter((card) => lineOf(card) > 0).flatMap((card) => cardPieces(card, content, file, true)),
  ];
}

function closingUnits(file: FileSection, rows: readonly Unit[]): Unit[] {
  const { diff, path } = file;
  const remark = (text: string, warning = false): Unit => ({ ...note(text, warning), key: `note ${path}`, file });
  if (diff?.undone?.length)
    return [
      remark("No longer in the pull request:"),
      ...diff.undone.map((text, at): Unit => ({ kind: "undone", key: `undone ${at} ${path}`, file, text })),
    ];
  if (diff?.withheld) return [remark("GitHub withholds this patch. A checkout that has the commits shows it.", true)];
  if (!diff || rows.some(({ kind }) => kind === "line")) return [];
  if (diff.hunks.length > 0) return [remark("Only white space has changed. W shows it.")];
  return [remark("No lines to show: the file is binary, empty or only renamed.")];
}

function isOn({ subject }: UnsentText, { path }: FileSection): boolean {
  return subject.kind === "code" && subject.place.path === path;
}

function isFor({ subject }: UnsentText, card: Card): boolean {
  if (subject.kind === "reply") return subject.id === card.id;
  return subject.kind === "edit" && card.comments.some(({ id }) => id === subject.id);
}

function cardPieces(card: Card, content: PageContent, file?: FileSection, needsCode = false): Pieces {
  const code = needsCode ? content.codes.get(card.id) : undefined;
  const lines = file && (() => linesUnder(card, file, content));
  const comments = card.comments.map(
    (comment, at): Unit => ({
      kind: "comment",
      key: at === 0 ? card.id : comment.id,
      ...{ file, card, comment, needsCode, code, lines },
    }),
  );
  return [comments, content.unsent.filter((text) => isFor(text, card)).map((text) => unsentUnit(text, file))];
}

/** The card's lines at the head, as far as the diff or the file's text has them. */
function linesUnder(card: Card, { path }: FileSection, { changes, layout }: PageContent): string[] | undefined {
  const [span, file] = [card.side === "LEFT" ? undefined : spanAt(card), changes.diff.find(path)];
  if (!span) return undefined;
  const textAt = (line: number): string | undefined =>
    (file && shownSide(file, "RIGHT").lines.get(line)) ?? layout.linesOf(path)?.[line - 1];
  const lines = Array.from({ length: span.line - span.startLine + 1 }, (_, at) => textAt(span.startLine + at));
  return lines.every((text) => text !== undefined) ? lines : undefined;
}
