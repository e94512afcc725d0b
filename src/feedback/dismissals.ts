// What the user has dismissed, kept on this machine in one file a pull request. It is a stored format: each line is
// `TIME ID DIGEST`, where the digest is that of the post's text, or `-` for an undoing. The latest line for an id counts.

import { join } from "node:path";
import { messageOf, PrrError } from "../base/errors";
import { readIfPresent } from "../base/files";
import { loadFs } from "../base/fs";
import { digest, toLf } from "../base/text";
import { stateDirectories, stateDirectory } from "../config/state";
import type { GitHub } from "../github/client";
import type { Entry } from "./entry";

const FOLDER = "dismissed";
const UNDONE = "-";

function fileName({ transport }: GitHub, pullId: string): string {
  return digest(transport.host, pullId).slice(0, 32);
}

function textDigest({ post }: Entry): string {
  return digest(toLf(post.body)).slice(0, 16);
}

/** If the record cannot be read, nothing is dismissed: the posts are simply listed again. */
export function readDismissals(github: GitHub, pullId: string): (entry: Entry) => boolean {
  const lines = stateDirectories(github.system, FOLDER).flatMap((directory) => {
    try {
      return [...(readIfPresent(join(directory, fileName(github, pullId))) ?? "").matchAll(/^(\d+) (\S+) (\S+)$/gm)];
    } catch {
      return [];
    }
  });
  const latest = new Map(lines.sort((a, b) => Number(a[1]) - Number(b[1])).map(([, , id, text]) => [id, text]));
  return (entry) => latest.has(entry.id) && latest.get(entry.id) === textDigest(entry);
}

/** Appends, so that two commands at once lose nothing. */
export function recordDismissals(github: GitHub, pullId: string, entries: readonly Entry[], undo = false): void {
  if (entries.length === 0) return;
  const lines = entries.map((entry) => `${Date.now()} ${entry.id} ${undo ? UNDONE : textDigest(entry)}\n`);
  try {
    const directory = stateDirectory(github.system, FOLDER);
    if (!directory) throw new Error("neither your state folder nor the temporary one can be written");
    loadFs().appendFileSync(join(directory.path, fileName(github, pullId)), lines.join(""), { mode: 0o600 });
  } catch (error) {
    const hint = "Set XDG_STATE_HOME or TMPDIR to a folder that you can write.";
    throw new PrrError("file_unwritable", `What is dismissed cannot be remembered: ${messageOf(error)}.`, hint);
  }
}

/** What dismissing a named entry takes off the list: a whole post stands for its parts, and a finding for its copies too. */
export function dismissedWith(
  named: readonly Entry[],
  { entries, duplicates }: { entries: readonly Entry[]; duplicates: ReadonlyMap<Entry, Entry[]> },
): Entry[] {
  const parts = entries.filter((entry) => named.includes(entry) || (entry.whole && named.includes(entry.whole)));
  return [...new Set(parts.flatMap((entry) => duplicates.get(entry) ?? entry))].filter(({ thread }) => !thread);
}

export function hasThread(given: string): PrrError {
  const hint = "Answer it with `gh prr comments reply`, or close it with `gh prr threads resolve`.";
  return new PrrError("usage", `${given} is a thread, which stays open on GitHub, so it cannot be dismissed.`, hint);
}
