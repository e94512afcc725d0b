import type { GitHub } from "./client";
import { type Write, writeOne } from "./write";
import { withWriteLock } from "./write-lock";

/**
 * For a write that no read comes before. When this machine has sent the very same within `withinMs`, it first looks
 * whether that one still stands. So a first run is one request, and a rerun gives the first run's result.
 */
export function writeUnlessRepeated<R, V, T>(
  github: GitHub,
  write: Write<R, V, T>,
  input: V,
  withinMs = Number.POSITIVE_INFINITY,
): Promise<T> {
  return withWriteLock(github, JSON.stringify([write.mutation.name, input]), async (lastHeld) => {
    const { readBack } = write;
    const repeated = lastHeld !== undefined && Date.now() - lastHeld < withinMs && readBack !== "harmless";
    const [earlier] = repeated ? await readBack([input], () => false) : [];
    return earlier ?? writeOne(github, write, input);
  });
}
