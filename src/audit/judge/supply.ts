import { posix } from "node:path";
import { pathMatcher } from "../../base/glob";
import { chunk } from "../../base/lists";
import { plural } from "../../base/text";
import { fenced } from "../../markdown/fences";
import { isMachineMade } from "../change/skip";
import type { RepositoryFiles } from "../change/snapshot";
import { asOneRow, firstOf } from "../plan/listing";
import { MAX_NEEDS, type Need } from "./need";

const MAX_BYTES_A_ROUND = 48_000;
const LINES_AROUND = 40;
const MAX_MATCHES = 60;
const MAX_MATCHES_A_FILE = 15;
const MAX_MATCH_LINE = 300;
const MAX_LISTED = 200;
const FILES_AT_ONCE = 50;

/** What a judge asked for, as text for its next prompt. It is read from `snapshot` and from nowhere else. */
export async function supply(snapshot: RepositoryFiles | undefined, needs: readonly Need[]): Promise<string> {
  if (!snapshot) return "This change is a bare patch, so no more code can be had.";
  const answers: string[][] = [];
  for (const need of needs.slice(0, MAX_NEEDS)) {
    const lines = need.search ? await search(snapshot, need.search, need.path) : await read(snapshot, need);
    answers.push([`Asked for: ${JSON.stringify(need)}`, ...lines]);
  }
  const left = needs.length > MAX_NEEDS ? [`Only the first ${MAX_NEEDS} requests were read.`] : [];
  return [...withinBudget(answers).map((lines) => fenced(lines.join("\n"), "code")), ...left].join("\n\n");
}

/** The path within the repository, "" being its top. Undefined for one that leads outside. */
function repositoryPath(given: string): string | undefined {
  const path = posix.normalize(given.replaceAll("\\", "/"));
  if (/^(\/|[a-z]:|\.\.(\/|$))/i.test(path)) return undefined;
  return path.replace(/\/$/, "").replace(/^\.$/, "");
}

async function read(snapshot: RepositoryFiles, { path: given = "", start_line, line }: Need): Promise<string[]> {
  const path = repositoryPath(given);
  if (path === undefined) return ["That is outside the repository. Give a path from its top."];
  const text = path ? (await snapshot.texts([path])).get(path) : undefined;
  if (text === undefined) return insteadOf(snapshot, path);
  const lines = linesOf(text);
  const [first, last] = rangeOf(start_line, line, lines.length);
  const rows = lines.slice(first - 1, last).map((each, offset) => `${first + offset}: ${asOneRow(each)}`);
  return [`The file has ${plural(lines.length, "line")}.`, ...rows];
}

/** `line` alone means the code around that line. */
function rangeOf(start: number | undefined, line: number | undefined, length: number): [first: number, last: number] {
  const ends = start === undefined && line ? [line - LINES_AROUND, line + LINES_AROUND] : [start ?? 1, line || length];
  const sorted = line ? ends.sort((a, b) => a - b) : ends;
  return sorted.map((end) => Math.max(1, Math.round(end))) as [number, number];
}

/** For a path that is no text file: the files below it, or else those of the same name. */
async function insteadOf(snapshot: RepositoryFiles, path: string): Promise<string[]> {
  const quoted = (paths: readonly string[]): string[] =>
    firstOf(
      paths.map((each) => JSON.stringify(each)),
      MAX_LISTED,
    );
  const below = await snapshot.list([path]);
  if (below.paths.length > 0) return ["It is a directory, with these files:", ...quoted(below.paths)];
  const { paths } = await snapshot.list([""]);
  if (paths.includes(path)) return ["The file is there, but cannot be shown: it is binary, a link or too large."];
  const namesakes = paths.filter((each) => posix.basename(each) === posix.basename(path));
  return [
    "The reviewed code has no such text file.",
    ...(namesakes.length > 0 ? ["Of that name:", ...quoted(namesakes)] : []),
  ];
}

