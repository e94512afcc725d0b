import { PrrError } from "../../base/errors";
import { chunk } from "../../base/lists";
import { type FileDiff, isRemoved, numberRows } from "../../diff/model";
import { parseUnifiedDiff } from "../../diff/parse";
import type { Git } from "../../git/git";
import { readName } from "../../pull/names/name";
import type { Change, Intent } from "./change";
import { commitSnapshot, indexSnapshot, type ReadTexts, storedTexts, workingSnapshot, workingTexts } from "./snapshot";
import { readWorkingText } from "./working-text";

// Keeps a command line within what Windows allows.
const FILES_A_DIFF = 50;
const MAX_MESSAGES = 30;

export interface LocalScope {
  /** A revision, `A..B`, or `A^!` for that one commit. */
  base?: string;
  staged?: boolean;
  worktree?: boolean;
}

/** From the merge base with `base`, or from HEAD, to the last commit, the index or the working tree. */
export async function localChange(checkout: Git, given: LocalScope): Promise<Change> {
  const root = await checkout.requireRoot();
  const git = checkout.fetching();
  const scope = { staged: given.staged, worktree: given.worktree, base: given.base?.replace(/^(.+)\^!$/, "$1^..$1") };
  const { base, staged = false, worktree = false } = scope;
  const range = base === undefined ? undefined : await resolveRange(git, base, staged || worktree);
  const from = range?.from ?? (await git.commit("HEAD")) ?? (await emptyTree(git));
  const { revisions, reviewed, newTexts } = endOf(git, root, scope, from, range?.head ?? "HEAD");
  const { files, unreadable } = worktree ? await untracked(git, root) : { files: [], unreadable: undefined };
  const tracked = await trackedFiles(git, revisions, newTexts, storedTexts(git, from));
  return {
    label: labelOf(scope),
    files: [...tracked, ...files],
    newTexts,
    reviewed,
    // Uncommitted edits are the user's own; commits may be anyone's.
    trusted: range ? commitSnapshot(git, range.base) : { ...reviewed, texts: newTexts },
    intent: async () => (range ? messagesOf(git, range) : {}),
    unreadable,
  };
}

/** Where the change ends, and the arguments that make `git diff` end there. */
function endOf(
  git: Git,
  root: string,
  { staged, worktree }: LocalScope,
  from: string,
  head: string,
): { revisions: string[] } & Required<Pick<Change, "reviewed" | "newTexts">> {
  if (staged) return { revisions: ["--cached", from], reviewed: indexSnapshot(git), newTexts: storedTexts(git, ":0") };
  if (worktree) return { revisions: [from], reviewed: workingSnapshot(git, root), newTexts: workingTexts(root) };
  return { revisions: [from, head], reviewed: commitSnapshot(git, head), newTexts: storedTexts(git, head) };
}

function labelOf({ base, staged, worktree }: LocalScope): string {
  const commits = base?.includes("..") ? base : base && `changes since ${base}`;
  return [commits, staged && "staged changes", worktree && "uncommitted changes"].filter(Boolean).join(" and ");
}

async function messagesOf(git: Git, { from, head }: { from: string; head: string }): Promise<Intent> {
  const shape = ["--no-show-signature", "--no-merges", "--reverse", "--encoding=UTF-8", "--format=%B", "-z"];
  const log = await git.run(["log", ...shape, `--max-count=${MAX_MESSAGES}`, `${from}..${head}`, "--"]);
  return { commits: log.toString().split("\0").filter(Boolean) };
}

/** The `--base` that `word` stands for, when it names a commit and not a pull request or its branch. */
export async function revisionIn(git: Git, word: string): Promise<string | undefined> {
  const { form } = readName(word);
  if (form === "pull" || /[#\s]/.test(word)) return undefined;
  // No branch may have these in its name.
  if (/^(\w+_)?HEAD$|^@$|[~^]|\.\.|@\{/.test(word)) return word;
  if (/^[0-9a-f]{7,64}$/i.test(word) && (await git.commit(word))?.startsWith(word.toLowerCase())) return word;
  if (form === "number" || !(await git.commit(`refs/tags/${word}`))) return undefined;
  return (await git.commit(`refs/heads/${word}`)) ? undefined : word;
}

/** Content decides what is binary, since `-diff` in `.gitattributes` would hide source code from review. */
async function trackedFiles(git: Git, revisions: string[], after: ReadTexts, before: ReadTexts): Promise<FileDiff[]> {
  // Git's default. `ignore = all` in `.gitmodules` or the user's settings would hide a submodule's new commit.
  const patch = await git.diff(["--ignore-submodules=untracked", ...revisions, "--"]);
  refuseConflicts(patch);
  const files = parseUnifiedDiff(patch);
  const nameOf = ({ status, path }: FileDiff): string => `${status === "removed"} ${path}`;
  const shown = new Map<string, FileDiff>();
  // `--text` on the whole change would print every real binary too.
  const binaries = files.filter((file) => file.binary);
  for (const some of chunk(binaries, FILES_A_DIFF)) {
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

/** The index holds no one version of a file with conflicts, so git prints a note in place of its diff. */
function refuseConflicts(patch: string): void {
  const [, path] = /(?:^|\n)\* Unmerged path (.*)/.exec(patch) ?? [];
  if (path === undefined) return;
  const hint = "Resolve them and `git add` the file, or use --worktree.";
  throw new PrrError("git_failed", `${path} has conflicts, so it has no staged version to review.`, hint);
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
  const [known, head] = await Promise.all([git.commit(first || "HEAD"), commitOf(second || "HEAD")]);
  if (!known && first === `${second}^` && (await isRoot(git, head))) {
    const nothing = await emptyTree(git);
    return { base: nothing, head, from: nothing };
  }
  const base = known ?? (await commitOf(first || "HEAD"));
  const from = await git.mergeBase(base, head);
  if (from) return { base, head, from };
  const hint = "In a shallow clone, run `git fetch --unshallow`.";
  throw new PrrError("git_failed", `${first} and ${second || "HEAD"} have no commit in common.`, hint);
}

/** Goes by the stored commit, since the oldest one of a shallow clone only seems to have no parent. */
async function isRoot(git: Git, commit: string): Promise<boolean> {
  return !/^tree \w+\nparent /.test((await git.run(["cat-file", "commit", commit])).toString());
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
