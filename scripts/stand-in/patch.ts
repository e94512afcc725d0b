import { diffArrays, structuredPatch } from "diff";

// The stand-in reads patches with its own code, so that it can disagree with the product.

export type Tree = Record<string, string>;

export interface ChangedFile {
  filename: string;
  status: string;
  previous_filename?: string;
  patch?: string;
  changes: number;
  additions?: number;
  deletions?: number;
  sha?: string;
}

export interface PatchLine {
  LEFT?: number;
  RIGHT?: number;
  /** Its place in the whole patch, and that of its hunk's header. */
  at: number;
  hunkAt: number;
}

const MAX_PATCH_LINES = 20_000;
const MAX_RESPONSE_PATCHES = 980_000;
const MAX_REMEMBERED = 100;

/** Most tests start from the same few files, and each thread on a file reads its patch. */
function remembering<Texts extends string[], Result>(work: (...texts: Texts) => Result) {
  const results = new Map<string, Result>();
  return (...texts: Texts) => {
    const key = texts.length === 1 ? texts[0] : JSON.stringify(texts);
    if (results.size > MAX_REMEMBERED) results.clear();
    if (!results.has(key)) results.set(key, work(...texts));
    return results.get(key) as Result;
  };
}

const patchOf = remembering((before: string, after: string) => {
  // The library takes quadratic time over a large new file.
  if (before === "" && after.endsWith("\n")) {
    const lines = after.slice(0, -1).split("\n");
    return `@@ -0,0 +1${lines.length > 1 ? `,${lines.length}` : ""} @@\n+${lines.join("\n+")}`;
  }
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 3 });
  const span = (start: number, count: number) =>
    count === 1 ? `${start}` : `${count === 0 ? start - 1 : start},${count}`;
  return hunks
    .flatMap((hunk) => [
      `@@ -${span(hunk.oldStart, hunk.oldLines)} +${span(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ])
    .join("\n");
});

/** `renames` maps a new path to its old one. */
export function changedFiles(base: Tree, head: Tree, renames: Record<string, string> = {}): ChangedFile[] {
  const moved = new Set(Object.values(renames));
  return [...new Set([...Object.keys(base), ...Object.keys(head)])].sort().flatMap((filename) => {
    const previous_filename = renames[filename];
    const [before, after] = [base[previous_filename ?? filename], head[filename]];
    if ((before === after && !previous_filename) || (moved.has(filename) && after === undefined)) return [];
    return [changedFile(filename, before, after, previous_filename)];
  });
}

function changedFile(filename: string, before?: string, after?: string, previous_filename?: string): ChangedFile {
  const kept = after === undefined ? "removed" : "modified";
  const status = previous_filename ? "renamed" : before === undefined ? "added" : kept;
  const patch = `${before}${after}`.includes("\0") ? "" : patchOf(before ?? "", after ?? "");
  const [additions, deletions] = [/^\+/gm, /^-/gm].map((mark) => patch.match(mark)?.length ?? 0);
  const changes = additions + deletions;
  const content = after ?? before ?? "";
  const sha = Bun.CryptoHasher.hash("sha1", `blob ${Buffer.byteLength(content)}\0${content}`, "hex");
  const shown = patch && changes <= MAX_PATCH_LINES ? patch : undefined;
  return { filename, status, previous_filename, additions, deletions, changes, sha, patch: shown };
}

/** Once a response holds about a megabyte of patches, later files have none, and all their counts are 0. */
export function withinResponseLimit(files: ChangedFile[]): ChangedFile[] {
  let size = 0;
  return files.map((file) => {
    const full = size > MAX_RESPONSE_PATCHES;
    size += file.patch?.length ?? 0;
    return full ? { ...file, patch: undefined, additions: 0, deletions: 0, changes: 0 } : file;
  });
}

export const patchLines = remembering((patch: string): readonly PatchLine[] => {
  const lines: PatchLine[] = [];
  let [left, right, hunkAt] = [0, 0, 0];
  for (const [at, text] of patch.split("\n").entries()) {
    const header = /^@@ -(\d+)(?:,\d+)? \+(\d+)/.exec(text);
    if (header) [left, right, hunkAt] = [Number(header[1]), Number(header[2]), at];
    else if (text[0] === "+") lines.push({ RIGHT: right++, at, hunkAt });
    else if (text[0] === "-") lines.push({ LEFT: left++, at, hunkAt });
    else if (text[0] === " ") lines.push({ LEFT: left++, RIGHT: right++, at, hunkAt });
  }
  return lines;
});

/** Where a line of `before` is in `after`, if it is unchanged. */
export function movedLine(before: string, after: string, line: number) {
  let [old, current] = [0, 0];
  for (const { added, removed, count } of diffArrays(before.split("\n"), after.split("\n"))) {
    if (!added && line <= old + count) return removed ? undefined : current + line - old;
    if (!added) old += count;
    if (!removed) current += count;
  }
  return undefined;
}
