import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf, untilCancelled } from "../base/errors";
import { readIfPresent } from "../base/files";
import { digest } from "../base/text";
import { userDirectory } from "../config/directories";
import type { GitHub } from "./client";

const POLL_MS = 25;
const POLLS_BEFORE_WARNING = 80;
const KEPT_MS = 30 * 86_400_000;

interface Lock {
  /** When another process last held it, by `Date.now`. Undefined when none has. */
  lastHeld?: number;
  release(): void;
}

/**
 * Runs `work` while no other process of this user writes about `subject`. It is told when one last did, so that it
 * can read GitHub again first.
 */
export async function withWriteLock<T>(
  github: GitHub,
  subject: string,
  work: (lastHeld: number | undefined) => Promise<T>,
): Promise<T> {
  const lock = await acquire(github, digest(github.transport.host, subject).slice(0, 32));
  try {
    return await work(lock.lastHeld);
  } finally {
    lock.release();
  }
}

/** SQLite serves as a portable file lock, which the system frees when a process dies. Nothing is stored in it. */
async function acquire({ system, reporter }: GitHub, name: string): Promise<Lock> {
  const { Database } = await import("bun:sqlite");
  const directory = join(userDirectory(system, "state"), "writes");
  const stamp = join(directory, `${name}.time`);
  let database: InstanceType<typeof Database> | undefined;
  try {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    database = new Database(join(directory, `${name}.lock`));
    let polls = 0;
    for (; !tryToLock(database); polls++) {
      if (polls === POLLS_BEFORE_WARNING) reporter.warn("waiting", "Another gh prr is writing there; waiting for it.");
      await untilCancelled(system.signal, Bun.sleep(POLL_MS));
    }
    const lastHeld = polls > 0 ? Date.now() : Number(readIfPresent(stamp)) || undefined;
    // Stamped now too, in case this process is killed after its write.
    writeFileSync(stamp, String(Date.now()));
    return { lastHeld, release: () => release(database, stamp, name.startsWith("0") ? directory : undefined) };
  } catch (error) {
    database?.close();
    if (system.signal.aborted) throw error;
    const message = `Cannot keep a lock in ${directory}, so a second copy of this command could post too: ${messageOf(error)}`;
    reporter.warn("notice", message);
    return { release: () => undefined };
  }
}

function tryToLock(database: { run(sql: string): unknown }): boolean {
  try {
    database.run("PRAGMA journal_mode = OFF");
    database.run("BEGIN IMMEDIATE");
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === "SQLITE_BUSY") return false;
    throw error;
  }
}

/** Frees the lock. With `directory`, which one lock in sixteen passes, it also removes the old files there. */
function release(database: { close(): void } | undefined, stamp: string, directory: string | undefined): void {
  try {
    writeFileSync(stamp, String(Date.now()));
    if (directory) prune(directory);
  } catch {
    // The write itself is done, and must not be reported as failed.
  } finally {
    database?.close();
  }
}

function prune(directory: string): void {
  for (const name of readdirSync(directory).filter((each) => each.endsWith(".time"))) {
    const stamp = join(directory, name);
    if (Date.now() - statSync(stamp).mtimeMs < KEPT_MS) continue;
    for (const path of [stamp.replace(/time$/, "lock"), stamp]) rmSync(path, { force: true });
  }
}
