import { pathFilter } from "../../base/glob";
import { ifAny, ifTrue } from "../../base/optional";
import { shortSha } from "../../base/text";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { type FileDiff, type FileStatus, formatRow } from "../../diff/model";
import { type Blocks, code, diffRows, heading, line, place, toned } from "../../output/blocks";
import { loadDiff } from "../../review/changes/patches";
import { loadSinceReview } from "../../review/changes/since-review";

interface ShownFile {
  path: string;
  status: FileStatus;
  previous_path?: string;
  /** It is binary, only renamed, or too large for GitHub to give. */
  no_patch?: true;
  hunks: { header: string; lines: string[] }[];
  /** With --since-review: changes that you reviewed and that are gone now. They have no line to comment on. */
  undone?: string[];
}

interface ShownDiff {
  files: ShownFile[];
  /** With --since-review: the commit that you reviewed. */
  since?: string;
  /** Files past GitHub's limit of 3,000. */
  files_omitted?: number;
}

export default class DiffView extends PullCommand<ShownDiff> {
  static override usage = this.Usage({
    description: "Show the diff with the line numbers that GitHub accepts",
    details:
      "Rows read `12: +added`, `9: -removed` and `13: context`. Every number shown can take a comment; removed rows are on the LEFT side.",
    examples: [
      ["The whole diff", "$0 diff view 42"],
      [
        "What the author changed since you reviewed, also after a rebase",
        "$0 diff view 42 --since-review --path 'src/**'",
      ],
    ],
  });

  globs = flag.list("--path", "GLOB", "Only matching files");
  sinceReview = flag.switch("--since-review", "Only what changed since your last review");

  protected async run({ git, remarks }: Context): Promise<Result<ShownDiff>> {
    const pull = await this.target().pull();
    const narrowed = this.sinceReview ? await loadSinceReview(pull, git) : undefined;
    const diff = narrowed?.diff ?? (await loadDiff(pull, git));
    const wanted = pathFilter(this.globs);
    const files: (FileDiff & { undone?: string[] })[] = (narrowed ?? diff).files.filter(
      (file) =>
        wanted(file.path) ||
        wanted(file.previousPath ?? file.path) ||
        this.globs?.some((path) => diff.find(path)?.path === file.path),
    );
    const withheld = files.filter((file) => file.withheld).map((file) => file.path);
    if (withheld.length > 0) {
      remarks.warn(
        "incomplete",
        `GitHub withholds the patch of ${withheld.join(", ")}. Run this in a checkout that has the commits to see it.`,
      );
    }
    const data: ShownDiff = {
      files: files.map(({ path, status, previousPath, hunks, undone }) => ({
        path,
        status,
        previous_path: previousPath,
        no_patch: ifTrue(hunks.length === 0 && !undone?.length),
        hunks: hunks.map(({ header, rows }) => ({ header, lines: rows.map(formatRow) })),
        undone: ifAny(undone),
      })),
      since: narrowed?.since,
      files_omitted: diff.unlisted || undefined,
    };
    return { data, view: () => diffView(data), error: diff.incomplete() };
  }
}

function diffView({ files, since }: ShownDiff): Blocks {
  return [
    files.length === 0 && line(since ? `Nothing has changed since your review of ${shortSha(since)}.` : "No files."),
    ...files.flatMap((file) => [
      heading(
        1,
        place(file.path),
        toned(
          "dim",
          `${file.status}${file.previous_path ? ` from ${file.previous_path}` : ""}${file.no_patch ? ", no patch" : ""}`,
        ),
      ),
      diffRows(file.hunks.flatMap((hunk) => [hunk.header, ...hunk.lines])),
      file.undone && line(toned("dim", "No longer in the pull request:")),
      code(file.undone),
    ]),
  ];
}
