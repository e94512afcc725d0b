import type { Pull } from "../pull/pull";

const BACKOFF = 1.5;
const LONGEST_INTERVAL_MS = 30_000;
// Together at most 300 in an hour.
const POINTS_AT_ONCE = 60;
const MS_A_POINT = 3_600_000 / 240;

export interface Patience {
  timeoutMs: number;
  /** The first pause. */
  intervalMs: number;
}

/** Spaces the looks of one wait: ever further apart, and within a budget of rate-limit points. */
export class Looks {
  private readonly start: number;
  private pause: number;
  private spent = 0;

  constructor(
    private readonly pull: Pull,
    private readonly patience: Patience,
  ) {
    this.start = pull.github.system.now();
    this.pause = patience.intervalMs;
  }

  /** Sleeps until the next look, after one that cost `points`. False when the time has run out. */
  async next(awaited: string, points: number, soonestChangeMs = Number.POSITIVE_INFINITY): Promise<boolean> {
    const { system, reporter } = this.pull.github;
    const { timeoutMs, intervalMs } = this.patience;
    const waited = system.now() - this.start;
    if (waited >= timeoutMs) return false;
    this.spent += points;
    // It must afford the next look, and the one that is always made when the time runs out.
    const affordableIn = (this.spent + 2 * points - POINTS_AT_ONCE) * MS_A_POINT - waited;
    reporter.progress(`s. ${awaited}`, Math.round(waited / 1000), Math.round(timeoutMs / 1000));
    await system.sleep(Math.min(Math.max(Math.min(this.pause, soonestChangeMs), affordableIn), timeoutMs - waited));
    this.pause = Math.min(this.pause * BACKOFF, Math.max(intervalMs, LONGEST_INTERVAL_MS));
    return true;
  }
}
