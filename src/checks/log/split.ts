const NEWLINE = 0x0a;

/**
 * Cuts bytes into lines as they arrive. Of a line longer than `limit` bytes it keeps the two ends, so that
 * one enormous line costs no more than any other.
 */
export class LineSplitter {
  /** The pieces of a line whose end has not arrived yet. */
  private open: Buffer[] = [];
  private openBytes = 0;

  constructor(
    private readonly onLine: (raw: string) => void,
    private readonly limit = Number.POSITIVE_INFINITY,
  ) {}

  write(chunk: Uint8Array): void {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    let from = 0;
    for (let to = bytes.indexOf(NEWLINE); to >= 0; to = bytes.indexOf(NEWLINE, from)) {
      // Each line is decoded by itself: a slice of one long string would keep all of that string in memory.
      if (this.openBytes === 0 && to - from <= this.limit) {
        this.onLine(bytes.toString("utf8", from, to));
      } else {
        this.hold(bytes.subarray(from, to));
        this.release();
      }
      from = to + 1;
    }
    if (from < bytes.length) this.hold(bytes.subarray(from));
  }

  end(): void {
    if (this.openBytes > 0) this.release();
  }

  private hold(piece: Buffer): void {
    this.open.push(piece);
    this.openBytes += piece.length;
    if (this.openBytes <= this.limit) return;
    const half = Math.floor(this.limit / 2);
    const ends = piece.length > this.limit ? [piece.subarray(0, half), piece.subarray(-half)] : [piece];
    const whole = Buffer.concat([...this.open.slice(0, -1), ...ends]);
    this.open = [whole.subarray(0, half), Buffer.from("…"), whole.subarray(-half)];
  }

  private release(): void {
    const raw = Buffer.concat(this.open).toString();
    this.open = [];
    this.openBytes = 0;
    this.onLine(raw);
  }
}
