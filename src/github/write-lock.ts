import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf, untilCancelled } from "../base/errors";
import { readIfPresent } from "../base/files";
import { digest } from "../base/text";
import { stateDirectory } from "../config/state";
import type { GitHub } from "./client";

const POLL_MS = 25;
const POLLS_BEFORE_WARNING = 80;
const KEPT_MS = 30 * 86_400_000;

/** What is known of earlier writes about one subject. */
export interface WriteRecord {
  /** When a process last held the lock, by `Date.now`; undefined when none has. Without a record, it may be just now. */
  lastHeld?: number;
  /** Left by the last holder for the next, who may change it. It is never a user's text. */
  note?: string;
}

/** Takes the lock if it is free, and gives the way to release it. The system frees it too when a process dies. */
type TryLock = () => (() => void) | undefined;

/** Runs `work` while no other process of this user writes about `subject`. The record tells it to read GitHub first. */
export async function withWriteLock<T>(
  github: GitHub,
  subject: string,
  work: (record: WriteRecord) => Promise<T>,
): Promise<T> {
  const name = digest(github.transport.host, subject).slice(0, 32);
  const directory = stateDirectory(github.system, "writes");
  const base = directory && join(directory.path, name);
  // Sandboxes may each have a temporary directory of their own, or none, but they share the network.
  const bySocket = !directory?.lasting && github.system.platform === "linux";
  const { release, waited } = await acquire(github, [bySocket && socketLock(name), base && fileLock(`${base}.lock`)]);
  const record = base ? readRecord(base) : {};
  if (waited || !directory?.lasting) record.lastHeld = Date.now();
  // Kept now too, in case this process is killed after its write.
  if (base && !keep(base, record)) record.lastHeld = Date.now();
  try {
    return await work(record);
  } finally {
    if (base) keep(base, record);
    if (directory && name.startsWith("0")) prune(directory.path);
    release();
  }
}

/** Takes the first of `ways` that works here. */
async function acquire(
  { system, reporter }: GitHub,
  ways: readonly (TryLock | false | undefined | "")[],
): Promise<{ release(): void; waited: boolean }> {
  let cause = "no folder can be written";
  for (const tryLock of ways) {
    try {
      for (let polls = 0; tryLock; polls++) {
        const release = tryLock();
        if (release) return { release, waited: polls > 0 };
        if (polls === POLLS_BEFORE_WARNING)
          reporter.warn("waiting", "Another gh prr is writing there; waiting for it.");
        await untilCancelled(system.signal, Bun.sleep(POLL_MS));
      }
    } catch (error) {
      if (system.signal.aborted) throw error;
      cause = messageOf(error);
    }
  }
  reporter.warn("notice", `Cannot take a lock, so a copy of this command that runs now could post too: ${cause}`);
  return { release: () => undefined, waited: true };
}

/** SQLite serves as a portable file lock. Nothing is stored in it. */
function fileLock(path: string): TryLock {
  return () => {
    const { Database } = require("bun:sqlite") as typeof import("bun:sqlite");
    const database = new Database(path);
    try {
      database.run("PRAGMA journal_mode = OFF");
      database.run("BEGIN IMMEDIATE");
      return () => database.close();
    } catch (error) {
      database.close();
      if ((error as { code?: string }).code === "SQLITE_BUSY") return undefined;
      throw error;
    }
  };
}

/** A name in Linux's abstract namespace, which needs no file. Nothing is ever read from it. */
function socketLock(name: string): TryLock {
  return () => {
    try {
      const listener = Bun.listen({
        unix: `\0gh-prr-${name}`,
        socket: { open: (socket) => void socket.terminate(), data: () => undefined },
      });
      return () => listener.stop(true);
    } catch (error) {
      if ((error as { code?: string }).code === "EADDRINUSE") return undefined;
      throw error;
    }
  };
}

/** The file holds the time, and then any note. One that cannot be read counts as a write just now. */
function readRecord(base: string): WriteRecord {
  try {
    const text = readIfPresent(`${base}.time`);
    if (text === undefined) return {};
    const [, time, note] = /^(\d+)(?: (.+))?/.exec(text) ?? [];
    return { lastHeld: Number(time ?? Date.now()), note };
  } catch {
    return { lastHeld: Date.now() };
  }
}

function keep(base: string, { note }: WriteRecord): boolean {
  try {
    writeFileSync(`${base}.time`, [Date.now(), note].filter(Boolean).join(" "));
    return true;
  } catch {
    return false;
  }
}

/** One lock in sixteen removes the old files. */
function prune(directory: string): void {
  try {
    for (const name of readdirSync(directory).filter((each) => each.endsWith(".time"))) {
      const stamp = join(directory, name);
      if (Date.now() - statSync(stamp).mtimeMs < KEPT_MS) continue;
      for (const path of [stamp.replace(/time$/, "lock"), stamp]) rmSync(path, { force: true });
    }
  } catch {
    // The write itself is done, and must not be reported as failed.
  }
}
