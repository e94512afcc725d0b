import { mapPooled, unique } from "../../base/lists";
import { type Carried, carryLines, linesAt, linesOf, type VersionText, wholeFile } from "../../diff/carry";
import type { LineSpan } from "../../diff/place";
import type { CommitLines, Origin } from "./origin";

const READS_AT_ONCE = 4;

/** Gives the text of those files at that commit, where it can. */
export type ReadTextsAt = (commit: string, paths: string[]) => Promise<Map<string, string>>;

/** An origin's code in another version of its file. */
export interface CarriedOrigin extends Carried {
  /** The old version that it was carried from, and its lines there. */
  from: LineSpan & { snapshot: VersionText };
}

/** The files that some origins were written on, at their commits. */
export class OldVersions {
  private readonly snapshots = new Map<string, VersionText>();

  static async read(origins: readonly Origin[], readTexts: ReadTextsAt): Promise<OldVersions> {
    const versions = new OldVersions();
    await versions.load(origins, ({ written }) => written, readTexts);
    const lacking = origins.filter((origin) => !versions.asWritten(origin));
    await versions.load(lacking, ({ guessed }) => guessed, readTexts);
    return versions;
  }

  /** A commit at which the origin's file could be read. */
  knownCommit({ path, written, guessed }: Origin): string | undefined {
    return [written, guessed].find((lines) => this.at(path, lines))?.commit;
  }

  /** Where the origin's code is among `now`. Undefined when nothing is known of it there. */
  locate(origin: Origin, now: readonly string[]): CarriedOrigin | undefined {
    const written = this.asWritten(origin);
    if (written) return this.carry(written, now);
    const { path, hunk, guessed } = origin;
    const byHunk = hunk && this.carry(hunk, now);
    if (byHunk?.fit === "exact") return byHunk;
    const later = this.at(path, guessed);
    const byEnd = hunk && !byHunk ? this.carry({ ...hunk, startLine: hunk.line }, now) : undefined;
    const guess = later && this.carry(later, now);
    if (byHunk && (!guess || guess.line === byHunk.line)) return byHunk;
    const best = guess ?? byEnd;
    return best && { ...best, plausible: undefined, fit: best.fit === "gone" ? "gone" : "approximate" };
  }

  /** The hunk shows what the reviewer saw. A commit that disagrees with it has the code at some other line. */
  private asWritten({ path, written, hunk }: Origin): CarriedOrigin["from"] | undefined {
    const found = this.at(path, written);
    const last = found && linesAt(found.snapshot, found)?.at(-1);
    return last !== undefined && (!hunk || last === hunk.snapshot.lines.at(-1)) ? found : undefined;
  }

  private at(path: string, lines: CommitLines | undefined): CarriedOrigin["from"] | undefined {
    const snapshot = lines && this.snapshots.get(`${lines.commit}:${path}`);
    return snapshot && { snapshot, startLine: lines.startLine, line: lines.line };
  }

  private carry(from: CarriedOrigin["from"], now: readonly string[]): CarriedOrigin | undefined {
    const carried = carryLines(from.snapshot, from, now);
    return carried && { ...carried, from };
  }

  private async load(
    origins: readonly Origin[],
    linesIn: (origin: Origin) => CommitLines | undefined,
    readTexts: ReadTextsAt,
  ): Promise<void> {
    const wanted = origins.filter((origin) => linesIn(origin) && !this.at(origin.path, linesIn(origin)));
    const reads = [...Map.groupBy(wanted, (origin) => linesIn(origin)?.commit ?? "")];
    await mapPooled(reads, READS_AT_ONCE, async ([commit, some]) => {
      const texts = await readTexts(commit, unique(some.map(({ path }) => path)));
      for (const [path, text] of texts) this.snapshots.set(`${commit}:${path}`, wholeFile(linesOf(text)));
    });
  }
}
