import { accessSync, constants, lstatSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { System } from "../base/system";
import { temporaryDirectory, userDirectory } from "./directories";

/** A cache may be deleted at any time; state may not. */
type Keeping = "state" | "cache";

export interface StateDirectory {
  path: string;
  /** False in the temporary directory, where what was kept may be gone. */
  lasting: boolean;
}

/** A folder that can be written: among the user's own, or else a private one in the temporary directory. */
export function stateDirectory(system: System, name: string, kind: Keeping = "state"): StateDirectory | undefined {
  const lasting = writable(() => userDirectory(system, kind), name);
  const path = lasting ?? writable(() => privateTemporary(system), name);
  return path === undefined ? undefined : { path, lasting: lasting !== undefined };
}

/** Where files of that kind may have been kept. It makes no folder. */
export function stateDirectories(system: System, name: string): string[] {
  return below([() => userDirectory(system, "state"), () => privateTemporary(system, false)], name);
}

/** Where to look in a cache: the user's own, even if it is read-only, and then the one that stands in for it. */
export function cacheDirectories(system: System, name: string): string[] {
  const inUse = stateDirectory(system, name, "cache");
  return [...below([() => userDirectory(system, "cache")], name), ...(inUse && !inUse.lasting ? [inUse.path] : [])];
}

function below(parents: (() => string)[], name: string): string[] {
  return parents.flatMap((parent) => {
    try {
      return join(parent(), name);
    } catch {
      return [];
    }
  });
}

/** How to give it a folder, where `stateDirectory` finds none. */
export function writableHint(kind: Keeping): string {
  return `Set XDG_${kind.toUpperCase()}_HOME or TMPDIR to a directory that you can write to.`;
}

export function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function writable(parent: () => string, name: string): string | undefined {
  try {
    const path = join(parent(), name);
    mkdirSync(path, { recursive: true, mode: 0o700 });
    return isWritable(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** Anybody can make a folder of this name first, so it counts only if it is the user's alone. */
function privateTemporary(system: System, create = true): string {
  const { uid } = system;
  const path = join(temporaryDirectory(system), `gh-prr-${uid ?? "state"}`);
  if (create) mkdirSync(path, { recursive: true, mode: 0o700 });
  const stats = lstatSync(path);
  if (stats.isDirectory() && (uid === undefined || (stats.uid === uid && (stats.mode & 0o077) === 0))) return path;
  throw new Error(`${path} is not private.`);
}
