import { mapInterruptibly } from "../../base/interruptible";
import { clip, plural } from "../../base/text";
import { limitedLines, MAX_ENTRIES, tooManyEntries } from "../../input/limits";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import { fenced } from "../../markdown/fences";
import type { ReviewDocument, ReviewEntry } from "./document";
import {
  CARETS,
  CODE_FRAME,
  type FindingLine,
  findingAbove,
  findingIn,
  findingInRow,
  isHeading,
  LEVEL,
} from "./finding-line";
import { crashProblem, diagnosticBody } from "./linter";
import { wholeMessage } from "./margin-lines";
import { summaryIn, type ToolSummary } from "./summaries";

// Each line is a finding, a part of one, the code that one quotes, or a summary. Any other is counted in a warning.

const INCLUDED_FROM = /^\s+from \S+:\d+[,:]$/;
/** Unindented lines that can only belong to the finding above: Ruff's advice, and the places that Pylint lists. */
const SEQUEL = /^(?:help: |==\S+:\[?\d)/;

interface MessageLine extends FindingLine {
  /** The lines that continue it. */
  details: string[];
  /** Places in other files that are named under it. They may be findings of their own. */
  related?: Pick<FindingLine, "path" | "line">[];
  indent: number;
  fileLine: number;
}

/** Whether some line is a finding or an all-clear, or all are summaries. */
export function isMessageLines({ name, text }: Source): boolean {
  const lines = plainLines({ name, text });
  const isFinding = (line: string, at: number): boolean => {
    const next = lines[at + 1] ?? "";
    return (findingIn(line) ?? findingAbove(line, next))?.path !== undefined || isHeading(line, next);
  };
  const isAllClear = (line: string): boolean => /^\S/.test(line) && summaryIn(line)?.says === "clean";
  return lines.some(isFinding) || lines.some(isAllClear) || lines.every((line, at) => !line || summaryAt(lines, at));
}

export function readMessageLines(source: Source, signal: AbortSignal): Promise<ReviewDocument> {
  return readLines(source.name, plainLines(source), signal);
}

export function plainLines({ name, text }: Source): string[] {
  return limitedLines({ name, text: Bun.stripANSI(text) }).map((line) => line.trimEnd());
}

/** `others` are the entries that another reader has made of the same input. Their lines are blank in `lines`. */
export async function readLines(
  name: string,
  lines: readonly string[],
  signal: AbortSignal,
  others: readonly ReviewEntry[] = [],
): Promise<ReviewDocument> {
  const reader = new LineReader(name, lines);
  await mapInterruptibly(signal, lines, (_, at) => reader.read(at));
  const { findings, problems, unread, summaries } = reader;
  if (others.length === 0 && problems.length === 0 && !findings.some(({ path }) => path)) {
    const cause = unread[0] ?? findings[0]?.message ?? notClean(summaries);
    if (cause)
      problems.push({ file: name, message: `No line is a finding, so the tool may have failed: ${clip(cause, 200)}` });
  }
  const entries = await mapInterruptibly(
    signal,
    findings,
    ({ path, line, message, details, fileLine, related }, index): ReviewEntry => {
      const where = { file: name, file_line: fileLine, index: others.length + index };
      const body = diagnosticBody({
        message: details.length > 0 ? `${message}\n${fenced(details.join("\n"))}` : message,
      });
      return { where, path, line, body, alternatives: related?.map((place) => ({ where, ...place, body })) };
    },
  );
  const placeless = findings.some(({ path }) => !path) ? "the tool reports an error that has no place" : undefined;
  const gap = gapIn(reader, name, others.length > 0);
  return { kind: "linter", entries: [...others, ...entries], problems, incomplete: placeless, ...gap };
}

/** The line that keeps a run without findings from being a clean one. */
function notClean(summaries: LineReader["summaries"]): string | undefined {
  const fault = summaries.findLast(({ says }) => says === "problems");
  const isOver = summaries.some(({ says }) => says === "clean" || says === "idle");
  return (fault ?? (isOver ? undefined : summaries.at(-1)))?.line;
}

function gapIn(
  { unread, summaries, placesRead }: LineReader,
  name: string,
  hasOthers: boolean,
): Pick<ReviewDocument, "notice" | "incomplete"> | undefined {
  if (unread[0])
    return {
      notice: `${plural(unread.length, "line")} of ${name} could not be read and went unposted. The first: ${clip(unread[0], 200)}`,
      incomplete: "some lines were not read",
    };
  const more = hasOthers ? undefined : summaries.find(({ count = 0 }) => count > placesRead);
  if (more)
    return {
      notice: `${name} holds ${plural(placesRead, "finding")}, but its summary counts more: ${more.line}`,
      incomplete: "the summary counts more findings than were read",
    };
  const idle = summaries.find(({ says }) => says === "idle");
  return idle && { notice: `The tool checked no file: ${idle.line}`, incomplete: "the tool checked no file" };
}

/** npm prints a script's name and then its command, each after `> `. */
function summaryAt(lines: readonly string[], at: number): ToolSummary | undefined {
  const [above = "", line = ""] = [lines[at - 1], lines[at]];
  return line.startsWith("> ") && /^> \S+@/.test(above) ? { says: "progress" } : summaryIn(line.trim());
}

class LineReader {
  readonly findings: MessageLine[] = [];
  readonly problems: Problem[] = [];
  readonly summaries: (ToolSummary & { line: string })[] = [];
  readonly unread: string[] = [];
  /** Findings, with those that became a part of another. */
  placesRead = 0;
  /** The finding that quoted code and related places belong to. Any line that is not its own ends it. */
  private current?: MessageLine;
  /** Whether an indented line would continue it, as none does after a blank line. */
  private open = false;
  /** The file that the rows are in. */
  private heading?: string;
  /** Lines before this one have been taken. */
  private next = 0;

  constructor(
    private readonly name: string,
    private readonly lines: readonly string[],
  ) {}

  read(at: number): void {
    if (at < this.next) return;
    const [line = "", below = ""] = [this.lines[at], this.lines[at + 1]];
    const indent = line.search(/\S/);
    if (indent <= 0) this.heading = undefined;
    if (line === "") this.open = false;
    if (line === "" || this.isQuotedCode(line, below)) return;
    const crash = indent === 0 && crashProblem(line);
    const finding = this.findingAt(at);
    if (crash) this.problems.push({ file: this.name, file_line: at + 1, message: crash });
    else if (finding) this.add({ ...finding, indent, fileLine: at + 1 });
    else if (!this.continues(line, indent)) this.addOther(at);
  }

  private isQuotedCode(line: string, below: string): boolean {
    if (!this.current) return false;
    return CODE_FRAME.test(line) || CARETS.test(line) || (CARETS.test(below) && (/^\s/.test(line) || !findingIn(line)));
  }

  /** Takes the further lines that it fills, too. */
  private findingAt(at: number): Omit<MessageLine, "indent" | "fileLine"> | undefined {
    const [line = "", below = ""] = [this.lines[at], this.lines[at + 1]];
    const found = (this.heading ? findingInRow(line, this.heading) : undefined) ?? findingIn(line);
    if (found?.path) {
      const { taken, ...whole } = wholeMessage(found.message, this.lines, at + 1);
      this.next = at + 1 + taken;
      return { ...found, ...whole };
    }
    const above = findingAbove(line, below);
    if (above) this.next = at + 2;
    const finding = above ?? found;
    return finding && { ...finding, details: [] };
  }

  private add(finding: MessageLine): void {
    const last = this.findings.at(-1);
    const { path, line, message, indent } = finding;
    // ShellCheck's notes are findings of their own, and end in their code.
    const isNote = /^note: /.test(message) && !message.endsWith("]") && last?.path === path && last?.line === line;
    const isRelated = !this.heading && this.current && indent > this.current.indent && !LEVEL.test(message);
    if (last && (isNote || isRelated)) takeIn(last, finding);
    else if (this.findings.push(finding) > MAX_ENTRIES) throw tooManyEntries(this.name);
    this.placesRead++;
    [this.current, this.open] = [this.findings.at(-1), true];
  }

  private continues(line: string, indent: number): boolean {
    const { current } = this;
    if (!current || !this.open || INCLUDED_FROM.test(line)) return false;
    if (indent <= current.indent && !SEQUEL.test(line.trimStart())) return false;
    current.details.push(line.slice(Math.min(indent, current.indent)));
    return true;
  }

  private addOther(at: number): void {
    const line = this.lines[at] ?? "";
    this.current = undefined;
    if (isHeading(line, this.lines[at + 1] ?? "")) {
      this.heading = line.trim();
      return;
    }
    const summary = summaryAt(this.lines, at);
    if (summary) this.summaries.push({ ...summary, line: line.trim() });
    else this.unread.push(line);
  }
}

function takeIn(finding: MessageLine, { path, line, message, details }: MessageLine): void {
  const isElsewhere = path !== undefined && (finding.path !== path || finding.line !== line);
  finding.details.push(isElsewhere ? `${path}:${line}: ${message}` : message, ...details);
  if (path === undefined || path === finding.path) return;
  finding.related ??= [];
  finding.related.push({ path, line });
}
