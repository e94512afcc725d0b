// Takes prose whose code is on a CodeMask.

/** A part of a text, by its structure. */
export interface Part {
  kind: "text" | "section" | "item" | "row" | "fold";
  /** The heading of a section or the summary of a fold, with its markup. */
  title: string;
  /** All of it but the title or the list marker. */
  prose: string;
  numbered?: boolean;
  /** For a row: its cells, each with the heading of its column. */
  cells?: { column: string; prose: string }[];
  children: Part[];
}

interface Heading {
  kind: "heading";
  /** 1 to 6 for a true heading, then a bold line, then a sentence that leads into a list. */
  level: number;
  title: string;
  source: string;
}

type Piece = (Part & { source: string }) | Heading;

const [BOLD_LEVEL, LEAD_IN_LEVEL] = [7, 8];
const MAX_DEPTH = 4;

const HEADING = /^ {0,3}(?:(#{1,6}) +(.+)|<h([1-6])>(.{1,400})<\/h\3>\s*)$/;
const BOLD_LINE =
  /^[^\p{L}\p{N}*>|\uE000-\uE002-]{0,4}(?:\d{1,2}\. )?\*\*(?:[^*]|\*(?!\*)){1,200}\*\*(?::| \([^()]{1,200}\):?)?\s*$/u;
const ITEM = /^( {0,3})(?:[-*+•]|(\d{1,3})[.)]) +(?![-*_ ]+$)/;
/** A table of one column only lays out a page, and a bold line over the rest of a cell is a heading. */
const CAPTION = /^[^<>\n]{0,20}<strong>([^<>\n]{1,80})<\/strong>(?:<br>){1,2}\s*(?=\S)/;
const TABLE_RULE = /^\s*\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?)?\s*$/;
const RULE = /^ {0,3}(?:-{3,}|\*{3,}|_{3,})\s*$/;

/** The sections of a text, and in them its paragraphs, list items, table rows and folded blocks. */
export function outlineOf(prose: string, depth = 0): Part[] {
  const lines = withPlainMarkup(prose).split("\n");
  const pieces: Piece[] = [];
  for (let at = 0; at < lines.length; ) {
    const { found, next } = pieceAt(lines, at, depth);
    pieces.push(...found);
    at = next;
  }
  return nest(pieces.flatMap((piece, at) => withLeadIn(piece, pieces[at + 1])));
}

/** Underlined headings and HTML lists are rewritten in the commoner way. Lists in table cells are left as they are. */
function withPlainMarkup(prose: string): string {
  return prose
    .replace(/(?<=\S)[ \t]{0,9}(?=<table\b)/g, "\n")
    .replace(/(?<=^|\n\n)(\p{L}[^\n|.:]{0,60})\n(?:={3,}|-{3,}) *(?=\n)/gu, "## $1")
    .replace(/^ {0,9}<\/?[uo]l> *$/gm, "")
    .replace(/^ {0,9}<li>(.*)<\/li> *$/gm, "- $1");
}

function pieceAt(lines: readonly string[], at: number, depth: number): { found: Piece[]; next: number } {
  const line = lines[at] ?? "";
  const upTo = (next: number, read: (source: string) => Piece[]): { found: Piece[]; next: number } => ({
    found: read(lines.slice(at, next).join("\n")),
    next,
  });
  if (line.trim() === "" || RULE.test(line)) return { found: [], next: at + 1 };
  const heading = headingOf(line);
  if (heading) return { found: [heading], next: at + 1 };
  if (/^\s*<details\b/.test(line)) return upTo(endOfElement(lines, at, "details"), (text) => foldOf(text, depth));
  if (/^\s*<table\b/.test(line)) return upTo(endOfElement(lines, at, "table"), (text) => htmlRows(text, depth));
  if (startsTable(lines, at))
    return upTo(
      firstAfter(lines, at + 1, (next) => !next.includes("|")),
      markdownRows,
    );
  if (ITEM.test(line)) return upTo(endOfItem(lines, at), (text) => [itemOf(text)]);
  const end = firstAfter(
    lines,
    at,
    (next, index) => next.trim() === "" || startsPiece(next) || startsTable(lines, index),
  );
  return upTo(end, (text) => [textOf(text)]);
}

