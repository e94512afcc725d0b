import { existsSync } from "node:fs";
import { join } from "node:path";
import { PrrError } from "../../base/errors";
import { mapPooled } from "../../base/lists";
import { plural } from "../../base/text";
import type { FileDiff, FileStatus } from "../../diff/model";
import { parseHunks, parseUnifiedDiff } from "../../diff/parse";
import { commonDirectory, fileFinder, type PathOrigin, pathNotInDiff } from "../../diff/paths";
import type { Git } from "../../git/git";
import { PullChanges, PullHead } from "../../github/generated/selections";
import type { ResultOf } from "../../github/selection";
import type { Pull } from "../../target/pull";

const PAGE = 100;
const MAX_LISTED_FILES = 3000;
const PAGES_AT_ONCE = 6;

export interface RestFile {
  filename: string;
  status: FileStatus;
  previous_filename?: string;
  patch?: string;
  changes?: number;
  sha?: string | null;
  contents_url?: string;
}

export type Changes = ResultOf<typeof PullChanges> & { number: number };

/** A pull request's own patches, all of one head commit. */
export class PullDiff {
  readonly find: (path: string) => FileDiff | undefined;

  constructor(
    readonly head: string,
    readonly base: string,
    readonly files: FileDiff[],
    /** Files past GitHub's limit that could not be had from the checkout either. */
    readonly unlisted: number,
    private readonly origin: PathOrigin,
  ) {
    this.find = fileFinder(files, origin);
  }

  /** The same diff, reading paths as a linter's report means them. */
  forReport(paths: readonly string[]): PullDiff {
    return new PullDiff(this.head, this.base, this.files, this.unlisted, {
      ...this.origin,
      reportedUnder: commonDirectory(paths),
    });
  }

  withFiles(head: string, files: FileDiff[]): PullDiff {
    return new PullDiff(head, this.base, files, 0, this.origin);
  }

  require(path: string): FileDiff {
    const file = this.find(path);
    if (file) return file;
    throw this.incomplete() ?? pathNotInDiff(path, this.files);
  }

  incomplete(): PrrError | undefined {
    if (this.unlisted === 0) return undefined;
    const message = `GitHub lists at most 3,000 files, and left out ${plural(this.unlisted, "file")} of this pull request.`;
    return new PrrError("diff_incomplete", message, "Run this in a checkout that has its commits (`gh pr checkout`).");
  }
}

/** Loads the patches. `known` saves a request when the caller has just read `PullChanges`. */
export async function loadDiff(pull: Pull, git: Git, known?: Changes): Promise<PullDiff> {
  const root = git.root();
  const changes = known ?? (await pull.read([PullChanges], {}));
  const listed = await listFiles(pull, changes);
  // The files come from a second request, so a push in between would pair them with the wrong commit.
  const proven =
    listed.length <= PAGE && listed.some((file) => file.contents_url?.endsWith(`ref=${changes.headRefOid}`));
  if (!proven && (await pull.read([PullHead], {})).headRefOid !== changes.headRefOid) {
    throw new PrrError("head_moved", "The pull request was pushed to while its diff was being read.", "Run it again.");
  }
  let files = listed.map(fromRest);
  let unlisted = listed.length >= MAX_LISTED_FILES ? Math.max(0, changes.changedFiles - listed.length) : 0;
  const local =
    unlisted > 0 || files.some((file) => file.withheld)
      ? await localDiff(git, changes.baseRefOid, changes.headRefOid)
      : undefined;
  if (local) {
    const byPath = new Map(local.filter((file) => file.hunks.length > 0).map((file) => [file.path, file]));
    const paths = new Set(files.flatMap((file) => [file.path, file.previousPath]));
    files = files.map((file) => (file.withheld ? (byPath.get(file.path) ?? file) : file));
    if (unlisted > 0) files.push(...local.filter((file) => !paths.has(file.path)));
    unlisted = 0;
  }
  const top = await root;
  return new PullDiff(changes.headRefOid, changes.baseRefOid, files, unlisted, {
    root: top,
    exists: (path) => top !== undefined && !path.startsWith("..") && existsSync(join(top, path)),
    cwd: git.system.cwd,
    repository: pull.name,
  });
}

/** The diff from the merge base of two commits, when this checkout has both. */
export async function localDiff(git: Git, base: string, head: string): Promise<FileDiff[] | undefined> {
  const mergeBase = await git.mergeBase(base, head);
  return mergeBase ? parseUnifiedDiff(await git.diff([mergeBase, head, "--"])) : undefined;
}

export function fromRest(file: RestFile): FileDiff {
  const common = {
    path: file.filename,
    status: file.status,
    previousPath: file.previous_filename,
    blob: file.sha ?? undefined,
  };
  try {
    if (file.patch) return { ...common, hunks: parseHunks(file.patch) };
  } catch {
    // A patch that does not add up was cut short; its numbers cannot be relied on.
    return { ...common, hunks: [], withheld: true };
  }
  return { ...common, hunks: [], withheld: file.changes !== 0 };
}

async function listFiles(pull: Pull, { number, changedFiles }: Changes): Promise<RestFile[]> {
  const get = (page: number): Promise<{ data: RestFile[]; hasNextPage: boolean }> =>
    pull.github.rest(`${pull.restPath}/pulls/${number}/files?per_page=${PAGE}&page=${page}`);
  const expected = Math.max(1, Math.ceil(Math.min(changedFiles, MAX_LISTED_FILES) / PAGE));
  const pages = await mapPooled(Array.from({ length: expected }), PAGES_AT_ONCE, (_, index) => get(index + 1));
  while (pages.at(-1)?.hasNextPage && pages.at(-1)?.data.length) pages.push(await get(pages.length + 1));
  return pages.flatMap((page) => page.data);
}
