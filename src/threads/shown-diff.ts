import { ifAny, ifTrue } from "../base/optional";
import { countLines, type FileDiff, type FileStatus, formatRow } from "../diff/model";
import type { Git } from "../git/git";
import { HeadHistory, OwnReviewCommits, Threads } from "../github/generated/selections";
import { type PullDiff, readWithDiff } from "../pull/changes/patches";
import { diffSince, lastReviewed } from "../pull/changes/since-review";
import { fullCommit } from "../pull/names/commit";
import { givenPathMatcher, pathOrigin } from "../pull/names/paths";
import type { Pull, PullData } from "../pull/pull";
import { threadsOf, WITH_CODE } from "../pull/thread";
import { lastShown, rememberShown } from "../pull/versions/last-shown";
import { commitsOf } from "../pull/versions/version";
import { type Conversation, conversations } from "./conversations";

export interface ShownFile {
  path: string;
  status: FileStatus;
  previous_path?: string;
  /** It is binary, only renamed, or too large for GitHub to give. */
  no_patch?: true;
  hunks: { header: string; lines: string[] }[];
  /** With --since-review: changes that you reviewed and that are gone now. They have no line to comment on. */
  undone?: string[];
  /** With --threads. */
  threads?: Conversation[];
}

export interface CountedFile {
  path: string;
  status: FileStatus;
  additions: number;
  deletions: number;
  previous_path?: string;
}

export interface ShownDiff<File = ShownFile> {
  files: File[];
  /** With --since or --since-review: the earlier commit. */
  since?: string;
  /** Files past GitHub's limit of 3,000. */
  files_omitted?: number;
  /** The commit shown, for a review's `commit`. */
  head: string;
}

export interface DiffChoice {
  globs?: string[];
  sinceReview?: boolean;
  since?: string;
  threads?: boolean;
  /** Only the counts will be shown. */
  stat?: boolean;
}

export interface ChosenDiff {
  diff: PullDiff;
  files: (FileDiff & { undone?: string[] })[];
  since?: string;
  threads: Conversation[];
}

const OPTIONAL = [OwnReviewCommits, HeadHistory, Threads] as const;

/** Reads the chosen part of the diff, and remembers which commit was shown. */
export async function chooseDiff(pull: Pull, git: Git, choice: DiffChoice): Promise<ChosenDiff> {
  const { globs, sinceReview, since, threads } = choice;
  const parts = OPTIONAL.filter((_, index) => [sinceReview, since, threads][index]);
  const read = await readWithDiff(pull, git, parts, WITH_CODE, { ownWords: !threads });
  const { diff } = read;
  const data: PullData<typeof OPTIONAL> & { headRefOid: string } = read.data;
  const earlier = sinceReview ? lastReviewed(pull, data) : since && (await fullCommit(git, commitsOf(data), since));
  const narrowed = earlier ? await diffSince(pull, git, diff, earlier) : undefined;
  const wanted = globs ? givenPathMatcher(globs, await pathOrigin(git, pull.name)) : (): boolean => true;
  const named = new Set(globs?.map((path) => diff.find(path)?.path));
  const files = (narrowed ?? diff).files.filter(
    ({ path, previousPath }) => wanted(path) || wanted(previousPath ?? path) || named.has(path),
  );
  // A look at a part of the diff, or at its counts, does not undo having read an earlier one.
  const whole = !choice.stat && files.length === (narrowed ?? diff).files.length;
  if (whole || (lastShown(pull) ?? diff.head) === diff.head) rememberShown(pull, diff.head);
  return { diff, files, since: narrowed?.since, threads: conversations(threadsOf(data)) };
}

export function withHunks(chosen: ChosenDiff): ShownDiff {
  const threads = Map.groupBy(chosen.threads, ({ path }) => chosen.diff.find(path)?.path ?? path);
  return shown(chosen, ({ path, status, previousPath, hunks, undone }) => ({
    path,
    status,
    previous_path: previousPath,
    no_patch: ifTrue(hunks.length === 0 && !undone?.length),
    hunks: hunks.map(({ header, rows }) => ({ header, lines: rows.map(formatRow) })),
    undone: ifAny(undone),
    threads: threads.get(path),
  }));
}

export function withCounts(chosen: ChosenDiff): ShownDiff<CountedFile> {
  return shown(chosen, (file) => {
    const { path, status, previousPath } = file;
    return { path, status, ...countLines(file), previous_path: previousPath };
  });
}

function shown<File>(
  { diff, files, since }: ChosenDiff,
  show: (file: ChosenDiff["files"][number]) => File,
): ShownDiff<File> {
  return { files: files.map(show), since, files_omitted: diff.unlisted || undefined, head: diff.head };
}
