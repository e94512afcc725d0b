import type { GitHub } from "./client";
import { type Write, writeOne } from "./write";
import { withWriteLock } from "./write-lock";

export interface Repeating<T> {
  /** The user means it a second time. */
  again?: boolean;
  /** By default, whatever stands from an earlier run makes this one a rerun. */
  isRerun?(earlier: T, note: string | undefined): boolean;
  /** What the next run should know of this one's result. */
  noteOn?(result: T): string;
}

/**
 * For a write that no read comes before. When this machine may have sent the very same, it first looks whether that
 * one still stands. So a first run is one request, and a rerun gives the first run's result.
 */
export function writeUnlessRepeated<R, V, T>(
  github: GitHub,
  write: Write<R, V, T>,
  input: V,
  { again, isRerun = () => true, noteOn }: Repeating<T> = {},
): Promise<T> {
  return withWriteLock(github, JSON.stringify([write.mutation.name, input]), async (record) => {
    const { readBack } = write;
    const looks = (again || record.lastHeld !== undefined) && readBack !== "harmless";
    const [earlier] = looks ? await readBack([input]) : [];
    if (earlier && !again && isRerun(earlier, record.note)) {
      github.reporter.warn("already_posted", "You have posted this already. To post it once more, pass --again.");
      return earlier;
    }
    const result = await writeOne(github, earlier ? onlyNew(write, earlier) : write, input);
    record.note = noteOn?.(result);
    return result;
  });
}

/** If the answer is lost, an earlier copy must not pass for this one. */
function onlyNew<R, V, T>(write: Write<R, V, T>, earlier: T): Write<R, V, T> {
  const { readBack } = write;
  if (readBack === "harmless") return write;
  return {
    ...write,
    readBack: async (inputs, sinceSent) =>
      (await readBack(inputs, sinceSent)).map((found) => (Bun.deepEquals(found, earlier) ? undefined : found)),
  };
}
