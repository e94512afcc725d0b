import type { JobLog } from "../../checks/logs";
import type { Row, Side } from "../../diff/model";
import type { DraftComment } from "../../posting/draft/preview";
import type { PullDescription } from "../../status/description";
import type { InboxRow } from "../../status/inbox";
import type { Status } from "../../status/status";
import type { ChosenDiff } from "../../threads/shown-diff";
import type { Card, CardComment } from "../data/cards";
import type { CardCode } from "../data/read";
import { keyOf, type UnsentText } from "../data/unsent-texts";
import type { Passage } from "./passages";

/** A file on the diff page. One that only has comments has no `diff`. */
export interface FileSection {
  path: string;
  diff?: ChosenDiff["files"][number];
  additions: number;
  deletions: number;
  cards: Card[];
}

/** The rows that stand side by side, by their index in the passage. */
export type Halves = Partial<Record<Side, number>>;

/** What the cursor can stand on. A page is a list of these, and `key` finds the same one again after a change. */
export type Unit = { key: string; file?: FileSection } & (
  | { kind: "heading"; text: string }
  | { kind: "note"; text: string; warning?: boolean }
  | { kind: "prose"; markdown: string }
  | { kind: "status"; description: PullDescription; status?: Status }
  | { kind: "check"; name: string }
  | { kind: "log"; job: JobLog }
  | { kind: "pull"; row: InboxRow }
  | { kind: "help"; keys: string; text: string }
  | { kind: "draft"; comment: DraftComment; answers?: string }
  | { kind: "listedFile"; file: FileSection }
  | { kind: "file"; file: FileSection; folded?: boolean }
  | { kind: "item"; card: Card; gone?: boolean }
  | { kind: "unsent"; unsent: UnsentText }
  /** `digits` is the width of a line number in this file. */
  | { kind: "hunk"; file: FileSection; hunk: Passage; digits: number }
  /** Side by side, `row` is the new one if there are two. */
  | { kind: "line"; file: FileSection; hunk: Passage; row: Row; index: number; halves?: Halves; digits: number }
  | { kind: "undone"; file: FileSection; text: string }
  | {
      kind: "comment";
      card: Card;
      comment: CardComment;
      /** The card is about lines that the diff does not show above it, so it brings its own code. */
      needsCode: boolean;
      code?: CardCode;
      /** The lines that it is on, where the head has them. */
      lines?(): string[] | undefined;
      folded?: boolean;
    }
);

export type UnitOf<Kind extends Unit["kind"]> = Extract<Unit, { kind: Kind }>;

export function heading(text: string): Unit {
  return { kind: "heading", key: `heading ${text}`, text };
}

export function note(text: string, warning = false): UnitOf<"note"> {
  return { kind: "note", key: `note ${text}`, text, warning };
}

export function unsentUnit(unsent: UnsentText, file?: FileSection): Unit {
  return { kind: "unsent", key: `unsent ${keyOf(unsent)}`, unsent, file };
}

/** The half that the cursor is in: the wanted one, unless that is empty. */
export function sideOf({ halves }: UnitOf<"line">, wanted: Side): Side {
  if (!halves || halves[wanted] !== undefined) return wanted;
  return wanted === "LEFT" ? "RIGHT" : "LEFT";
}

export function rowOn({ hunk, halves, row }: UnitOf<"line">, side: Side): Row {
  return hunk.rows[halves?.[side] ?? -1] ?? row;
}

/** False for a file that only has comments, or whose changes were all undone since the last review. */
export function isInPull({ diff }: FileSection): boolean {
  return diff !== undefined && diff.status !== "unchanged";
}

export function startsCard(unit: Unit): unit is UnitOf<"comment"> {
  return unit.kind === "comment" && unit.comment === unit.card.comments[0];
}

/** What a search looks through. */
export function textOf(unit: Unit): string {
  switch (unit.kind) {
    case "line":
      return unit.halves ? `${rowOn(unit, "LEFT").text}\n${unit.row.text}` : unit.row.text;
    case "item":
      return "";
    case "unsent":
      return unit.unsent.text;
    case "comment":
      return `${unit.comment.author} ${unit.comment.body}`;
    case "file":
    case "listedFile":
      return unit.file.path;
    case "hunk":
      return unit.hunk.header;
    case "prose":
      return unit.markdown;
    case "status":
      return [unit.description.title, ...(unit.status?.blockers ?? []).map(({ message }) => message)].join("\n");
    case "check":
      return unit.name;
    case "log":
      return [unit.job.name, unit.job.summary, ...(unit.job.excerpts ?? []).map(({ text }) => text)].join("\n");
    case "pull":
      return `${unit.row.repository}#${unit.row.number} ${unit.row.title} ${unit.row.author}`;
    case "draft":
      return `${unit.comment.path} ${unit.comment.body}`;
    default:
      return unit.text;
  }
}
