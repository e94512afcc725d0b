import { basename, join } from "node:path";
import { readIfPresent, writeAtomically } from "../../base/files";
import { loadFs } from "../../base/fs";
import { orUndefined } from "../../base/optional";
import type { System } from "../../base/system";
import { digest } from "../../base/text";
import { saveUnsent } from "../../cli/unsent";
import { userDirectory } from "../../config/directories";
import type { Place } from "../../diff/place";

/** A comment on a file or its lines, as they are at `commit`. */
export interface CodeSubject {
  kind: "code";
  place: Place;
  commit: string;
  /** For lines outside the diff: what goes before the text, in a comment on the file. */
  quote?: string;
  /** For a suggestion: what the box opened with. */
  initial?: string;
}

/** What a text is written for. It is stored, so later versions must read it. */
export type Subject = CodeSubject | { kind: "reply" | "edit"; id: string } | { kind: "conversation" | "review" };

/** Where a text belongs. */
export interface Destination {
  /** The pull request's URL. */
  pull: string;
  subject: Subject;
  /** Such as `Reply to maintainer at src/a.ts:5`. */
  title: string;
}

export interface UnsentText extends Destination {
  text: string;
  /** Absent when no file could be written. */
  path?: string;
}

export function keyOf({ pull, subject }: Destination): string {
  return JSON.stringify([pull, subject]);
}

/**
 * What has been typed and not posted. Each text is written to its file at every key, so even a kill cannot lose it.
 * That file holds only the text, for an editor or `--body-file`. A record in another folder says where it belongs.
 */
export class UnsentTexts {
  private readonly byKey = new Map<string, UnsentText>();

  constructor(private readonly system: System) {}

  get all(): UnsentText[] {
    return [...this.byKey.values()];
  }

  get(destination: Destination): UnsentText | undefined {
    return this.byKey.get(keyOf(destination));
  }

  /** Takes up what earlier runs left for a pull request. A text whose file has gone was sent or thrown away. */
  load(pull: string): void {
    const folder = this.recordsOf(pull);
    for (const name of orUndefined(() => loadFs().readdirSync(folder).sort()) ?? [])
      orUndefined(() => {
        const { subject, title, path } = JSON.parse(readIfPresent(join(folder, name)) ?? "");
        const text = readIfPresent(path);
        if (text === undefined) loadFs().rmSync(join(folder, name));
        else if (isSubject(subject) && text.trim() && !this.get({ pull, subject, title }))
          this.byKey.set(keyOf({ pull, subject, title }), { pull, subject, title: String(title), text, path });
      });
  }

  keep({ pull, subject, title }: Destination, text: string): UnsentText {
    const destination = { pull, subject, title };
    // Without a file, the text is printed on leaving.
    const kept = { ...destination, text, path: orUndefined(() => this.save(destination, text)) };
    this.byKey.set(keyOf(destination), kept);
    return kept;
  }

  forget(destination: Destination): void {
    const path = this.get(destination)?.path;
    this.byKey.delete(keyOf(destination));
    // A leftover file must not make a posted comment look failed.
    for (const file of path ? [path, this.recordOf(destination.pull, path)] : [])
      orUndefined(() => loadFs().rmSync(file, { force: true }));
  }

  private save(destination: Destination, text: string): string {
    const known = this.get(destination)?.path;
    if (known) writeAtomically(known, text, 0o600);
    const path = known ?? saveUnsent(this.system, text, "md");
    const record = JSON.stringify({ ...destination, path });
    if (!known) orUndefined(() => writeAtomically(this.recordOf(destination.pull, path), record, 0o600));
    return path;
  }

  private recordsOf(pull: string): string {
    return join(userDirectory(this.system, "state"), "unsent-places", digest(pull).slice(0, 16));
  }

  private recordOf(pull: string, path: string): string {
    return join(this.recordsOf(pull), `${basename(path)}.json`);
  }
}

function isSubject(subject: Subject): boolean {
  if (subject.kind === "code") return typeof subject.place.path === "string" && typeof subject.commit === "string";
  return ["reply", "edit", "conversation", "review"].includes(subject.kind);
}
