import { PrrError } from "../base/errors";
import type { Reporter, System } from "../base/system";

const GAP_MS = 1000;
// GitHub asks for a pause between "a large number" of writes. A few need none.
const WRITES_WITHOUT_GAP = 5;
const MINUTE_MS = 60_000;
const HOUR_MS = 3_600_000;
// GitHub's published limits on creating content. It does not say how a batch counts, so each comment counts as one.
const PER_MINUTE = 80;
const PER_HOUR = 500;

/** Keeps a run of writes inside GitHub's secondary limits: a second apart after the first few, and so many new comments a minute. */
export class Pace {
  private writes = 0;
  private lastWrite = Number.NEGATIVE_INFINITY;
  private readonly creations: number[] = [];
  /** For Enterprise servers, which have no such limits by default. */
  private readonly off: boolean;

  constructor(
    private readonly system: System,
    private readonly reporter: Reporter,
  ) {
    this.off = system.env.GH_PRR_PACE === "off";
  }

  /** Waits until a request that creates `count` comments may be sent. */
  async before(count: number): Promise<void> {
    if (this.off) return;
    const { system, creations } = this;
    const freeAt = (limit: number, window: number): number =>
      count === 0 ? 0 : (creations[creations.length + count - limit - 1] ?? Number.NEGATIVE_INFINITY) + window + GAP_MS;
    const hourFreeAt = freeAt(PER_HOUR, HOUR_MS);
    if (hourFreeAt > system.now()) {
      const reset_at = new Date(hourFreeAt).toISOString();
      const message = `GitHub allows ${PER_HOUR} new comments an hour, and ${creations.length} have been sent.`;
      throw new PrrError("secondary_rate_limit", message, `Run the same command after ${reset_at} to send the rest.`, {
        reset_at,
      });
    }
    const gapEnd = this.writes < WRITES_WITHOUT_GAP ? 0 : this.lastWrite + GAP_MS;
    const waitMs = Math.max(gapEnd, freeAt(PER_MINUTE, MINUTE_MS)) - system.now();
    if (waitMs > 2 * GAP_MS) {
      this.reporter.warn(
        "waiting",
        `${creations.length} sent. GitHub allows ${PER_MINUTE} new comments a minute; waiting ${Math.ceil(waitMs / 1000)} s.`,
      );
    }
    if (waitMs > 0) await system.sleep(waitMs);
  }

  after(count: number): void {
    this.writes++;
    this.lastWrite = this.system.now();
    for (let made = 0; made < count; made++) this.creations.push(this.lastWrite);
  }
}
