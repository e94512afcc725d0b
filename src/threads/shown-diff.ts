import { basename } from "node:path";
import { ifAny, ifTrue } from "../base/optional";
import { LinguistAttributes } from "../diff/machine-made";
import { countLines, type FileDiff, type FileStatus, formatRow } from "../diff/model";
import type { Git } from "../git/git";
import { GitAttributes, HeadHistory, OwnReviewCommits, Threads } from "../github/generated/selections";
import { ofType } from "../github/selection";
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
  /** It is a lock file, or `.gitattributes` calls it generated. */
  generated?: true;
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
  generated?: true;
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

export interface ChosenFile extends FileDiff {
  undone?: string[];
  generated?: true;
  /** It is generated and was not asked for by name, so one line stands for its rows. */
  folded?: true;
}

export interface ChosenDiff {
  diff: PullDiff;
  files: ChosenFile[];
  since?: string;
  threads: Conversation[];
}

const PARTS = [OwnReviewCommits, HeadHistory, Threads, GitAttributes] as const;

/** Reads the chosen part of the diff, and remembers which commit was shown. */
export async function chooseDiff(pull: Pull, git: Git, choice: DiffChoice): Promise<ChosenDiff> {
  const { globs, sinceReview, since, threads } = choice;
  const parts = PARTS.filter((_, index) => [sinceReview, since, threads, true][index]);
  const read = await readWithDiff(pull, git, parts, WITH_CODE, {
    ownWords: !threads,
    // A token may be allowed to read pull requests but not files.
    tolerate: ({ path }) => path?.includes("gitattributes") === true,
  });
  const { diff } = read;
  const data: PullData<typeof PARTS> & { headRefOid: string } = read.data;
  const earlier = sinceReview ? lastReviewed(pull, data) : since && (await fullCommit(git, commitsOf(data), since));
  const narrowed = earlier ? await diffSince(pull, git, diff, earlier) : undefined;
  const wanted = globs ? givenPathMatcher(globs, await pathOrigin(git, pull.name)) : (): boolean => true;
  const named = new Set(globs?.map((path) => diff.find(path)?.path));
  // `*.lock` names a file, and `src/**` or a folder only holds it.
  const naming = globs?.filter((glob) => !/(?:^|\/)\**$/.test(glob)).map((glob) => new Bun.Glob(basename(glob))) ?? [];
  const isNamed = ({ path }: FileDiff): boolean => named.has(path) || naming.some((glob) => glob.match(basename(path)));
  const attributes = new LinguistAttributes(ofType(data.attributesHome.gitattributes)?.text ?? undefined);
  const files = (narrowed ?? diff).files
    .filter(({ path, previousPath }) => wanted(path) || wanted(previousPath ?? path) || named.has(path))
    .map((file): ChosenFile => {
      // A file that was renamed to look generated is still somebody's code.
      const isGenerated = [file.path, file.previousPath ?? file.path].every((path) => attributes.isGenerated(path));
      return isGenerated ? { ...file, generated: true, folded: ifTrue(!isNamed(file)) } : file;
    });
  // A look at a part of the diff, or at its counts, does not undo having read an earlier one.
  const whole = !choice.stat && files.length === (narrowed ?? diff).files.length;
  if (whole || (lastShown(pull) ?? diff.head) === diff.head) rememberShown(pull, diff.head);
  return { diff, files, since: narrowed?.since, threads: conversations(threadsOf(data)) };
}

export function withHunks(chosen: ChosenDiff): ShownDiff {
  const threads = Map.groupBy(chosen.threads, ({ path }) => chosen.diff.find(path)?.path ?? path);
  return shown(chosen, ({ path, status, previousPath, hunks, undone, generated }) => ({
    path,
    status,
    previous_path: previousPath,
    no_patch: ifTrue(hunks.length === 0 && !undone?.length),
    generated,
    hunks: hunks.map(({ header, rows }) => ({ header, lines: rows.map(formatRow) })),
    undone: ifAny(undone),
    threads: threads.get(path),
  }));
}

export function withCounts(chosen: ChosenDiff): ShownDiff<CountedFile> {
  return shown(chosen, (file) => {
    const { path, status, previousPath, generated } = file;
    return { path, status, ...countLines(file), previous_path: previousPath, generated };
  });
}

function shown<File>({ diff, files, since }: ChosenDiff, show: (file: ChosenFile) => File): ShownDiff<File> {
  return { files: files.map(show), since, files_omitted: diff.unlisted || undefined, head: diff.head };
}
