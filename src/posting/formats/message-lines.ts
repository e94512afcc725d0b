import { mapInterruptibly } from "../../base/interruptible";
import { clip, plural } from "../../base/text";
import { limitedLines, MAX_ENTRIES, tooManyEntries } from "../../input/limits";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import { fenced } from "../../markdown/fences";
import type { ReviewDocument, ReviewEntry } from "./document";
import { crashProblem, diagnosticBody } from "./linter";

// What compilers print: `path:line[:column]: message`, or `path(line,column): message`.

/** It may follow Maven's `[ERROR] ` or MSBuild's `2>`. */
const PATH = /(?:\[[A-Za-z]{4,7}\] |\d{1,4}>)?((?:[A-Za-z]:[\\/])?[^\s:"][^:"]{0,400}?)/.source;
const FORMS = [
  /:(\d{1,9})[:.]\d{1,9}(?:-[\d.:]{1,19}\d|-\d)?(?:: ?| - | )/,
  /:(\d{1,9})(?:-\d{1,9})?(?:: |:(?=[A-Za-z])| (?=[A-Z]{1,5}\d|error\b|warning\b))/,
  /\((\d{1,9})(?:, ?\d{1,9}){0,3}\) ?: /,
  /:\[(\d{1,9})(?:,\d{1,9})?\] /,
].map((place) => new RegExp(`^${PATH}${place.source}\\s*(\\S.*)`));
/** Unlike `zsh:1: command not found` and `2024-01-01 12:30:45 started`. */
const LIKE_A_FILE = /\.[A-Za-z]\w*$|^\S*[\\/]\S*[A-Za-z]\S*$|^[A-Z][a-z]+file$/;
const LEVEL = /^(?:fatal error|error|warning|note)\b/i;
/** An error that has no line: `error TS5083: Cannot read file`, `cc1: fatal error: a.c: No such file`. */
const WITHOUT_PLACE = /^(?:error [A-Z]+\d+: |[^\s:]{1,400} ?: (?:fatal )?error\b)/;
const CODE_FRAME = /^\s*(?:[\d+]+\s*)?\|/;
const CARETS = /^\s*[~^][~^\s-]*$/;

const CLEAN =
  /^(?:All checks passed!|Success: no issues found.*|(?:Found )?(?:0|no) (?:errors?|issues?|problems?|warnings?)(?: found)?\.?|Your code has been rated at 10[.\d]*\/10.*|-{5,}|Starting audit\.\.\.|Audit done\.)$/i;
const SUMMARY =
  /^(?:(?:Found|✖) \d+ |\d+ (?:errors?|warnings?|problems?|issues?)\b|Your code has been rated|\*{5,} Module |In file included from |\s+from \S+:\d+[,:]$|\S+: (?:In|At) |\[\*\] \d+ |# \S+$|> |compilation terminated|Errors {2}Files)/;

interface Finding {
  path?: string;
  line?: number;
  message: string;
  /** The lines that continue it. */
  details: string[];
  indent: number;
  fileLine: number;
}

export function findingIn(text: string): Pick<Finding, "path" | "line" | "message"> | undefined {
  if (!/[:([]\d/.test(text)) return undefined;
  for (const [form, pattern] of FORMS.entries()) {
    const [, path, line, message = ""] = pattern.exec(text) ?? [];
    // Biome's text has the place in a ruled heading and the message far below, so it needs --reporter.
    if (!path || message.endsWith("━")) continue;
    const isScript = /^[A-Za-z][\w-]*$/.test(path) && (form === 0 || LEVEL.test(message));
    if (isScript || LIKE_A_FILE.test(path)) return { path, line: Number(line) || undefined, message };
  }
  return undefined;
}

/** Whether some line is a finding, or all are what a linter prints when it has none. */
export function isMessageLines({ name, text }: Source): boolean {
  const lines = limitedLines({ name, text: Bun.stripANSI(text) });
  return lines.some((line) => findingIn(line.trim())) || lines.every((line) => !line.trim() || CLEAN.test(line.trim()));
}

export async function readMessageLines({ name, text }: Source, signal: AbortSignal): Promise<ReviewDocument> {
  const reader = new LineReader(name);
  const lines = limitedLines({ name, text: Bun.stripANSI(text) });
  await mapInterruptibly(signal, lines, (line, at) => reader.read(line.trimEnd(), at + 1, lines[at + 1] ?? ""));
  const { findings, problems, unread } = reader;
  const other = lines.find((line) => line.trim() && !CLEAN.test(line.trim()));
  if (other && problems.length === 0 && !findings.some(({ path }) => path))
    problems.push({ file: name, message: `No line is a finding, so the tool may have failed: ${clip(other, 200)}` });
  const entries = await mapInterruptibly(
    signal,
    findings,
    ({ path, line, message, details, fileLine }, index): ReviewEntry => ({
      where: { file: name, file_line: fileLine, index },
      path,
      line,
      body: diagnosticBody({ message: details.length > 0 ? `${message}\n${fenced(details.join("\n"))}` : message }),
    }),
  );
  const notice =
    unread[0] &&
    `${plural(unread.length, "line")} of ${name} named no place and went unposted. The first: ${clip(unread[0], 200)}`;
  return { kind: "linter", entries, problems, notice };
}

class LineReader {
  readonly findings: Finding[] = [];
  readonly problems: Problem[] = [];
  /** Lines that are neither part of a finding nor a known summary. */
  readonly unread: string[] = [];
  /** The finding that an indented line would continue. */
  private open?: Finding;

  constructor(private readonly name: string) {}

  read(line: string, fileLine: number, next: string): void {
    if (line === "") this.open = undefined;
    if (line === "" || CODE_FRAME.test(line) || CARETS.test(line)) return;
    const text = line.trimStart();
    const indent = line.length - text.length;
    const found = findingIn(text) ?? (WITHOUT_PLACE.test(line) ? { message: line } : undefined);
    // The line above a row of carets is the quoted code.
    if (CARETS.test(next) && (!found || indent > 0)) return;
    const crash = indent === 0 && crashProblem(line);
    if (crash) this.problems.push({ file: this.name, file_line: fileLine, message: crash });
    else if (found) this.add({ ...found, details: [], indent, fileLine });
    else this.addOther(line, indent);
  }

  private add(finding: Finding): void {
    const last = this.findings.at(-1);
    const { path, line, message, indent } = finding;
    // ShellCheck's notes are findings of their own, and end in their code.
    const isNote = /^note: /.test(message) && !message.endsWith("]") && last?.path === path && last?.line === line;
    const isRelated = last !== undefined && indent > last.indent && !LEVEL.test(message);
    const isElsewhere = path !== undefined && (last?.path !== path || last.line !== line);
    if (last && (isNote || isRelated)) last.details.push(isElsewhere ? `${path}:${line}: ${message}` : message);
    else if (this.findings.push(finding) > MAX_ENTRIES) throw tooManyEntries(this.name);
    this.open = this.findings.at(-1);
  }

  private addOther(line: string, indent: number): void {
    const known = SUMMARY.test(line) || CLEAN.test(line);
    if (!known && this.open && indent > this.open.indent) this.open.details.push(line.slice(this.open.indent));
    else {
      this.open = undefined;
      if (!known) this.unread.push(line);
    }
  }
}
