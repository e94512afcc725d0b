import { compareText } from "../../base/text";
import { type FileDiff, type Row, rowsOf } from "../../diff/model";
import type { RuleSet } from "../rules/load";
import type { Change } from "./change";
import { movedRows } from "./moved";
import { type SkippedFile, Skipper, type SkipReason } from "./skip";
import { wholeFileRows } from "./whole-file";

/** A changed file that rules may look at. */
export interface ChangedFile {
  diff: FileDiff;
  /** In order: the whole file if it could be had, otherwise only the hunks. */
  rows: Row[];
  whole: boolean;
  /** Shared by all the files of a change. */
  moved: ReadonlySet<Row>;
}

export interface SortedFiles {
  files: ChangedFile[];
  skipped: SkippedFile[];
  /** Those of `skipped` that were deleted or renamed. Rules for the whole change still see that they were. */
  gone: ChangedFile[];
  /** More generated code among `files` and `gone`. Only a grouped audit skips it: the others' task ids are stored. */
  generated(): Set<ChangedFile>;
}

/** Sorts the change's files into those to review and those to list as skipped. */
export async function sortFiles(change: Change, { rules, paths }: RuleSet): Promise<SortedFiles> {
  const all = change.files.toSorted((a, b) => compareText(a.path, b.path));
  const attributes = all.length > 0 ? await change.trusted.texts([".gitattributes"]) : undefined;
  const skipper = new Skipper(attributes?.get(".gitattributes"));
  const reasons = new Map(
    all.map((file): [FileDiff, SkipReason | undefined] => {
      if (change.unreadable?.has(file.path)) return [file, "unreadable"];
      return [file, paths.has(file.path) ? "rule" : skipper.reason(file)];
    }),
  );
  const kept = all.filter((file) => !reasons.get(file));
  const wanted = kept.filter(({ path, status }) => status !== "added" && rules.some((rule) => rule.appliesTo(path)));
  const texts = await change.newTexts(wanted.map((file) => file.path));
  const read = kept.flatMap((diff) => {
    const whole = wholeFileRows(diff, texts.get(diff.path));
    const rows = whole ?? rowsOf(diff);
    if (!skipper.declaresGenerated(diff.path, rows)) return { diff, rows, whole: whole !== undefined };
    reasons.set(diff, "generated");
    return [];
  });
  // Code that comes out of a vendored or generated file was never reviewed, so it counts as new.
  const moved = movedRows(all.filter((file) => (reasons.get(file) ?? "deleted") === "deleted"));
  const gone = all.flatMap((file): FileDiff | FileDiff[] => {
    const reason = reasons.get(file);
    if (reason === "deleted") return file;
    if (file.status !== "renamed" || !reason || reason === "rule") return [];
    // Even a move into `vendor/` breaks what used the old name.
    const former = { path: file.previousPath ?? file.path, status: file.status, hunks: [] };
    return skipper.reason(former) === "unchanged" || reason === "unchanged" ? { ...file, hunks: [] } : [];
  });
  const sorted = {
    gone: gone.map((diff) => ({ diff, rows: rowsOf(diff), whole: false, moved })),
    files: read.map((file) => ({ ...file, moved })),
  };
  const isGenerated = (file: ChangedFile): boolean => skipper.opensAsGenerated(file.diff.path, openingOf(file));
  return {
    ...sorted,
    generated: () => new Set([...sorted.files, ...sorted.gone].filter(isGenerated)),
    skipped: [...reasons].flatMap(([{ path }, reason]) => (reason ? { path, reason } : [])),
  };
}

/** The lines that are known from the file's first on; for a deleted file, those that it had. */
function openingOf({ diff, rows }: ChangedFile): string[] {
  const side = diff.status === "removed" ? "left" : "right";
  const own = rows.filter((row) => row[side] !== undefined);
  return own.filter((row, index) => row[side] === index + 1).map((row) => row.text);
}

/** Lists `generated` as skipped. */
export function withSkipped(sorted: SortedFiles, generated: ReadonlySet<ChangedFile>): SortedFiles {
  const paths = new Set([...generated].map(({ diff }) => diff.path));
  const skipped = [
    ...sorted.skipped.filter(({ path }) => !paths.has(path)),
    ...[...paths].map((path): SkippedFile => ({ path, reason: "generated" })),
  ];
  const files = sorted.files.filter((file) => !generated.has(file));
  return { ...sorted, files, skipped: skipped.sort((a, b) => compareText(a.path, b.path)) };
}
