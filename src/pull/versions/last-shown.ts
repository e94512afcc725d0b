import { join } from "node:path";
import { readIfPresent, writeAtomically } from "../../base/files";
import { digest } from "../../base/text";
import { userDirectory } from "../../config/directories";
import type { Pull } from "../pull";

// A review that names no commit was most likely written from the diff that was last shown on this machine.
// The record is only a safeguard, so a failure to write or read it fails no command.

const VALID_MS = 86_400_000;

function pathOf({ github, label }: Pull): string {
  const name = digest(github.transport.host, label.toLowerCase()).slice(0, 32);
  return join(userDirectory(github.system, "cache"), "shown", name);
}

export function rememberShown(pull: Pull, head: string): void {
  try {
    writeAtomically(pathOf(pull), `${head} ${pull.github.system.now()}\n`);
  } catch {
    // See above.
  }
}

export function lastShown(pull: Pull): string | undefined {
  try {
    const [, commit, time] = /^([0-9a-f]+) (\d+)$/m.exec(readIfPresent(pathOf(pull)) ?? "") ?? [];
    return pull.github.system.now() - Number(time) < VALID_MS ? commit : undefined;
  } catch {
    return undefined;
  }
}
