import { linesOf } from "../../diff/carry";
import { type FileDiff, isAdded, isRemoved, type Row } from "../../diff/model";
import type { Git } from "../../git/git";
import { readWorkingFile } from "../../git/working-file";
import { differsFromHead } from "../../pull/versions/to-head";
import { commitsOf, type History, type Version } from "../../pull/versions/version";

const MERGE_REF = /^refs\/pull\/\d+\/merge$/;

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
  // Without a checkout, a workflow posts a report that another job made, most likely on the merge commit.
  if (root === undefined && files.length > 0 && MERGE_REF.test(git.system.env.GITHUB_REF ?? "")) return undefined;
  const differing = root === undefined ? [] : files.filter((file) => differsFromHead(root, file));
  if (root === undefined || differing.length === 0) return { commit: history.headRefOid };
  const ours = holdsTheChange(root, differing) || (await isOnThePull(git, history));
  return ours ? { workingTree: root } : undefined;
}

/** Whether most of the lines that the pull request adds are there, each under the line that it has above it. */
function holdsTheChange(root: string, files: readonly FileDiff[]): boolean {
  const found = files.flatMap((file) => {
    const working = readWorkingFile(root, file.path);
    const pairs = new Set(withLineAbove("refused" in working ? [] : linesOf(working.text)));
    return file.hunks.flatMap(({ rows }) => {
      const now = rows.filter((row) => !isRemoved(row));
      const added = withLineAbove(now.map(({ text }) => text)).filter((_, index) => isAdded(now[index] as Row));
      return added.map((pair) => pairs.has(pair));
    });
  });
  return found.filter(Boolean).length * 2 > found.length;
}

function withLineAbove(lines: readonly string[]): string[] {
  return lines.map((text, index) => `${lines[index - 1] ?? ""}\n${text}`);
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
    (own !== undefined && own === GITHUB_SHA && MERGE_REF.test(GITHUB_REF))
  );
}