interface Matches {
  path: string;
  lines: string[];
  /** Indexes into `lines`. */
  found: number[];
}

async function search(snapshot: RepositoryFiles, given: string, under = ""): Promise<string[]> {
  const directory = repositoryPath(under);
  if (directory === undefined) return ["That is outside the repository. Give a path from its top."];
  const text = given.split(/[\r\n]/, 1)[0]?.trim() ?? "";
  const wanted = directory ? pathMatcher([directory]) : (): boolean => true;
  const { paths, partial } = await snapshot.candidates(text, wanted);
  if (paths.length === 0 && directory && !partial && !(await snapshot.list([""])).paths.some(wanted))
    return ["Nothing was searched: no file has that path, or is below it. Give a path from the top, or none."];
  // A file that is named is searched even where the directories cannot be listed.
  const named = partial && directory && !paths.includes(directory) ? [directory] : [];
  const ordered = [...named, ...paths].sort((a, b) => Number(isMachineMade(a)) - Number(isMachineMade(b)));
  const { matches, stopped } = await matchesIn(snapshot, ordered, text);
  const count = matches.reduce((sum, { found }) => sum + found.length, 0);
  return [
    count === 0 ? "No match." : `${stopped ? "At least " : ""}${plural(count, "match", "matches")}.`,
    ...(partial
      ? [`Only ${plural(ordered.length, "file")} could be searched, so there may be more. Narrow \`path\`.`]
      : []),
    ...matches.flatMap((each) => excerpt(each, count <= 3 ? 30 : count <= 12 ? 6 : 0)),
  ];
}

async function matchesIn(
  snapshot: RepositoryFiles,
  paths: readonly string[],
  text: string,
): Promise<{ matches: Matches[]; stopped: boolean }> {
  const matches: Matches[] = [];
  let shown = 0;
  for (const some of chunk(paths, FILES_AT_ONCE)) {
    for (const [path, whole] of await snapshot.texts(some)) {
      if (!whole.includes(text)) continue;
      if (shown >= MAX_MATCHES) return { matches, stopped: true };
      const lines = linesOf(whole);
      const found = [...lines.keys()].filter((index) => lines[index]?.includes(text));
      matches.push({ path, lines, found });
      shown += Math.min(found.length, MAX_MATCHES_A_FILE);
    }
  }
  return { matches, stopped: false };
}

/** Few matches come with the lines `after` them, which spares a round when one is a definition. */
function excerpt({ path, lines, found }: Matches, after: number): string[] {
  const shown = new Set<number>();
  for (const index of found.slice(0, MAX_MATCHES_A_FILE))
    for (let at = Math.max(0, index - Math.min(after, 3)); at <= index + after && at < lines.length; at++)
      shown.add(at);
  const more = found.length - MAX_MATCHES_A_FILE;
  return [
    `File: ${JSON.stringify(path)}${more > 0 ? `, with ${more} more matches than are shown` : ""}`,
    ...[...shown].map((index) => `${index + 1}: ${asOneRow(lines[index] ?? "", MAX_MATCH_LINE)}`),
  ];
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

/** Short answers stay whole, and the long ones share what is left. */
function withinBudget(answers: readonly string[][]): string[][] {
  const bytesOf = (line: string): number => Buffer.byteLength(line) + 1;
  const sized = answers.map((lines) => ({ lines, size: lines.reduce((sum, line) => sum + bytesOf(line), 0) }));
  let budget = MAX_BYTES_A_ROUND;
  for (const [rank, answer] of sized.toSorted((a, b) => a.size - b.size).entries()) {
    let room = Math.min(answer.size, budget / (answers.length - rank));
    budget -= room;
    const cut = answer.lines.findIndex((line) => {
      room -= bytesOf(line);
      return room < 0;
    });
    if (cut >= 0) answer.lines = [...answer.lines.slice(0, cut), "(Cut here, for lack of room.)"];
  }
  return sized.map(({ lines }) => lines);
}
