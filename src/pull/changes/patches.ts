import { hasCode, PrrError } from "../../base/errors";
import { perText } from "../../base/memo";
import { plural } from "../../base/text";
import type { FileDiff } from "../../diff/model";
import { parseUnifiedDiff } from "../../diff/parse";
import { commonDirectory, fileFinder, type PathOrigin, pathNotInDiff } from "../../diff/paths";
import type { Git } from "../../git/git";
import { PullChanges, PullHead } from "../../github/generated/selections";
import type { ResultOf } from "../../github/selection";
import { checkoutOf } from "../lookup/own-checkout";
import { pathOrigin } from "../names/paths";
import type { Pull, PullData, PullPart, PullReadOptions, PullVariables } from "../pull";
import { withPatchesFromContents } from "./missing-patches";
import {
  type FilePage,
  fromRest,
  listFiles,
  MAX_LISTED_FILES,
  mayHideChanges,
  type RestFile,
  readFilePage,
} from "./rest-files";

type Changes = ResultOf<typeof PullChanges>;

/** A pull request's own patches, all of one head commit. */
export class PullDiff {
  readonly find: (path: string) => FileDiff | undefined;
  private readonly notInDiff = perText((path) => pathNotInDiff(path, this.files));

  constructor(
    readonly head: string,
    readonly base: string,
    readonly files: FileDiff[],
    /** Files past GitHub's limit that could not be had from the checkout either. */
    readonly unlisted: number,
    private readonly origin: PathOrigin,
  ) {
    this.find = perText(fileFinder(files, origin));
  }

  /** The same diff, reading paths as a linter's report means them. */
  forReport(paths: readonly string[]): PullDiff {
    return new PullDiff(this.head, this.base, this.files, this.unlisted, {
      ...this.origin,
      reportedUnder: commonDirectory(paths),
    });
  }

  require(path: string): FileDiff {
    const file = this.find(path);
    if (file) return file;
    throw this.incomplete() ?? this.notInDiff(path);
  }

  incomplete(): PrrError | undefined {
    if (this.unlisted === 0) return undefined;
    const message = `GitHub lists at most 3,000 files, and left out ${plural(this.unlisted, "file")} of this pull request.`;
    return new PrrError("diff_incomplete", message, "Run this in a checkout that has its commits (`gh pr checkout`).");
  }
}

export async function loadDiff(pull: Pull, git: Git): Promise<PullDiff> {
  return (await readWithDiff(pull, git, [], {})).diff;
}

/** Reads fragments of the pull request and its patches side by side, which is one round trip when its number is known. */
export async function readWithDiff<const Parts extends readonly PullPart[]>(
  pull: Pull,
  git: Git,
  parts: Parts,
  variables: Parts extends readonly [] ? object : PullVariables<Parts>,
  options?: PullReadOptions,
): Promise<{ data: PullData<Parts> & Changes; diff: PullDiff; checkout: Git }> {
  // Started now, these are ready when the answer comes.
  for (const step of [git.root(), git.config()]) step.catch(() => undefined);
  const early = pull.number === undefined ? undefined : readFilePage(pull);
  // When both fail, GraphQL's error says more.
  early?.catch(() => undefined);
  const all: readonly PullPart[] = [...parts, PullChanges];
  const data = (await pull.read(all, variables, options)) as unknown as PullData<Parts> & Changes;
  const { files, unlisted } = await completed(pull, git, data, await filesOfHead(pull, data, await early));
  const checkout = await checkoutOf(pull, git, [data.headRefOid, data.baseRefOid]);
  const diff = new PullDiff(data.headRefOid, data.baseRefOid, files, unlisted, await pathOrigin(checkout, pull.name));
  return { data, diff, checkout };
}

/** The files come from other requests than the head, so a push in between would pair them with the wrong commit. */
async function filesOfHead(pull: Pull, changes: Changes, first: FilePage | undefined): Promise<RestFile[]> {
  const { files, ofHead } = await listFiles(pull, changes, first);
  if (ofHead || (await pull.read([PullHead], {})).headRefOid === changes.headRefOid) return files;
  throw new PrrError("head_moved", "The pull request was pushed to while its diff was being read.", "Run it again.");
}

/** Fills in what GitHub left out: from the checkout if it has the commits, otherwise as far as can be. */
async function completed(
  pull: Pull,
  git: Git,
  { baseRefOid: base, headRefOid: head, changedFiles }: Changes,
  listed: readonly RestFile[],
): Promise<{ files: FileDiff[]; unlisted: number }> {
  const files = listed.map(fromRest);
  const unlisted = listed.length >= MAX_LISTED_FILES ? Math.max(0, changedFiles - listed.length) : 0;
  const doubtful = new Set(listed.filter(mayHideChanges).map(({ filename }) => filename));
  const lacks = (file: FileDiff): boolean => file.withheld === true || doubtful.has(file.path);
  if (unlisted === 0 && !files.some(lacks)) return { files, unlisted };

  const local = await localDiff(git, base, head);
  const toLookUp = files.filter(({ path }) => doubtful.has(path));
  const others = local ?? (await withPatchesFromContents(pull, git, { base, head }, toLookUp));
  const byPath = new Map(others.map((file) => [file.path, file]));
  const filled = files.map((file) => {
    const other = lacks(file) ? byPath.get(file.path) : undefined;
    const better = other && (other.hunks.length > 0 || !file.withheld);
    return better ? { ...file, hunks: other.hunks, binary: other.binary, withheld: other.withheld } : file;
  });
  if (!local || unlisted === 0) return { files: filled, unlisted };
  const paths = new Set(files.flatMap((file) => [file.path, file.previousPath]));
  return { files: [...filled, ...local.filter((file) => !paths.has(file.path))], unlisted: 0 };
}

/** The diff from the merge base of two commits, when this checkout has both, and their files. */
export async function localDiff(git: Git, base: string, head: string): Promise<FileDiff[] | undefined> {
  const mergeBase = await git.mergeBase(base, head);
  if (!mergeBase) return undefined;
  return git.diff([mergeBase, head, "--"]).then(parseUnifiedDiff, (error) => {
    if (hasCode(error, "git_failed")) return undefined;
    throw error;
  });
}
