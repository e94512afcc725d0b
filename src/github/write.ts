import { hasCode, PrrError } from "../base/errors";
import type { GitHub } from "./client";
import { type GraphqlError, RetryableError, refusalOf, retryableOf } from "./failure";
import { postGraphql } from "./graphql";
import type { Pace } from "./pace";
import { aliasOf, batch, type Mutation, partOf, requestOf, rootField } from "./selection";

// GitHub's times are whole seconds, and so is our reading of its clock.
const CLOCK_SLACK_MS = 3000;
// The pauses before each look for a write whose answer was lost. After a time-out at GitHub's end, it may still be running.
const LOOKS_MS = [0, 500];
const PATIENT_LOOKS_MS = [0, 500, 1000, 2000];

/** Whether a time on GitHub's clock falls after the write was first sent. */
export type SinceSent = (time: string) => boolean;

export interface Write<R, V, T> {
  mutation: Mutation<R, V>;
  /** Turns an answer without errors into the result. It may throw a `PrrError`. */
  result(data: R, input: V): T;
  /**
   * Looks for writes whose answer was lost, giving undefined for those that did not land.
   * `harmless` is for writes that may be repeated, such as resolving.
   */
  readBack: "harmless" | ((inputs: V[], sinceSent: SinceSent) => Promise<(T | undefined)[]>);
  /** How many comments one input creates. */
  creates?(input: V): number;
}

export interface Batching {
  size: number;
  pace?: Pace;
  /** Called with the number of inputs that are settled. */
  onProgress?(settled: number): void;
}

interface Job<V, T> {
  input: V;
  outcome?: T | PrrError;
  /** An earlier try may yet turn out to have landed. */
  doubted?: boolean;
}

/** Sends one write, exactly once. */
export async function writeOne<R, V, T>(github: GitHub, write: Write<R, V, T>, input: V, pace?: Pace): Promise<T> {
  const [outcome] = await writeAll(github, write, [input], { size: 1, pace });
  if (outcome instanceof PrrError) throw outcome;
  return outcome as T;
}

/**
 * Sends each input exactly once, many to a request, and gives a result or an error for each. A refusal of one
 * input spares the others; a failure of the line or the token is given to all that are left.
 */
export async function writeAll<R, V, T>(
  github: GitHub,
  write: Write<R, V, T>,
  inputs: readonly V[],
  batching: Batching,
): Promise<(T | PrrError)[]> {
  const jobs = inputs.map((input): Job<V, T> => ({ input }));
  const open = (): Job<V, T>[] => jobs.filter((job) => job.outcome === undefined);
  const started = github.system.now();
  const sinceSent: SinceSent = (time) => Date.parse(time) >= started + github.transport.clockOffsetMs - CLOCK_SLACK_MS;
  let { size } = batching;
  let budget = github.retryBudget();
  try {
    while (open().length > 0) {
      const due = open().slice(0, size);
      const failure = await send(github, write, due, batching.pace);
      if (failure?.kind === "heavy") size = Math.ceil(size / 2);
      // After a refusal to slow down, even a read must wait.
      if (failure?.kind === "throttled") await budget.waitOrThrow(failure);
      await confirm(github, write, due, sinceSent, failure?.kind === "heavy" ? PATIENT_LOOKS_MS : LOOKS_MS);
      if (due.some((job) => job.outcome !== undefined)) budget = github.retryBudget();
      if (failure && failure.kind !== "throttled" && due.some((job) => job.outcome === undefined))
        await budget.waitOrThrow(failure);
      batching.onProgress?.(jobs.length - open().length);
    }
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    for (const job of open()) job.outcome = error;
  }
  return jobs.map((job) => job.outcome as T | PrrError);
}

/** One request. Settles the jobs that it can, and returns what kept it from settling the rest. */
async function send<R, V, T>(
  github: GitHub,
  write: Write<R, V, T>,
  jobs: Job<V, T>[],
  pace?: Pace,
): Promise<RetryableError | undefined> {
  const { mutation } = write;
  const field = rootField(mutation);
  const parts = jobs.map((job) => partOf(mutation, job.input));
  const [only] = parts.length === 1 ? parts : [];
  const created = jobs.reduce((sum, job) => sum + (write.creates?.(job.input) ?? 0), 0);
  await pace?.before(created);
  let failure: RetryableError | undefined;
  try {
    const { data, errors, headers } = await postGraphql(
      github.transport,
      requestOf("mutation", mutation.name, only ?? batch(parts)),
    );
    for (const [index, job] of jobs.entries()) {
      const key = only ? field : aliasOf(index);
      const own = errors.filter((error) => (error.path ? error.path[0] === key : !data[key]));
      const trouble = own.map((error) => retryableOf(error, headers, github.system.now())).find(Boolean);
      if (data[key] && own.length === 0) job.outcome = resultOf(write, { [field]: data[key] } as R, job.input);
      else if (!trouble && isRefusal(own)) job.outcome = refusalOf(own, headers);
      else {
        job.doubted = true;
        if (failure?.kind !== "throttled") failure = trouble ?? halfAnswered(own);
      }
    }
  } catch (error) {
    if (hasCode(error, "cancelled")) throw error.with({}, "The write may have landed: look before you send it again.");
    if (!(error instanceof RetryableError)) throw error;
    failure = error;
    if (error.kind === "lost" || error.kind === "heavy") for (const job of jobs) job.doubted = true;
  } finally {
    pace?.after(created);
  }
  const limit = jobs
    .map((job) => job.outcome)
    .find((outcome) => hasCode(outcome, "rate_limited", "secondary_rate_limit"));
  if (limit) throw limit;
  return failure;
}

/** An error below the mutation's own field arose after the write, while the answer was being put together. */
function isRefusal(errors: readonly GraphqlError[]): boolean {
  return errors.length > 0 && errors.every((error) => (error.path?.length ?? 0) <= 1);
}

function halfAnswered(errors: readonly GraphqlError[]): RetryableError {
  const message = `GitHub answered only in part. ${errors[0]?.message ?? ""}`.trim();
  return new RetryableError("lost", new PrrError("server_error", message, "Run it again."));
}

function resultOf<R, V, T>(write: Write<R, V, T>, data: R, input: V): T | PrrError {
  try {
    return write.result(data, input);
  } catch (error) {
    if (error instanceof PrrError) return error;
    throw error;
  }
}

async function confirm<R, V, T>(
  github: GitHub,
  { readBack }: Write<R, V, T>,
  jobs: Job<V, T>[],
  sinceSent: SinceSent,
  pauses: readonly number[],
): Promise<void> {
  if (readBack === "harmless") return;
  for (const pause of pauses) {
    // A resend that was refused may have been refused because the first one landed late.
    const doubted = jobs.filter((job) => job.doubted && (job.outcome === undefined || job.outcome instanceof PrrError));
    if (doubted.length === 0) return;
    try {
      await github.system.sleep(pause);
      const found = await readBack(
        doubted.map((job) => job.input),
        sinceSent,
      );
      for (const [index, job] of doubted.entries()) job.outcome = found[index] ?? job.outcome;
    } catch (error) {
      if (!(error instanceof PrrError) || error.code === "cancelled") throw error;
      const message = `A write got no answer, and whether it landed could not be read: ${error.message}`;
      throw new PrrError(
        "write_unconfirmed",
        message,
        "It was not sent twice. Look at the pull request before you send it again.",
      );
    }
  }
}
