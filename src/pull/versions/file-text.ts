import { hasCode } from "../../base/errors";
import { chunk, mapPooled } from "../../base/lists";
import type { Git } from "../../git/git";
import { FileText } from "../../github/generated/selections";
import { ofType } from "../../github/selection";
import type { Pull } from "../pull";

const FILES_A_REQUEST = 25;
const REQUESTS_AT_ONCE = 4;

/** Whole files at a commit: from the checkout when it has that commit, else from GitHub. Missing, binary and cut files are left out. */
export async function fileTexts(
  pull: Pull,
  git: Git,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, string>> {
  if (paths.length > 0 && (await git.commit(commit))) return git.texts(commit, paths);
  const blobs = await readBlobs(pull, commit, paths);
  return new Map([...blobs].flatMap(([path, { text }]) => (text === undefined ? [] : [[path, text]])));
}

/** From GitHub. Missing files are left out; binary and cut ones have no text. */
export async function readBlobs(
  pull: Pull,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, { text?: string; isBinary: boolean }>> {
  const blobs = new Map<string, { text?: string; isBinary: boolean }>();
  await mapPooled(chunk(paths, FILES_A_REQUEST), REQUESTS_AT_ONCE, async (some) => {
    const asked = some.map((path) => ({ owner: pull.owner, name: pull.name, expression: `${commit}:${path}` }));
    const answers = await pull.github.readEach(FileText, asked);
    for (const [index, path] of some.entries()) {
      const blob = ofType(answers[index]?.repository?.object);
      const whole = !blob?.isTruncated;
      if (blob)
        blobs.set(path, { text: whole ? (blob.text ?? undefined) : undefined, isBinary: whole && blob.text === null });
    }
  });
  return blobs;
}

/** As `fileTexts`, for a caller that can do without: a token that may not read files gets none. */
export function fileTextsIfAllowed(
  pull: Pull,
  git: Git,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, string>> {
  return fileTexts(pull, git, commit, paths).catch((error) => {
    if (hasCode(error, "forbidden")) return new Map<string, string>();
    throw error;
  });
}