function headingOf(source: string): Heading | undefined {
  const [, hashes, title, digit, htmlTitle] = HEADING.exec(source) ?? [];
  if (hashes || digit)
    return { kind: "heading", level: hashes?.length ?? Number(digit), title: title ?? htmlTitle ?? "", source };
  return BOLD_LINE.test(source) && !ITEM.test(source)
    ? { kind: "heading", level: BOLD_LEVEL, title: source.trim(), source }
    : undefined;
}

function startsPiece(line: string): boolean {
  return ITEM.test(line) || HEADING.test(line) || /^\s*<(?:details|table)\b/.test(line);
}

function startsTable(lines: readonly string[], at: number): boolean {
  const rule = lines[at + 1] ?? "";
  return (lines[at] ?? "").includes("|") && rule.length < 1000 && TABLE_RULE.test(rule);
}

function firstAfter(lines: readonly string[], at: number, ends: (line: string, index: number) => boolean): number {
  let next = at + 1;
  while (next < lines.length && !ends(lines[next] ?? "", next)) next++;
  return next;
}

function endOfElement(lines: readonly string[], at: number, name: string): number {
  let open = 0;
  const closes = (line: string): boolean => {
    if (line.includes(name)) open += line.split(`<${name}`).length - line.split(`</${name}>`).length;
    return open <= 0;
  };
  return closes(lines[at] ?? "") ? at + 1 : firstAfter(lines, at, closes) + 1;
}

/** Reviewers do not indent what belongs to an item, so a link or code under it, or text up to the next number, stays. */
function endOfItem(lines: readonly string[], at: number): number {
  const [marker = "", indent = "", number] = ITEM.exec(lines[at] ?? "") ?? [];
  const isSibling = (line: string): boolean => {
    const [, margin, next] = ITEM.exec(line) ?? [];
    if (margin === undefined) return false;
    return number
      ? Number(next) === Number(number) + 1 || (next !== undefined && margin === indent)
      : margin.length < marker.length;
  };
  const limit = firstAfter(lines, at, (line) => isSibling(line) || HEADING.test(line) || RULE.test(line));
  if (number && Number(ITEM.exec(lines[limit] ?? "")?.[2]) === Number(number) + 1) return limit;
  const leaves = (line: string, index: number): boolean =>
    index >= limit || (lines[index - 1]?.trim() === "" && /^(?!https?:\S+\s*$)[^\s\uE000]/.test(line));
  return firstAfter(lines, at, leaves);
}

function itemOf(source: string): Piece {
  const [marker = "", , number] = ITEM.exec(source) ?? [];
  const prose = source.slice(marker.length).replace(/^\[ \] /, "");
  return { kind: "item", title: "", prose, numbered: number !== undefined, children: [], source };
}

function textOf(source: string): Piece {
  return { kind: "text", title: "", prose: source, children: [], source };
}

function foldOf(source: string, depth: number): Piece[] {
  const [opening, summary = ""] = /^\s*<details[^<>]*>\s*(?:<summary>([\s\S]{0,2000}?)<\/summary>)?/.exec(source) ?? [];
  if (!opening || depth >= MAX_DEPTH) return [textOf(source)];
  // Some bots put the whole finding into the summary, and fold only its code.
  const [title = "", ...said] = summary.trim().split("\n\n");
  const prose = [...said, source.slice(opening.length).replace(/<\/details>\s{0,9}$/, "")].join("\n\n");
  let children: Part[] | undefined;
  return [
    {
      kind: "fold",
      title: title.trim(),
      prose,
      source,
      // The largest folds are boilerplate, which nobody looks into.
      get children(): Part[] {
        children ??= outlineOf(insideOfFold(prose), depth + 1);
        return children;
      },
    },
  ];
}

function insideOfFold(prose: string): string {
  const inner = prose.includes("<summary>") || /^\s*>/.test(prose) ? prose.replace(/^> ?/gm, "") : prose;
  return inner.replace(/<\/?blockquote>/g, "");
}

function markdownRows(source: string): Piece[] {
  const cellsOf = (line: string): string[] =>
    line
      .trim()
      .replace(/^\||\|$/g, "")
      .split(/(?<!\\)\|/)
      .map((cell) => cell.trim());
  const [head = "", , ...rows] = source.split("\n");
  const columns = cellsOf(head);
  if (rows.length === 0) return [textOf(head)];
  return rows.map((line) => rowOf(cellsOf(line), columns, line, []));
}

