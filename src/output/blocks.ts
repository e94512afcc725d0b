// What a command shows a person, said once. `terminal/` and `markdown.ts` draw it, and both keep its text inert.

import { kindOfId, Refs } from "../base/ref";
import type { Row } from "../diff/model";

export type Tone = "dim" | "bold" | "good" | "bad" | "warn" | "accent";

export type Span =
  | string
  /** `code` marks an identifier or a path. `url` becomes a link in Markdown. `id` is what a ref stands for. */
  | { text: string; tone?: Tone; code?: boolean; url?: string; id?: string }
  /** An ISO time: relative on a terminal. */
  | { time: string };

/** Missing spans are skipped, so that optional parts need no branching. */
export type Spans = readonly (Span | false | undefined)[];

export interface Column {
  title: string;
  /** How the column gives way on a narrow terminal: by wrapping, or by losing its start. Others stay whole. */
  shrink?: "wrap" | "start";
}

/** The code that a comment is on, which a suggestion in it would replace. */
export interface Commented {
  path: string;
  lines?: readonly string[];
}

/** Where rows come from, so that they can be coloured as code. */
export interface Patch {
  path: string;
  /** For each line its row among those of its hunk, or nothing for a header. Without these, the lines are read. */
  places?: readonly ({ rows: readonly Row[]; index: number } | undefined)[];
}

export type Block =
  | { kind: "heading"; spans: Spans; level: number }
  | { kind: "line"; spans: Spans }
  /** `links` has one for each row, to print under it. */
  | { kind: "table"; columns: readonly Column[]; rows: readonly Spans[]; links?: readonly (string | undefined)[] }
  | { kind: "link"; url: string }
  | { kind: "command"; text: string }
  /** For a person at a terminal, and left out elsewhere. */
  | { kind: "steps"; steps: readonly [label: string, command: string][] }
  | { kind: "prose"; markdown: string; on?: Commented }
  | { kind: "code"; lines: readonly string[]; numbered: boolean; patch?: Patch }
  | { kind: "nested"; blocks: Blocks };

export type Blocks = readonly (Block | false | undefined)[];

export function heading(level: 1 | 2 | 3, ...spans: Spans): Block {
  return { kind: "heading", level, spans };
}

/** Spans joined by spaces. */
export function line(...spans: Spans): Block {
  return { kind: "line", spans };
}

/** A column whose cells are all empty is left out. */
export function table(columns: readonly (Column | string)[], rows: readonly Spans[]): Block {
  return { kind: "table", columns: columns.map((title) => (typeof title === "string" ? { title } : title)), rows };
}

/** An address on a line of its own, unbroken so that it can be clicked. */
export function link(url: string | undefined): Block | undefined {
  return url ? { kind: "link", url } : undefined;
}

/** A command line to copy, which is never broken. */
export function commandLine(text: string): Block {
  return { kind: "command", text };
}

/** The commands that usually come next, by what they do: `{ Reply: "comments reply kvmtr" }`. */
export function nextSteps(steps: Record<string, string | false | undefined>): Block {
  const chosen = Object.entries(steps).flatMap(([label, words]): [string, string][] =>
    words ? [[label, `gh prr ${words}`]] : [],
  );
  return { kind: "steps", steps: chosen };
}

/** Adds flags, such as `--pr 42`, to each of the next steps. */
export function withStepFlags(blocks: Blocks, flags: string): Blocks {
  return present(blocks).map((block) =>
    block.kind === "steps"
      ? { ...block, steps: block.steps.map(([label, command]) => [label, `${command} ${flags}`]) }
      : block,
  );
}

/** Somebody's Markdown. */
export function prose(markdown: string | undefined, on?: Commented): Block | undefined {
  return markdown ? { kind: "prose", markdown, on } : undefined;
}

export function code(lines: readonly string[] | undefined): Block | undefined {
  return lines?.length ? { kind: "code", lines, numbered: false } : undefined;
}

/** Rows such as `12: +code`, coloured as a diff. */
export function diffRows(lines: readonly string[] | undefined, patch?: Patch): Block | undefined {
  return lines?.length ? { kind: "code", lines, numbered: true, patch } : undefined;
}

export function nested(...blocks: Blocks): Block {
  return { kind: "nested", blocks };
}

export function toned(tone: Tone | undefined, text: string): Span {
  return { text, tone };
}

export function identifier(text: string): Span {
  return { text, tone: "dim", code: true };
}

/** The short name by which the next command can take an id. */
export function refSpan(id: string, refs = new Refs()): Span {
  return { text: refs.of(id), tone: "dim", code: true, id };
}

/** For what may be a node id, or already a ref, a place or a pull request. */
export function refOrText(text: string, refs?: Refs): Span {
  return kindOfId(text) === "other" ? identifier(text) : refSpan(text, refs);
}

export function place(text: string, url?: string): Span {
  return { text, tone: "accent", code: true, url };
}

/** The one-line report of a write. */
export function done(...spans: Spans): Block {
  return line(toned("good", "✓"), ...spans);
}

/** What stands in for `done` when nothing is written. */
export function dryRunLine(...spans: Spans): Block {
  return line(toned("warn", "Dry run:"), ...spans);
}

export function present<T>(items: readonly (T | false | undefined)[]): T[] {
  return items.filter((item): item is T => item !== false && item !== undefined && item !== "");
}

export type Table = Extract<Block, { kind: "table" }>;

export function filledColumns({ columns, rows }: Table): Omit<Table, "kind"> {
  const filled = columns.map((_, index) => rows.length === 0 || rows.some((row) => present([row[index]]).length > 0));
  return {
    columns: columns.filter((_, index) => filled[index]),
    rows: rows.map((row) => columns.map((_, index) => row[index]).filter((_, index) => filled[index])),
  };
}
