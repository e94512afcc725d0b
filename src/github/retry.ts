import type { Reporter, System } from "../base/system";
import { Setback } from "./failure";

const PAUSES_MS = [100, 200, 400, 800, 1600];
const MAX_TIMEOUTS = 3;
const MAX_THROTTLES = 3;
const MAX_THROTTLED_MS = 180_000;

/** The patience of one request: how often, and how long, it waits before giving up. */
export class Patience {
  private failures = 0;
  private timeouts = 0;
  private throttles = 0;
  private throttledMs = 0;

  constructor(
    private readonly system: System,
    private readonly reporter: Reporter,
  ) {}

  /** Waits as long as the setback calls for, or throws its error when the tries have run out. */
  async bear(setback: Setback): Promise<void> {
    if (setback.kind === "throttled") {
      const waitMs = setback.waitMs ?? 60_000 * 2 ** this.throttles;
      this.throttledMs += waitMs;
      if (++this.throttles > MAX_THROTTLES || this.throttledMs > MAX_THROTTLED_MS) throw setback.error;
      if (waitMs > 2000)
        this.reporter.warn("waiting", `GitHub asked to slow down; waiting ${Math.ceil(waitMs / 1000)} s.`);
      return this.system.sleep(waitMs);
    }
    const pause = PAUSES_MS[this.failures++];
    if (pause === undefined || (setback.error.code === "timeout" && ++this.timeouts >= MAX_TIMEOUTS))
      throw setback.error;
    return this.system.sleep(pause);
  }

  /** Repeats a read until it succeeds. */
  async retry<T>(read: () => Promise<T>, onHeavy?: () => void): Promise<T> {
    for (;;) {
      try {
        return await read();
      } catch (error) {
        if (!(error instanceof Setback)) throw error;
        if (error.kind === "heavy") onHeavy?.();
        await this.bear(error);
      }
    }
  }
}
