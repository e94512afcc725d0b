import { PrrError } from "../../base/errors";
import { chunk } from "../../base/lists";
import { type FileDiff, isRemoved, numberRows } from "../../diff/model";
import { parseUnifiedDiff } from "../../diff/parse";
import type { Git } from "../../git/git";
import type { Change, ReadTexts } from "./change";
import { readWorkingText } from "./working-text";

// Keeps a command line within what Windows allows.
const FILES_A_DIFF = 50;

export interface LocalScope {
  /** A revision, or `A..B`. */
  base?: string;
  staged?: boolean;
  worktree?: boolean;
}

/** From the merge base with `base`, or from HEAD, to the last commit, the index or the working tree. */
export async function localChange(git: Git, { base, staged, worktree }: LocalScope): Promise<Change> {
  const root = await git.requireRoot();
  const uncommitted = staged ? "staged changes" : worktree ? "uncommitted changes" : undefined;
  const range = base === undefined ? undefined : await resolveRange(git, base, uncommitted !== undefined);
  const from = range?.from ?? (await git.commit("HEAD")) ?? (await emptyTree(git));
  const to = staged ? ["--cached", from] : worktree ? [from] : [from, range?.head ?? "HEAD"];
  const { files, unreadable } = worktree ? await untracked(git, root) : { files: [], unreadable: undefined };
  const newTexts = worktree ? workingTexts(root) : storedTexts(git, staged ? ":0" : (range?.head ?? "HEAD"));
  const tracked = await trackedFiles(git, to, newTexts, storedTexts(git, from));
  const commits = base?.includes("..") ? base : base && `changes since ${base}`;
  return {
    label: [commits, uncommitted].filter(Boolean).join(" and "),
    files: [...tracked, ...files],
    newTexts,
    // Uncommitted edits are the user's own; commits may be anyone's.
    trustedTexts: range ? storedTexts(git, range.base) : newTexts,
    unreadable,
  };
}

/** Content decides what is binary, since `-diff` in `.gitattributes` would hide source code from review. */
async function trackedFiles(git: Git, revisions: string[], after: ReadTexts, before: ReadTexts): Promise<FileDiff[]> {
  const files = parseUnifiedDiff(await git.diff([...revisions, "--"]));
  const nameOf = ({ status, path }: FileDiff): string => `${status === "removed"} ${path}`;
  const shown = new Map<string, FileDiff>();
  // `--text` on the whole change would print every real binary too.
  const called = files.filter((file) => file.binary);
  for (const some of chunk(called, FILES_A_DIFF)) {
    const pathsOf = (gone: boolean): string[] =>
      some.filter(({ status }) => (status === "removed") === gone).map(({ path }) => path);
    const [now, then] = await Promise.all([after(pathsOf(false)), before(pathsOf(true))]);
    const texts = some.filter(({ path }) => now.has(path) || then.has(path));
    const paths = texts.flatMap(({ path, previousPath }) => (previousPath ? [path, previousPath] : path));
    if (paths.length === 0) continue;
    for (const file of parseUnifiedDiff(await git.diff(["--text", ...revisions, "--", ...paths])))
      shown.set(nameOf(file), file);
  }
  return files.map((listed) => {
    const file = shown.get(nameOf(listed)) ?? listed;
    const binary = file.hunks.some(({ rows }) => rows.some((row) => !isRemoved(row) && row.text.includes("\0")));
    return binary ? { ...file, hunks: [], binary } : file;
  });
}

export function workingTexts(root: string): ReadTexts {
  return async (paths) =>
    new Map(
      paths.flatMap((path) => {
        const file = readWorkingText(root, path);
        return "text" in file ? [[path, file.text] as const] : [];
      }),
    );
}

function storedTexts(git: Git, revision: string): ReadTexts {
  return (paths) => git.texts(revision, paths);
}

async function resolveRange(
  git: Git,
  given: string,
  uncommitted: boolean,
): Promise<{ base: string; head: string; from: string }> {
  const [first, second] = given.split(/\.{2,3}/);
  if (second && uncommitted)
    throw new PrrError("usage", "A range cannot be joined with --staged or --worktree.", `Write --base ${first}.`);
  const commitOf = async (revision: string): Promise<string> => {
    const commit = await git.commit(revision);
    if (commit) return commit;
    const hint = "Check the name or fetch it. Before the first commit, use --staged or --worktree alone.";
    throw new PrrError("git_failed", `--base: this checkout has no commit "${revision}".`, hint);
  };
  const [base, head] = await Promise.all([commitOf(first || "HEAD"), commitOf(second || "HEAD")]);
  const from = await git.mergeBase(base, head);
  if (from) return { base, head, from };
  const hint = "In a shallow clone, run `git fetch --unshallow`.";
  throw new PrrError("git_failed", `${first} and ${second || "HEAD"} have no commit in common.`, hint);
}

async function emptyTree(git: Git): Promise<string> {
  return (await git.run(["hash-object", "-t", "tree", "--stdin"])).toString().trim();
}

async function untracked(git: Git, root: string): Promise<Pick<Change, "files" | "unreadable">> {
  const unreadable = new Map<string, string>();
  const paths = await git.untracked();
  const files = paths.map((path): FileDiff => {
    const file = readWorkingText(root, path);
    if ("refused" in file) {
      const { binary = false } = file;
      if (!binary) unreadable.set(path, file.refused);
      return { path, status: "added", hunks: [], binary };
    }
    const lines = file.text === "" ? [] : file.text.replace(/\n$/, "").split("\n");
    const rows = numberRows(
      lines.map((line) => `+${line}`),
      0,
      1,
    );
    return { path, status: "added", hunks: rows.length > 0 ? [{ header: `@@ -0,0 +1,${rows.length} @@`, rows }] : [] };
  });
  return { files, unreadable };
}
