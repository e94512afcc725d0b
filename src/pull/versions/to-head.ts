import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { type Carried, linesOf, type VersionText, wholeFile } from "../../diff/carry";
import type { FileDiff, Side } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import { carryToShown, excerptAround, shownSide } from "../../diff/sides";
import type { Git } from "../../git/git";
import { readWorkingBytes, readWorkingFile } from "../../git/working-file";
import { diffAt } from "../changes/earlier-diff";
import type { PullDiff } from "../changes/patches";
import type { Pull } from "../pull";
import { fileTextsIfAllowed } from "./file-text";
import type { Version } from "./version";

export interface Sources {
  pull: Pull;
  git: Git;
  diff: PullDiff;
}

export interface Needs {
  /** The changed files that lines will be asked of. */
  files: readonly FileDiff[];
  /** Those whose whole text is wanted even when they are as at the head. */
  whole?: readonly FileDiff[];
  /** The version's diff is wanted too: for quotations and removed lines. */
  oldDiff?: boolean;
  /** What the caller knows of that diff, for when it cannot be had. */
  fallback?: readonly FileDiff[];
}

/** Carries lines of one version of the changed files to the pull request's head. */
export class LinesToHead {
  private readonly oldTexts = new Map<FileDiff, string>();
  private readonly headTexts = new Map<FileDiff, string>();
  private readonly oldDiffs = new Map<FileDiff, FileDiff>();
  private differing = new Set<FileDiff>();

  private readonly oldVersion = perObject((file: FileDiff) => {
    const text = this.text(file);
    return text === undefined ? undefined : wholeFile(linesOf(text));
  });

  /** The whole file at the head, if it was read. */
  readonly atHead = perObject((file: FileDiff) => {
    const text = this.headTexts.get(file);
    return text === undefined ? undefined : linesOf(text);
  });

  private constructor(readonly version: Version) {}

  /** Asks GitHub nothing when the version is the head and no whole text is wanted. */
  static async load(sources: Sources, version: Version, needs: Needs): Promise<LinesToHead> {
    const { diff } = sources;
    const loaded = new LinesToHead(version);
    const differs = (file: FileDiff): boolean =>
      "commit" in version ? version.commit !== diff.head : differsFromHead(version.workingTree, file);
    const differing = needs.files.filter(differs);
    loaded.differing = new Set(differing);
    await Promise.all([
      readInto(loaded.headTexts, sources, diff.head, unique([...differing, ...(needs.whole ?? [])])),
      loaded.readOld(sources, differing, needs),
    ]);
    return loaded;
  }

  /** Whether the file may differ between the version and the head. */
  differs(file: FileDiff): boolean {
    return this.differing.has(file);
  }

  /** The whole file in the version, if it was read. */
  text(file: FileDiff): string | undefined {
    return (this.differs(file) ? this.oldTexts : this.headTexts).get(file);
  }

  /** The file's diff as it was in the version. */
  oldDiff(file: FileDiff): FileDiff | undefined {
    return this.differs(file) ? this.oldDiffs.get(file) : file;
  }

  lineText(file: FileDiff, side: Side, line: number): string | undefined {
    const old = this.oldDiff(file);
    const whole = side === "RIGHT" ? this.oldVersion(file)?.lines : undefined;
    return whole ? whole[line - 1] : old && shownSide(old, side).lines.get(line);
  }

  /** Undefined when the version's lines could not be read. */
  carry(file: FileDiff, side: Side, span: LineSpan): Carried | undefined {
    if (!this.differs(file)) return { fit: "exact", startLine: span.startLine, line: span.line };
    const old = this.oldDiff(file);
    const whole = side === "RIGHT" ? this.oldVersion(file) : undefined;
    const from = whole ?? (old && excerptAround(shownSide(old, side), span));
    return from && this.carryExcerpt(file, side, from, span);
  }

  /** For lines whose version is known only by the excerpt that came with them. */
  carryExcerpt(file: FileDiff, side: Side, excerpt: VersionText, span: LineSpan): Carried | undefined {
    return carryToShown(excerpt, span, file, side, side === "RIGHT" ? this.atHead(file) : undefined);
  }

  private readWorkingTree(root: string, files: readonly FileDiff[]): void {
    for (const file of files) {
      const working = readWorkingFile(root, file.path);
      if (!("refused" in working)) this.oldTexts.set(file, working.text);
    }
  }

  private async readOld(sources: Sources, files: readonly FileDiff[], needs: Needs): Promise<void> {
    const { version } = this;
    if (files.length === 0) return;
    if ("workingTree" in version) return this.readWorkingTree(version.workingTree, files);
    await readInto(this.oldTexts, sources, version.commit, files);
    if (!needs.oldDiff && files.every((file) => this.oldTexts.has(file))) return;
    const earlier = await diffAt(sources.pull, sources.git, sources.diff.base, version.commit);
    const byPath = new Map([...(needs.fallback ?? []), ...(earlier ?? [])].map((file) => [file.path, file]));
    for (const file of files) {
      const old = byPath.get(file.path) ?? byPath.get(file.previousPath ?? "");
      if (old) this.oldDiffs.set(file, old);
    }
  }
}

/** A renamed file may still have had its old name at that commit. */
async function readInto(
  texts: Map<FileDiff, string>,
  { pull, git, diff }: Sources,
  commit: string,
  files: readonly FileDiff[],
): Promise<void> {
  const names = ({ path, previousPath }: FileDiff): string[] =>
    previousPath && commit !== diff.head ? [path, previousPath] : [path];
  const read = await fileTextsIfAllowed(pull, git, commit, files.flatMap(names));
  for (const file of files) {
    const text = names(file).flatMap((name) => read.get(name) ?? [])[0];
    if (text !== undefined) texts.set(file, text);
  }
}

/** A file that is not there is taken to be as at the head. */
export function differsFromHead(root: string, { path, blob }: FileDiff): boolean {
  const file = readWorkingBytes(root, path);
  if ("refused" in file) return false;
  const hasher = new Bun.CryptoHasher("sha1").update(`blob ${file.bytes.length}\0`).update(file.bytes);
  return hasher.digest("hex") !== blob;
}
