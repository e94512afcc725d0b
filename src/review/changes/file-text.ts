import { chunk } from "../../base/lists";
import type { Git } from "../../git/git";
import { FileText } from "../../github/generated/selections";
import { ofType } from "../../github/selection";
import type { Pull } from "../../target/pull";

const FILES_A_REQUEST = 25;

/** Whole files at a commit: from the checkout when it has that commit, else from GitHub. Missing, binary and cut files are left out. */
export async function fileTexts(
  pull: Pull,
  git: Git,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, string>> {
  if (paths.length > 0 && (await git.commit(commit))) return git.texts(commit, paths);
  const texts = new Map<string, string>();
  for (const some of chunk(paths, FILES_A_REQUEST)) {
    const asked = some.map((path) => ({ owner: pull.owner, name: pull.name, expression: `${commit}:${path}` }));
    const answers = await pull.github.readEach(FileText, asked);
    for (const [index, path] of some.entries()) {
      const blob = ofType(answers[index]?.repository?.object);
      if (typeof blob?.text === "string" && !blob.isTruncated) texts.set(path, blob.text);
    }
  }
  return texts;
}
