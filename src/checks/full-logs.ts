import { jsonLine } from "../base/controls";
import type { Pull } from "../pull/pull";
import type { CheckWithSource } from "./list";
import { readClean } from "./log/read";
import { headingOf, type JobLog, logPath, notALog, readLogs, whyNoLog, withoutLog } from "./logs";

/** Nothing is printed until there is this much, so that a failure seldom leaves half a document. */
const HELD_CHARACTERS = 4_000_000;

type Sink = (json: string) => void;

/** Prints what `readLogs` gives for whole logs, as JSON, while it arrives. Memory does not grow with the logs. */
export async function printFullLogs(pull: Pull, checks: readonly CheckWithSource[]): Promise<void> {
  const { system } = pull.github;
  let held = "[";
  let limit = HELD_CHARACTERS;
  const write: Sink = (json) => {
    held += json;
    if (held.length < limit) return;
    system.writeOut(held);
    [held, limit] = ["", 0];
  };
  for (const [at, source] of checks.entries()) {
    if (at > 0) write(",");
    const [missing] =
      source.job === undefined ? await readLogs(pull, [source], true) : await printLog(pull, source, write);
    if (missing) write(jsonLine(missing).trimEnd());
  }
  system.writeOut(`${held}]\n`);
}

/** Returns the job, unprinted, if it has no log. */
async function printLog(pull: Pull, source: CheckWithSource, write: Sink): Promise<JobLog[]> {
  let printed = 0;
  const print = async (chunks: AsyncIterable<Uint8Array>): Promise<string | undefined> => {
    // A broken download starts again from its first byte.
    let read = 0;
    for await (const piece of readClean(chunks)) {
      if (printed === 0) {
        const reason = notALog(piece, false);
        if (reason) return reason;
        write(jsonLine({ ...headingOf(source), log: "" }).slice(0, -'"}\n'.length));
      }
      write(jsonLine(piece.slice(Math.max(0, printed - read))).slice(1, -'"\n'.length));
      read += piece.length;
      printed = Math.max(printed, read);
    }
    return notALog("", printed === 0);
  };
  const reason = await pull.github.download(logPath(pull, source), print).catch((error) => {
    if (printed > 0) throw error;
    return whyNoLog(error);
  });
  if (reason) return [withoutLog(source, reason)];
  write('"}');
  return [];
}
