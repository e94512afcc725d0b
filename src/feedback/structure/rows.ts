import { minBy } from "../../base/lists";
import type { CodeMask } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { gist, plainLine } from "../../markdown/gist";
import { decodeEntities } from "../../markdown/html";
import type { Part } from "../../markdown/outline";
import type { Passage } from "../bots/shared/bot";
import type { Severity } from "../finding";
import { headingLevel } from "./level";
import { placeIn } from "./places";
import { hasWords, lineRange } from "./sections";
import { categoryOf } from "./severity";

interface Cell {
  column: string;
  prose: string;
  plain: string;
}

const FINDING_COLUMN =
  /\b(?:issue|finding|problem|suggestion|concern|violation|message|recommendation|observation|warning)s?\b/i;
const TEXT_COLUMN = /\b(?:description|comment|details?|summary|title)\b/i;
const LEVEL_COLUMN = /\b(?:severity|priority|impact|level|importance|score)\b/i;
const PASSED = /^(?:🟢|✅|✔\uFE0F?|(?:✅ )?(?:pass(?:ed)?|fixed|resolved|addressed|applied|done)(?: in \S+)?)$/iu;
const STATUS_COLUMN = /^\W*$|\b(?:status|state|result|outcome|resolution|resolved|fixed|addressed|done)\b/i;
const LONGEST_CELL = 2000;
const STRUCK = /^\s*(?:✅|~~|<(?:s|del)>)/u;

/** The finding in a table row. `expected`: the table stands under a heading of findings. */
export function rowPassage(row: Part, mask: CodeMask, expected: boolean): Passage | "settled" | undefined {
  const cells = (row.cells ?? []).map(({ column, prose }) => ({
    column: decodeEntities(plainLine(column)),
    prose,
    plain: prose.length > LONGEST_CELL ? "" : plainLine(mask.show(prose)),
  }));
  if (isPassed(cells)) return "settled";
  const folded = cells.find(
    ({ prose }) => prose.includes("<summary>") && !/^ {0,9}[-*] /m.test(prose.split("<details", 1)[0] ?? ""),
  );
  const passage = folded ? foldedPassage(folded, cells, mask) : plainPassage(cells, mask, expected);
  return typeof passage === "object" ? { ...passage, severity: severityOf(cells) } : passage;
}

/** In a table of findings, 🟢 may be a low severity and ✅ may answer "Fixable?", so there the column decides. */
function isPassed(cells: readonly Cell[]): boolean {
  const listsFindings = cells.some(({ column }) => FINDING_COLUMN.test(column) || LEVEL_COLUMN.test(column));
  return cells.some(
    ({ column, plain }) => PASSED.test(plain) && (!listsFindings || STATUS_COLUMN.test(column) || /[a-z]/i.test(plain)),
  );
}

/** A cell that folds a finding under its title. Without a place it is an explanation, such as "No ticket provided". */
function foldedPassage(folded: Cell, cells: readonly Cell[], mask: CodeMask): Passage | "settled" | undefined {
  const { prose: cell, column } = folded;
  const [opening = "", lead = "", summary = ""] =
    /^([\s\S]{0,300}?)<summary>([\s\S]{0,600}?)<\/summary>/.exec(cell) ?? [];
  if (STRUCK.test(summary)) return "settled";
  const content = cell.slice(opening.length).replace(/<\/details>\s{0,9}$/, "");
  const place = placeIn(mask.show(mask.replaceFences(content, () => "")));
  if (!place && !FINDING_COLUMN.test(column)) return undefined;
  // The score is in the severity already, and the line breaks only keep the cell narrow.
  const prose = replaceDetails(content, (inner) => (/\[1-10\]/.test(inner.summary) ? inner.content : undefined))
    .replace(/ <br>/g, " ")
    .replace(/^(?:_{2,3}|- \[ \] \*\*Apply\b.*|\[[^\n]{1,320}\]\(\S+#diff-[\w-]+\)) *$/gm, "");
  const before = lead.replace(/<details[^<>]*>\s*$/, "");
  // A cell of a word or two only files or rates it.
  const others = cells.filter((each) => each !== folded && /\S\s+\S+\s+\S/.test(each.plain || each.prose));
  return {
    ...place,
    title: plainLine(mask.show(summary.replace(/\n/g, " "))),
    prose: [prose, ...(hasWords(before) ? [before] : []), ...others.map(fieldOf)].join("\n\n"),
  };
}

function plainPassage(cells: readonly Cell[], mask: CodeMask, expected: boolean): Passage | "settled" | undefined {
  const isSentence = ({ plain }: Cell): boolean => /\p{L}{2}\S* \S*\p{L}{2}|[^\P{L}\p{sc=Latin}]{4}/u.test(plain);
  const isRated = cells.some(({ column, plain }) => /severity|priority/i.test(column) && headingLevel(plain));
  const said =
    cells.find((cell) => FINDING_COLUMN.test(cell.column) && isSentence(cell)) ??
    cells.find(({ column, plain }) => isRated && /^(?:issue|finding|problem)$/i.test(column) && /\p{L}/u.test(plain)) ??
    cells.find((cell) => (expected || isRated) && TEXT_COLUMN.test(cell.column) && isSentence(cell)) ??
    // Whatever its columns are called, a row with a level and a line is a finding.
    (cells.some(isLevel) && placeInCells(cells, mask)?.line
      ? minBy(cells.filter(isSentence), ({ plain }) => -plain.length)
      : undefined);
  if (!said) return undefined;
  if (STRUCK.test(said.prose)) return "settled";
  const others = cells.filter(
    (cell) => cell !== said && (cell.plain || cell.prose.length > LONGEST_CELL) && cell.column !== "#",
  );
  const fields = others.map(fieldOf);
  return {
    ...placeInCells(cells, mask),
    title: gist(mask.show(said.prose)),
    prose: [said.prose, "", ...fields].join("\n"),
  };
}

function fieldOf({ column, prose }: Cell): string {
  return column ? `- ${column}: ${prose}` : `- ${prose}`;
}

function isLevel({ plain }: Cell): boolean {
  return plain.length <= 16 && headingLevel(plain) !== undefined;
}

function placeInCells(cells: readonly Cell[], mask: CodeMask): Partial<Passage> | undefined {
  const under = (column: RegExp): string =>
    cells.find((cell) => column.test(cell.column))?.plain.replaceAll("`", "") ?? "";
  const [path, lines] = [under(/^(?:file|path|filename)$/i), /(\d+)(?:[-–]L?(\d+))?/.exec(under(/^lines?\b/i))];
  if (/^[^\s:]+$/.test(path) && /[./]|file$/.test(path)) return { path, ...lineRange(lines?.[1], lines?.[2]) };
  return placeIn(mask.show(cells.map(({ prose }) => prose).join("\n")));
}

function severityOf(cells: readonly Cell[]): Severity | undefined {
  const stated = cells.find(({ column }) => LEVEL_COLUMN.test(column))?.plain ?? "";
  // A score out of ten.
  if (/^(?:10|\d)$/.test(stated)) return Number(stated) >= 9 ? "high" : Number(stated) >= 7 ? "medium" : "low";
  const short = cells.map(({ plain }) => plain).filter((plain) => plain.length <= 16);
  return (
    headingLevel(stated.slice(0, 20)) ?? short.map((plain) => headingLevel(plain) ?? categoryOf(plain)).find(Boolean)
  );
}
