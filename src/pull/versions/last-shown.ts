import { join } from "node:path";
import { readIfPresent, writeAtomically } from "../../base/files";
import { minBy } from "../../base/lists";
import { digest } from "../../base/text";
import { cacheDirectories, stateDirectory } from "../../config/state";
import type { Pull } from "../pull";

// A review that names no commit was most likely written from the diff that was last shown on this machine.
// The record is only a safeguard, so a failure to write or read it fails no command.

const VALID_MS = 86_400_000;
const FOLDER = "shown";

function nameOf({ github, label }: Pull): string {
  return digest(github.transport.host, label.toLowerCase()).slice(0, 32);
}

export function rememberShown(pull: Pull, head: string): void {
  const { system } = pull.github;
  try {
    const directory = stateDirectory(system, FOLDER, "cache");
    if (directory) writeAtomically(join(directory.path, nameOf(pull)), `${head} ${system.now()}\n`);
  } catch {
    // See above.
  }
}

/** A sandbox keeps its record in another folder, so the latest of them counts. */
export function lastShown(pull: Pull): string | undefined {
  const { system } = pull.github;
  const records = cacheDirectories(system, FOLDER).flatMap((directory) => {
    try {
      const [, commit, time] = /^([0-9a-f]+) (\d+)$/m.exec(readIfPresent(join(directory, nameOf(pull))) ?? "") ?? [];
      const age = system.now() - Number(time);
      return age < VALID_MS ? { commit, age } : [];
    } catch {
      return [];
    }
  });
  return minBy(records, ({ age }) => age)?.commit;
}
