import { showControls } from "../../../base/controls";
import { PrrError } from "../../../base/errors";
import { findChoice, suggest } from "../../../base/nearest";
import { spanOf } from "../../../diff/anchor";
import { isAdded, isRemoved, type Row } from "../../../diff/model";
import type { Problem } from "../../../input/problems";
import { lineAt, type Source } from "../../../input/source";
import { closeOpenFence, fencesOf } from "../../../markdown/fences";
import { EVENTS } from "../../draft/lifecycle";
import type { ReviewDocument, TypedRow } from "../document";
import { alteredNotes, isSeal } from "./seal";

// The file of `review draft`. Our lines start with a bar that nobody types, so that a reviewer's own quotations,
// tables and headings can never be mistaken for them. All other lines are the reviewer's.

export const BAR = "│";
export const VERSION = 1;
const HEADER = /^│ gh prr review draft (\d+): (\S+) at ([0-9a-f]+)\s*$/m;
const FILE = /^│ ═══ (".*")\s*$/;
const ROW = /^│ *(\d+)(?: ([ +-])(?: (.*))?)?$/s;
const NOTE = /^│(?:\s*[#┆].*|\s*)$/s;
/** The start of a row, a quoted thread, a note, a file's name, a hunk header or the seal. */
const OURS = /│(?:(?=[ \d]{4}\d(?: [ +-]|$)) +\d| {6}┆ | #!? | ═══ "| @@ -| seal )/;
const VERDICT = /^\/verdict\b:?\s*(.*)$/i;

export function headerLine(pull: string, commit: string): string {
  return `${BAR} gh prr review draft ${VERSION}: ${pull} at ${commit}`;
}

export function fileLine(path: string): string {
  return `${BAR} ═══ ${JSON.stringify(path)}`;
}

/** A row without the bar and its padding. Editors strip trailing spaces, so it has none. */
export function rowText(row: Row): string {
  return `${row.right ?? row.left} ${isAdded(row) ? "+" : isRemoved(row) ? "-" : " "} ${showControls(row.text)}`.trimEnd();
}

export function isAnnotatedDiff({ text }: Source): boolean {
  return /^│ (gh prr review draft|═══ ")/m.test(text);
}

/** What text typed at this point would be about. */
type Cursor =
  { in: "summary" } | { in: "file"; path: string } | { in: "hunk"; path: string } | { in: "row"; path: string };

export function readAnnotatedDiff({ name, text }: Source): ReviewDocument {
  const [, version, pull, commit] = HEADER.exec(text) ?? [];
  if (Number(version) > VERSION)
    throw new PrrError(
      "invalid_input",
      `${name} was written by a newer gh prr.`,
      "Upgrade it: `gh extension upgrade prr`.",
    );
  if (!version)
    throw new PrrError(
      "invalid_input",
      `${name} has lost its first line, which names the pull request and the commit.`,
      "Copy it from a new `gh prr review draft --output FILE`.",
    );
  const fault = {
    message: "This line was changed.",
    hint: "Move your words to a line of your own, and delete this one.",
  };
  const problems = alteredNotes(text).map((line) => ({ file: name, file_line: line, ...fault }));
  const reader = new DraftReader(name, { kind: "written", pull, commit, entries: [], rows: new Map(), problems });
  for (const [index, line] of text.split("\n").entries()) reader.read(line, index + 1);
  return reader.finish();
}

class DraftReader {
  private position: Cursor = { in: "summary" };
  private typed: { text: string; line: number }[] = [];
  /** The rows of the current file so far. */
  private rows: TypedRow[] = [];
  private range?: { line: number; from: number };

  constructor(
    private readonly name: string,
    private readonly review: ReviewDocument,
  ) {}

  read(text: string, line: number): void {
    if (text.startsWith(BAR)) this.readOurs(text, line);
    else if (text.trim() === "/range" && !this.openFence()) this.openRange(line);
    else if (VERDICT.test(text.trim()) && !this.openFence())
      this.readVerdict(VERDICT.exec(text.trim())?.[1] ?? "", line);
    // Pushed aside by an indent or by words, it would be posted, and the next comment would go to the row before it.
    else if (OURS.test(text) && !text.trimStart().startsWith(">") && !this.openFence())
      this.fault(
        line,
        `A line that gh prr wrote no longer starts with its ${BAR}.`,
        `Move what is before the ${BAR} to a line of its own. To quote the line, start it with >.`,
      );
    else this.typed.push({ text, line });
  }

  finish(): ReviewDocument {
    this.flush();
    this.refuseOpenRange();
    return this.review;
  }

  /** The opening line of a fence that the typed text has left open. */
  private openFence(): number | undefined {
    const body = this.typed.map(({ text }) => text).join("\n");
    if (closeOpenFence(body) === body) return undefined;
    return this.typed[lineAt(body, fencesOf(body).at(-1)?.start ?? 0) - 1]?.line;
  }

  private readOurs(text: string, line: number): void {
    if (NOTE.test(text) || HEADER.test(text) || isSeal(text)) return;
    this.flush();
    const [, quotedPath] = FILE.exec(text) ?? [];
    const [, number, mark = " ", code = ""] = ROW.exec(text.trimEnd()) ?? [];
    const { position } = this;
    if (quotedPath) {
      this.refuseOpenRange();
      this.position = { in: "file", path: parsePath(quotedPath) };
      this.rows = [];
      this.review.rows?.set(this.position.path, this.rows);
    } else if (position.in !== "summary" && number) {
      const [left, right] = [mark === "+" ? undefined : Number(number), mark === "-" ? undefined : Number(number)];
      this.position = { in: "row", path: position.path };
      this.rows.push({ left, right, text: code, where: this.where(line) });
    } else if (position.in !== "summary" && text.startsWith(`${BAR} @@`)) {
      this.position = { in: "hunk", path: position.path };
    } else {
      this.fault(
        line,
        `This line starts with ${BAR} but is not one that gh prr wrote.`,
        `Type on a line of your own, without the ${BAR}.`,
      );
    }
  }

  private readVerdict(word: string, line: number): void {
    const choices = EVENTS.map((event) => event.toLowerCase().replace("_", "-"));
    this.review.event =
      findChoice(word, EVENTS) ?? this.fault(line, `"${word}" is not a verdict.`, suggest(word, choices));
  }

  private openRange(line: number): void {
    this.flush();
    this.refuseOpenRange();
    this.range = { line, from: this.rows.length };
  }

  private refuseOpenRange(): void {
    if (this.range)
      this.fault(
        this.range.line,
        "This /range has no comment.",
        "Type one under the range's last line, or remove the mark.",
      );
    this.range = undefined;
  }

  /** Turns what was typed since our last line into the summary or a comment. */
  private flush(): void {
    const first = this.typed.find(({ text }) => text.trim() !== "")?.line;
    const body = this.typed
      .filter(({ line }) => line >= (first ?? 0))
      .map(({ text }) => text)
      .join("\n")
      .trimEnd();
    const { position, review, range } = this;
    const fence = this.openFence();
    if (fence) this.fault(fence, "This fence is never closed.", "Close it before the next line of the diff.");
    this.typed = [];
    if (first === undefined) return;
    this.range = undefined;
    const where = { ...this.where(first), index: review.entries.length };
    if (position.in === "summary") review.body = review.body ? `${review.body}\n\n${body}` : body;
    else if (range?.from === this.rows.length)
      this.fault(first, "This comment is right under a /range.", "Move it under the range's last line.");
    else if (position.in === "hunk")
      this.fault(
        first,
        "This comment is under a hunk header.",
        "Move it under a numbered line, or under the file's name.",
      );
    else if (position.in === "file") review.entries.push({ where, path: position.path, body });
    else {
      const rows = { first: range?.from ?? this.rows.length - 1, last: this.rows.length - 1 };
      const lines = spanOf(this.rows[rows.first] as Row, this.rows[rows.last] as Row);
      review.entries.push({ where, path: position.path, ...lines, body });
    }
  }

  private where(line: number): Omit<Problem, "message"> {
    return { file: this.name, file_line: line };
  }

  private fault(line: number, message: string, hint: string): undefined {
    this.review.problems.push({ ...this.where(line), message, hint });
  }
}

function parsePath(quoted: string): string {
  try {
    return JSON.parse(quoted);
  } catch {
    return quoted;
  }
}