function htmlRows(source: string, depth: number): Piece[] {
  const [opening = "", ...sources] = source.split(/<tr\b[^<>]*>/);
  const lead = opening.replace(/<\/?(?:table|caption|col|thead|tbody)[^<>]*>/g, "").trim();
  const rows = sources.map((row) =>
    row
      .split(/<t[dh]\b[^<>]*>/)
      .slice(1)
      .map((cell) => cell.replace(/<\/?(?:t[dhr]|tbody|thead|table)>/g, "").trim()),
  );
  const columns = /<th(?:ead)?\b/.test(source) ? (rows.shift() ?? []) : [];
  if (rows.length === 0 || depth >= MAX_DEPTH) return [textOf(source)];
  let above: string[] = [];
  const pieces = rows.map((own) => {
    // A row with fewer cells shares its first ones with the row above.
    const cells =
      own.length < above.length && source.includes("rowspan") ? [...above.slice(0, -own.length), ...own] : own;
    above =
      own.length > 0 && source.includes("colspan") && own.length === 1 && !own[0]?.includes("<details") ? [] : cells;
    const prose = own.join("\n\n");
    const [caption, title] = (columns.length === 0 && own.length === 1 && CAPTION.exec(prose)) || [];
    if (caption && title) return sectionOf(title, prose.slice(caption.length), depth);
    return rowOf(above.length > 0 ? cells : own, columns, prose, outlineOf(prose, depth + 1));
  });
  return lead ? [textOf(lead), ...pieces] : pieces;
}

function sectionOf(title: string, prose: string, depth: number): Piece {
  return { kind: "section", title, prose, children: outlineOf(prose, depth + 1), source: `**${title}**\n\n${prose}` };
}

function rowOf(cells: string[], columns: string[], source: string, children: Part[]): Piece {
  const named = cells.map((prose, at) => ({ column: columns[at] ?? "", prose }));
  return { kind: "row", title: "", prose: source, cells: named, children, source };
}

/** The sentence before a list, such as "Found 2 issues:", is that list's heading. */
function withLeadIn(piece: Piece, next: Piece | undefined): Piece[] {
  if (piece.kind !== "text" || (next?.kind !== "item" && next?.kind !== "row")) return [piece];
  const text = piece.source.replace(/(?:<br>|\s){1,9}$/, "");
  if (!/(?:[:：]\*{0,2}|<\/strong>)$/.test(text)) return [piece];
  const start = Math.max(text.lastIndexOf("\n"), text.lastIndexOf(". "), text.lastIndexOf("! ")) + 1;
  const heading: Heading = {
    kind: "heading",
    level: LEAD_IN_LEVEL,
    title: text.slice(start).trim(),
    source: text.slice(start),
  };
  return start > 0 ? [textOf(text.slice(0, start)), heading] : [heading];
}

function nest(pieces: readonly Piece[]): Part[] {
  const parts: Part[] = [];
  for (let at = 0; at < pieces.length; ) {
    const piece = pieces[at++] as Piece;
    if (piece.kind !== "heading") {
      parts.push(piece);
      continue;
    }
    const start = at;
    while (at < pieces.length && !endsSection(piece, pieces[at] as Piece)) at++;
    const inside = pieces.slice(start, at);
    const numbered =
      /^[^\p{L}\p{N}]{0,9}(?:[A-Za-z]+ #?)?\d{1,2}(?:\.\d+)?[.:)]? /u.test(piece.title) && piece.level < LEAD_IN_LEVEL;
    parts.push({ kind: "section", title: piece.title, prose: joined(inside), numbered, children: nest(inside) });
  }
  return parts;
}

function endsSection({ level, title }: Heading, piece: Piece): boolean {
  if (level === LEAD_IN_LEVEL) return piece.kind !== "item" && piece.kind !== "row";
  if (piece.kind !== "heading") return false;
  // Under `**1. A title**`, a bold `**Fix:**` is a field of that section.
  const isField =
    level === BOLD_LEVEL &&
    piece.level === BOLD_LEVEL &&
    /^\W*\d/.test(title) &&
    /^\D{1,30}:\*{0,2}$/.test(piece.title);
  return piece.level <= level && !isField;
}

function joined(pieces: readonly Piece[]): string {
  return pieces
    .map(({ kind, source }, at) =>
      kind === "row" && pieces[at + 1]?.kind === "row" ? source : `${source.trimEnd()}\n`,
    )
    .join("\n");
}
