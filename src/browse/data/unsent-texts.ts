import { writeAtomically } from "../../base/files";
import { loadFs } from "../../base/fs";
import type { System } from "../../base/system";
import { saveUnsent } from "../../cli/unsent";

export interface UnsentText {
  /** Such as `Reply to maintainer at src/a.ts:5`. */
  title: string;
  text: string;
  /** Absent when no file could be written. */
  path?: string;
}

/** What has been typed and not posted. Each text is written to its file at every key, so even a kill cannot lose it. */
export class UnsentTexts {
  private readonly byKey = new Map<string, UnsentText>();

  constructor(private readonly system: System) {}

  get all(): UnsentText[] {
    return [...this.byKey.values()];
  }

  get(key: string): UnsentText | undefined {
    return this.byKey.get(key);
  }

  keep(key: string, title: string, text: string): UnsentText {
    const kept = { title, text, path: this.save(text, this.get(key)?.path) };
    this.byKey.set(key, kept);
    return kept;
  }

  forget(key: string): void {
    const path = this.get(key)?.path;
    this.byKey.delete(key);
    try {
      if (path) loadFs().rmSync(path, { force: true });
    } catch {
      // A leftover file must not make a posted comment look failed.
    }
  }

  private save(text: string, path: string | undefined): string | undefined {
    try {
      if (path === undefined) return saveUnsent(this.system, text, "md");
      writeAtomically(path, text, 0o600);
      return path;
    } catch {
      // The text is then printed on leaving.
      return undefined;
    }
  }
}
