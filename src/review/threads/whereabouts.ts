import { unique } from "../../base/lists";
import { type Followed, Follower, type Snapshot } from "../../diff/follow";
import type { Git } from "../../git/git";
import { readWorkingFile, type WorkingFile } from "../../git/working-file";
import { codeOf, type ThreadWithHunk } from "./place";

/** Lines of a file at one commit. */
export interface Pinned {
  commit: string;
  startLine: number;
  line: number;
}

/** What is known of the code that a comment is about. */
export interface Origin {
  path: string;
  /** Where it stood, surest first. */
  pins: Pinned[];
  /** What the comment's own hunk shows, for when the commits are not to be had. */
  hunk?: { snapshot: Snapshot; startLine: number; line: number };
}

export interface Whereabouts extends Followed {
  /** Differs from the comment's when the file has been renamed since. */
  path: string;
  file: WorkingFile;
  /** The file's lines now, without their ends. */
  now: string[];
  original: string[];
  /** The old lines that it was followed from, and the index of `original` in them. */
  snapshot: Snapshot;
  start: number;
}

export function linesOf(text: string): string[] {
  return text === ""
    ? []
    : text
        .replace(/^\uFEFF/, "")
        .replace(/\r?\n$/, "")
        .split(/\r?\n/);
}

/** Undefined for a thread on a whole file or on removed lines. */
export function originOf(thread: ThreadWithHunk, commit: string | undefined, head: string): Origin | undefined {
  const { path, line, originalLine, startDiffSide } = thread;
  const end = originalLine ?? line;
  if (thread.subjectType === "FILE" || thread.diffSide === "LEFT" || !end) return undefined;
  const extent = startDiffSide === "RIGHT" ? end - (thread.originalStartLine ?? thread.startLine ?? end) : 0;
  const pin = (at: string | undefined, last: number | null): Pinned[] =>
    at && last ? [{ commit: at, startLine: last - extent, line: last }] : [];
  const { above, rows } = codeOf(thread);
  const shown = [...above, ...rows].filter((row) => row.right !== undefined);
  const [first, last] = [shown[0]?.right, shown.at(-1)?.right];
  const lines = shown.map((row) => row.text.replace(/^\uFEFF/, ""));
  const hunk =
    first && last ? { snapshot: { lines, first, whole: false }, startLine: last - extent, line: last } : undefined;
  return { path, pins: [...pin(commit, end), ...pin(head, line)], hunk };
}

/** Gives the text of each `commit:path` that it can. */
export type ReadOld = (names: string[]) => Promise<Map<string, string>>;

export function fromCheckout(git: Git): ReadOld {
  return async (names) => {
    const blobs = await git.blobs(names);
    return new Map(names.flatMap((name, index) => (blobs[index] ? [[name, String(blobs[index])]] : [])));
  };
}

/** Finds each origin's code in the working tree, through later commits and uncommitted edits, or says why not. */
export async function findInWorkingTree(
  git: Git,
  origins: readonly Origin[],
  readOld: ReadOld,
): Promise<(Whereabouts | { refused: string })[]> {
  const root = await git.requireRoot();
  const old = await readOld(unique(origins.flatMap(({ path, pins }) => pins.map(({ commit }) => `${commit}:${path}`))));
  const files = new Map<string, Pick<Whereabouts, "path" | "file" | "now"> | { refused: string }>();
  const renames = new Map<string, Map<string, string>>();
  for (const { path, pins } of origins) {
    if (files.has(path)) continue;
    let [here, file] = [path, readWorkingFile(root, path)];
    const since = "refused" in file ? pins.find(({ commit }) => old.has(`${commit}:${path}`))?.commit : undefined;
    if (since) {
      if (!renames.has(since)) renames.set(since, await renamesSince(git, since));
      here = renames.get(since)?.get(path) ?? path;
      file = readWorkingFile(root, here);
    }
    files.set(path, "refused" in file ? file : { path: here, file, now: linesOf(file.text) });
  }

  const followers = new Map<string, Follower>();
  return origins.map(({ path, pins, hunk }) => {
    const found = files.get(path) ?? { refused: "" };
    if ("refused" in found) return found;
    const fromCommits = pins.flatMap((pin) => {
      const name = `${pin.commit}:${path}`;
      const text = old.get(name);
      if (text === undefined) return [];
      const follower = followers.get(name) ?? new Follower({ lines: linesOf(text), first: 1, whole: true }, found.now);
      followers.set(name, follower);
      // The hunk shows what the reviewer saw. A commit that disagrees with it has the code at some other line.
      return hunk && follower.original(pin.line, pin.line)?.[0] !== hunk.snapshot.lines.at(-1)
        ? []
        : [{ ...pin, follower }];
    });
    const source = fromCommits[0] ?? (hunk && { ...hunk, follower: new Follower(hunk.snapshot, found.now) });
    const original = source?.follower.original(source.startLine, source.line);
    const followed = source?.follower.follow(source.startLine, source.line);
    if (!source || !original || !followed) return { refused: "the original lines are not in the file" };
    const { snapshot } = source.follower;
    return { ...found, ...followed, original, snapshot, start: source.startLine - snapshot.first };
  });
}

async function renamesSince(git: Git, commit: string): Promise<Map<string, string>> {
  const output =
    (await git.attempt([
      "diff",
      "--name-status",
      "--no-relative",
      "--find-renames",
      "--diff-filter=R",
      "-z",
      "--end-of-options",
      commit,
      "--",
    ])) ?? "";
  return new Map(Array.from(output.matchAll(/R\d*\0([^\0]+)\0([^\0]+)\0/g), ([, from = "", to = ""]) => [from, to]));
}
