import { showControls, showInline } from "../../../base/controls";
import type { FileDiff, Row } from "../../../diff/model";
import { forDisplay } from "../../../markdown/display";
import type { PullDiff } from "../../../pull/changes/patches";
import type { Conversation } from "../../../threads/conversations";
import { BAR, fileLine, headerLine, rowText } from ".";
import { sealed } from "./seal";

const QUOTED_LINES = 8;

const INSTRUCTIONS = [
  `Lines that start with ${BAR} are the diff: leave them as they are.`,
  "Type under a numbered line to comment on it, or under a file's name.",
  "For a range, put /range above its first line and type under its last.",
  "To suggest a change, type ```suggestion, the new lines, and ``` again.",
  "They replace the whole line or range; with none, it is deleted.",
  "The verdict is comment, approve or request-changes. Sum up under it.",
];

/** The numbered diff with its threads, ready to be typed into. */
export function diffToAnnotate(
  pull: string,
  diff: PullDiff,
  threads: readonly Conversation[],
  verdict: string,
): string {
  const byPath = Map.groupBy(threads, (thread) => thread.path);
  return sealed([
    headerLine(pull, diff.head),
    ...INSTRUCTIONS.map((text) => `${BAR} # ${text}`),
    `${BAR} #! Faults will be listed here, and marked at their lines.`,
    `/verdict ${verdict.toLowerCase().replace("_", "-")}`,
    "",
    ...diff.files.flatMap((file) => ["", ...fileLines(file, byPath.get(file.path) ?? [])]),
  ]);
}

function fileLines(file: FileDiff, threads: readonly Conversation[]): string[] {
  const unshown = new Set(threads);
  const under = (row: Row): string[] =>
    threads
      .filter(
        (thread) =>
          thread.line !== undefined && thread.line === (thread.side ? row.left : row.right) && unshown.delete(thread),
      )
      .flatMap(threadLines);
  const rows = file.hunks.flatMap((hunk) => [
    `${BAR} ${showInline(hunk.header)}`,
    ...hunk.rows.flatMap((row) => [rowLine(row), ...under(row)]),
  ]);
  const note = [
    file.status,
    file.previousPath && `from ${showInline(file.previousPath)}`,
    rows.length === 0 && "(no patch)",
  ]
    .filter(Boolean)
    .join(" ");
  return [fileLine(file.path), `${BAR} # ${note}`, ...[...unshown].flatMap(threadLines), ...rows];
}

function rowLine(row: Row): string {
  return `${BAR}${" ".repeat(Math.max(1, 5 - String(row.right ?? row.left).length))}${rowText(row)}`;
}

function threadLines({ comments, is_resolved, is_outdated }: Conversation): string[] {
  const state = is_resolved ? " (resolved)" : is_outdated ? " (outdated)" : "";
  const quoted = comments.slice(0, is_resolved ? 1 : undefined).flatMap(({ author_login, body }) => {
    const lines = showControls(forDisplay(body))
      .split(/[\n\u2028\u2029]/)
      .filter((line) => line.trim() !== "");
    const kept = lines.slice(0, is_resolved ? 1 : QUOTED_LINES);
    return [
      `${author_login}${state}:`,
      ...kept.map((line) => `  ${line}`),
      ...(lines.length > kept.length ? ["  …"] : []),
    ];
  });
  return quoted.map((line) => `${BAR}      ┆ ${line}`.trimEnd());
}
