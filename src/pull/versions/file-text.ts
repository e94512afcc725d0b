// The one way to a file's text at a commit: from the checkout as far as git can supply it, and otherwise from GitHub.

import { hasCode, PrrError } from "../../base/errors";
import { chunk, mapPooled } from "../../base/lists";
import type { Git, StoredFiles } from "../../git/git";
import { FileText } from "../../github/generated/selections";
import { ofType } from "../../github/selection";
import type { Pull } from "../pull";

const FILES_A_REQUEST = 25;
const REQUESTS_AT_ONCE = 4;

/** A file that is binary, or that GitHub cut short, has no text. */
export interface FileContent {
  text?: string;
  isBinary: boolean;
}

/** Undefined for binary data. */
export type Decode = (bytes: Buffer) => string | undefined;

const asGitDoes: Decode = (bytes) => (bytes.includes(0) ? undefined : bytes.toString());

/** By path. Those that are no file at that commit are left out. */
export async function fileContents(
  pull: Pull,
  git: Git,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, FileContent>> {
  if (paths.length === 0) return new Map();
  const stored = await git.files(commit, paths);
  return new Map([...decoded(stored), ...(await fromGitHub(pull, commit, stored?.lacking ?? paths))]);
}

/** As `fileContents`, less the files that have no text. */
export async function fileTexts(
  pull: Pull,
  git: Git,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, string>> {
  return textsOf(await fileContents(pull, git, commit, paths));
}

/**
 * As `fileTexts`, for a caller that can do without: a token that may not read files gets only what git has. So does
 * a commit that is not here with `onlyIfFetched`, which keeps a read to one round trip.
 */
export async function fileTextsIfAllowed(
  pull: Pull,
  git: Git,
  commit: string,
  paths: readonly string[],
  { onlyIfFetched = false } = {},
): Promise<Map<string, string>> {
  if (paths.length === 0) return new Map();
  const stored = await git.files(commit, paths);
  const rest = await fromGitHub(pull, commit, stored?.lacking ?? (onlyIfFetched ? [] : paths)).catch((error) => {
    if (hasCode(error, "forbidden")) return [];
    throw error;
  });
  return textsOf([...decoded(stored), ...rest]);
}

/** For what GitHub may never have seen: a commit of the user's own, or with `:0` the index. */
export async function localTexts(
  git: Git,
  revision: string,
  paths: readonly string[],
  decode?: Decode,
): Promise<Map<string, string>> {
  const stored = paths.length > 0 ? await git.files(revision, paths) : undefined;
  const [lacking] = stored?.lacking ?? [];
  if (lacking === undefined) return textsOf(decoded(stored, decode));
  const hint = "This clone is partial. Check that `git fetch` works without a prompt.";
  throw new PrrError("git_failed", `git cannot supply ${revision}:${lacking}.`, hint);
}

function decoded(stored: StoredFiles | undefined, decode = asGitDoes): [string, FileContent][] {
  return Array.from(stored?.bytes ?? [], ([path, bytes]) => {
    const text = decode(bytes);
    return [path, { text, isBinary: text === undefined }];
  });
}

function textsOf(contents: Iterable<[string, FileContent]>): Map<string, string> {
  return new Map([...contents].flatMap(([path, { text }]) => (text === undefined ? [] : [[path, text]])));
}

async function fromGitHub(pull: Pull, commit: string, paths: readonly string[]): Promise<Map<string, FileContent>> {
  const contents = new Map<string, FileContent>();
  await mapPooled(chunk(paths, FILES_A_REQUEST), REQUESTS_AT_ONCE, async (some) => {
    const asked = some.map((path) => ({ owner: pull.owner, name: pull.name, expression: `${commit}:${path}` }));
    const answers = await pull.github.readEach(FileText, asked);
    for (const [index, path] of some.entries()) {
      const blob = ofType(answers[index]?.repository?.object);
      const text = blob?.isTruncated ? undefined : blob?.text;
      if (blob) contents.set(path, { text: text ?? undefined, isBinary: text === null });
    }
  });
  return contents;
}
