import { linesOf } from "../../diff/carry";
import { type FileDiff, isAdded, rowsOf } from "../../diff/model";
import type { Git } from "../../git/git";
import { readWorkingBytes, readWorkingFile } from "../../git/working-file";
import { commitsOf, type History, type Version } from "./version";

/**
 * The version that a linter's report is about. It ran on the working tree, which in Actions holds the merge commit
 * and at home may hold edits: https://github.com/actions/checkout/issues/426
 * Undefined when the working tree holds other work, such as the base branch, so that nothing says where it ran.
 */
export async function lintedVersion(
  git: Git,
  history: History,
  files: readonly FileDiff[],
): Promise<Version | undefined> {
  const root = await git.root();
  const differing = root === undefined ? [] : files.filter((file) => differsFromHead(root, file));
  if (root === undefined || differing.length === 0) return { commit: history.headRefOid };
  const ours = holdsTheChange(root, differing) || (await isOnThePull(git, history));
  return ours ? { workingTree: root } : undefined;
}

/** A file that is not there cannot have been linted here. */
export function differsFromHead(root: string, { path, blob }: FileDiff): boolean {
  const file = readWorkingBytes(root, path);
  if ("refused" in file) return false;
  const hasher = new Bun.CryptoHasher("sha1").update(`blob ${file.bytes.length}\0`).update(file.bytes);
  return hasher.digest("hex") !== blob;
}

/** Whether most of the lines that the pull request adds are there. */
function holdsTheChange(root: string, files: readonly FileDiff[]): boolean {
  const found = files.flatMap((file) => {
    const working = readWorkingFile(root, file.path);
    const lines = new Set("refused" in working ? [] : linesOf(working.text));
    const rows = rowsOf(file);
    const old = new Set(rows.filter((row) => !isAdded(row)).map((row) => row.text));
    return rows.filter((row) => isAdded(row) && !old.has(row.text)).map((row) => lines.has(row.text));
  });
  return found.filter(Boolean).length * 2 > found.length;
}

async function isOnThePull(git: Git, history: History): Promise<boolean> {
  const [own, object, branch] = await Promise.all([
    git.commit("HEAD"),
    // A shallow checkout hides a merge commit's parents from every other command.
    git.attempt(["cat-file", "commit", "HEAD"]),
    git.attempt(["symbolic-ref", "--quiet", "--short", "HEAD"]),
  ]);
  const parents = Array.from(object?.split("\n\n", 1)[0]?.matchAll(/^parent (\w+)$/gm) ?? [], ([, oid]) => oid);
  const { GITHUB_REF = "", GITHUB_SHA } = git.system.env;
  return (
    commitsOf(history).some((oid) => oid === own || parents.includes(oid)) ||
    branch?.trim() === history.headRefName ||
    (own !== undefined && own === GITHUB_SHA && /^refs\/pull\/\d+\/merge$/.test(GITHUB_REF))
  );
}
