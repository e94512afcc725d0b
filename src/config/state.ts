import { accessSync, constants, lstatSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { System } from "../base/system";
import { userDirectory } from "./directories";

export interface StateDirectory {
  path: string;
  /** False in the temporary directory, where what was kept may be gone. */
  lasting: boolean;
}

/** A folder that can be written: among the user's state, or else a private one in the temporary directory. */
export function stateDirectory(system: System, name: string): StateDirectory | undefined {
  const lasting = writable(() => userDirectory(system, "state"), name);
  const path = lasting ?? writable(() => privateTemporary(system), name);
  return path === undefined ? undefined : { path, lasting: lasting !== undefined };
}

/** Where files of that kind may have been kept. It makes no folder. */
export function stateDirectories(system: System, name: string): string[] {
  return [() => userDirectory(system, "state"), () => privateTemporary(system, false)].flatMap((parent) => {
    try {
      return join(parent(), name);
    } catch {
      return [];
    }
  });
}

function writable(parent: () => string, name: string): string | undefined {
  try {
    const path = join(parent(), name);
    mkdirSync(path, { recursive: true, mode: 0o700 });
    accessSync(path, constants.W_OK);
    return path;
  } catch {
    return undefined;
  }
}

/** Anybody can make a folder of this name first, so it counts only if it is the user's alone. */
function privateTemporary({ env, uid }: System, create = true): string {
  const path = join(env.TMPDIR || env.TEMP || env.TMP || "/tmp", `gh-prr-${uid ?? "state"}`);
  if (create) mkdirSync(path, { recursive: true, mode: 0o700 });
  const stats = lstatSync(path);
  if (stats.isDirectory() && (uid === undefined || (stats.uid === uid && (stats.mode & 0o077) === 0))) return path;
  throw new Error(`${path} is not private.`);
}
