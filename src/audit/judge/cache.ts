import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../base/errors";
import { readIfPresent, writeAtomically } from "../../base/files";
import { minBy } from "../../base/lists";
import { orUndefined } from "../../base/optional";
import type { Reporter, System } from "../../base/system";
import { digest } from "../../base/text";
import { cacheDirectories, stateDirectory, writableHint } from "../../config/state";
import { modelOf } from "../plan/task";
import type { JudgeReply } from "./answer";
import { readNeeds } from "./need";
import type { Turn } from "./question";
import { type Claim, readClaims } from "./verdict";

// The cache only saves money, so no fault in it may stop an audit.

const FOLDER = "verdicts";
const VERSION = 1;
const MAX_UNUSED_MS = 30 * 24 * 60 * 60 * 1000;
const MAX_ENTRIES = 10_000;
const MAX_BYTES = 50 * 1024 * 1024;

interface CacheEntry extends JudgeReply {
  version: number;
  /** The segment's line numbers when it was judged. */
  lines: number[];
}

/**
 * The agent's replies, one for each call. A later round's prompt holds the code that was asked for, so its reply is
 * found again only while that code is the same. Where a segment stands in its file makes no difference.
 */
export class VerdictCache {
  private readonly directory?: string;
  private readonly readFrom: string[];
  private unwritable = false;

  constructor(
    private readonly system: System,
    private readonly reporter: Reporter,
    private readonly agent: string,
  ) {
    this.directory = stateDirectory(system, FOLDER, "cache")?.path;
    this.readFrom = cacheDirectories(system, FOLDER);
  }

  /** An entry that is damaged, or from a later version, is only a miss. */
  get(turn: Turn): JudgeReply | undefined {
    for (const directory of this.readFrom) {
      const path = join(directory, this.fileOf(turn));
      const reply = orUndefined(() => replyIn(JSON.parse(readIfPresent(path) ?? "{}"), turn));
      if (!reply) continue;
      const now = new Date(this.system.now());
      orUndefined(() => utimesSync(path, now, now));
      return reply;
    }
    return undefined;
  }

  set(turn: Turn, reply: JudgeReply): void {
    if (this.unwritable) return;
    const entry: CacheEntry = { version: VERSION, lines: turn.lines, ...reply };
    try {
      if (!this.directory) throw new Error(writableHint("cache"));
      writeAtomically(join(this.directory, this.fileOf(turn)), JSON.stringify(entry), 0o600);
    } catch (error) {
      this.unwritable = true;
      this.reporter.warn("notice", `Verdicts are not being cached. ${messageOf(error)}`);
    }
  }

  /** Removes what has long been unused, and then the least recently used until the rest is within bounds. */
  prune(): void {
    const { directory } = this;
    if (!directory) return;
    const names = orUndefined(() => readdirSync(directory, { recursive: true, encoding: "utf8" })) ?? [];
    const files = names.flatMap((name) => {
      const path = join(directory, name);
      const stats = /\.(json|tmp)$/.test(name) ? orUndefined(() => statSync(path)) : undefined;
      return stats ? { path, used: stats.mtimeMs, size: stats.size } : [];
    });
    let bytes = 0;
    for (const [rank, { path, used, size }] of files.sort((a, b) => b.used - a.used).entries()) {
      bytes += size;
      if (rank >= MAX_ENTRIES || bytes > MAX_BYTES || this.system.now() - used > MAX_UNUSED_MS)
        orUndefined(() => rmSync(path));
    }
  }

  private fileOf({ task, essence }: Turn): string {
    const key = digest(this.agent, modelOf(task) ?? "", essence);
    return join(key.slice(0, 2), `${key.slice(2, 40)}.json`);
  }
}

function replyIn(entry: CacheEntry, { lines }: Turn): JudgeReply | undefined {
  const answer = readClaims(entry.findings);
  if (entry.version !== VERSION || "error" in answer) return undefined;
  const moved = entry.lines.join() !== lines.join();
  if (!entry.need) return { findings: moved ? shifted(answer.findings, entry.lines, lines) : answer.findings };
  // A request names lines by their old numbers.
  const request = readNeeds(entry.need);
  return moved || "error" in request ? undefined : { ...answer, ...request };
}

function shifted(claims: readonly Claim[], then: readonly number[], now: readonly number[]): Claim[] {
  const shift = (line: number | undefined): number | undefined => {
    if (line === undefined) return undefined;
    const nearest = minBy(then, (each) => Math.abs(each - line)) ?? line;
    return line + (now[then.indexOf(nearest)] ?? nearest) - nearest;
  };
  return claims.map((claim) => ({ ...claim, line: shift(claim.line), start_line: shift(claim.start_line) }));
}
