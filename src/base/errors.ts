import type { ErrorCode } from "./error-codes";

export const Exit = { ok: 0, failed: 1, cancelled: 2, gate: 3, auth: 4, waiting: 8 } as const;

/** A failure that the user can act on. `details` become further keys of the JSON error. */
export class PrrError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly hint?: string,
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }

  get exit(): number {
    if (this.code === "cancelled") return Exit.cancelled;
    return this.code === "not_logged_in" || this.code === "bad_credentials" ? Exit.auth : Exit.failed;
  }

  with(details: Readonly<Record<string, unknown>>, hint = this.hint): PrrError {
    return new PrrError(this.code, this.message, hint, { ...this.details, ...details });
  }

  toJSON(): ErrorReport {
    return { code: this.code, message: this.message, hint: this.hint, ...this.details };
  }
}

export interface ErrorReport {
  code: string;
  message: string;
  hint?: string;
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is PrrError {
  return error instanceof PrrError && codes.includes(error.code);
}

export function cancelled(): PrrError {
  return new PrrError("cancelled", "Cancelled.");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Rejects on Ctrl-C even when `work` cannot be stopped. */
export function untilCancelled<T>(signal: AbortSignal, work: Promise<T>): Promise<T> {
  if (signal.aborted) return Promise.reject(cancelled());
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(cancelled());
    signal.addEventListener("abort", stop, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}
