import type { Reporter, System } from "../base/system";
import { RetryableError } from "./failure";

const PAUSES_MS = [100, 200, 400, 800, 1600];
const MAX_TIMEOUTS = 3;
const MAX_THROTTLES = 3;
const MAX_THROTTLED_MS = 180_000;

/** For one request: how often, and how long, it waits before giving up. */
export class RetryBudget {
  private failures = 0;
  private timeouts = 0;
  private throttles = 0;
  private throttledMs = 0;

  constructor(
    private readonly system: System,
    private readonly reporter: Reporter,
  ) {}

  /** Waits as long as the failure calls for, or throws its error when the tries have run out. */
  async waitOrThrow(failure: RetryableError): Promise<void> {
    if (failure.kind === "throttled") {
      const waitMs = failure.waitMs ?? 60_000 * 2 ** this.throttles;
      this.throttledMs += waitMs;
      if (++this.throttles > MAX_THROTTLES || this.throttledMs > MAX_THROTTLED_MS) throw failure.error;
      if (waitMs > 2000)
        this.reporter.warn("waiting", `GitHub asked to slow down; waiting ${Math.ceil(waitMs / 1000)} s.`);
      return this.system.sleep(waitMs);
    }
    const pause = PAUSES_MS[this.failures++];
    if (pause === undefined || (failure.error.code === "timeout" && ++this.timeouts >= MAX_TIMEOUTS))
      throw failure.error;
    return this.system.sleep(pause);
  }

  /** Repeats a read until it succeeds. */
  async retry<T>(read: () => Promise<T>, onHeavy?: () => void): Promise<T> {
    for (;;) {
      try {
        return await read();
      } catch (error) {
        if (!(error instanceof RetryableError)) throw error;
        if (error.kind === "heavy") onHeavy?.();
        await this.waitOrThrow(error);
      }
    }
  }
}
