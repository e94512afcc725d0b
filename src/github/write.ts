import { hasCode, PrrError } from "../base/errors";
import type { GitHub } from "./client";
import { deedsOf, refuseForbidden, withSignature } from "./conduct";
import { type GraphqlError, RetryableError, refusalOf, retryableOf } from "./failure";
import { type GraphqlResponse, postGraphql } from "./graphql";
import type { Pace } from "./pace";
import { aliasOf, batch, type Mutation, partOf, requestOf, rootField } from "./selection";

// Each takes up to 0.7 s of GitHub's ten, and 19 have been refused: https://github.com/Skydio/revup/issues/253
const MUTATIONS_A_REQUEST = 10;
// GitHub's times are whole seconds, and so is our reading of its clock.
const CLOCK_SLACK_MS = 3000;
// The pauses before each look for a write whose answer was lost. After a time-out at GitHub's end, it may still be running.
const LOOKS_MS = [0, 500];
const LOOKS_AFTER_TIMEOUT_MS = [0, 500, 1000, 2000];

/** Whether a time on GitHub's clock falls after the write was first sent. */
export type SinceSent = (time: string) => boolean;

export interface Write<R, V, T> {
  mutation: Mutation<R, V>;
  /** Turns an answer without errors into the result. It may throw a `PrrError`. */
  result(data: R, input: V): T;
  /**
   * Looks for writes whose answer was lost, giving undefined for those that did not land. Without `sinceSent`
   * nothing has been sent yet, and it looks for an earlier run's.
   * `harmless` is for writes that may be repeated, such as resolving.
   */
  readBack: "harmless" | ((inputs: V[], sinceSent?: SinceSent) => Promise<(T | undefined)[]>);
  /** How many comments one input creates. */
  creates?(input: V): number;
}

export interface Batching {
  pace?: Pace;
  /** Called with the number of inputs that are settled. */
  onProgress?(settled: number): void;
}

/** One input on its way. `outcome` is set once it is settled. */
export interface Job<T = unknown> {
  write: Write<unknown, unknown, T>;
  input: unknown;
  outcome?: T | PrrError;
  /** An earlier try may yet turn out to have landed. */
  doubted?: boolean;
}

export function jobOf<R, V, T>(write: Write<R, V, T>, input: V): Job<T> {
  return { write: write as Write<unknown, unknown, T>, input };
}

/** Sends one write, exactly once. */
export async function writeOne<R, V, T>(github: GitHub, write: Write<R, V, T>, input: V, pace?: Pace): Promise<T> {
  const [outcome] = await writeAll(github, write, [input], { pace });
  if (outcome instanceof PrrError) throw outcome;
  return outcome as T;
}

/** As `runJobs`, for inputs of one kind. Gives a result or an error for each. */
export async function writeAll<R, V, T>(
  github: GitHub,
  write: Write<R, V, T>,
  inputs: readonly V[],
  batching: Batching,
): Promise<(T | PrrError)[]> {
  const jobs = inputs.map((input) => jobOf(write, input));
  await runJobs(github, jobs, batching);
  return jobs.map((job) => job.outcome as T | PrrError);
}

/**
 * Sends each job exactly once, several to a request, and settles them all. A refusal of one spares the others;
 * a failure of the line or the token is given to all that are left.
 */
export async function runJobs(github: GitHub, jobs: readonly Job[], batching: Batching): Promise<void> {
  try {
    // All are checked before the first is sent.
    for (const { input } of jobs) withSignature(input, github.conduct);
    await refuseForbidden(
      github,
      jobs.flatMap(({ write, input }) => deedsOf(rootField(write.mutation), input)),
    );
    await sendUntilSettled(github, jobs, batching);
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    for (const job of jobs) job.outcome ??= error;
  }
}

function isOpen(job: Job): boolean {
  return job.outcome === undefined;
}

async function sendUntilSettled(github: GitHub, jobs: readonly Job[], { pace, onProgress }: Batching): Promise<void> {
  const started = github.system.now();
  const sinceSent: SinceSent = (time) => Date.parse(time) >= started + github.transport.clockOffsetMs - CLOCK_SLACK_MS;
  let size = MUTATIONS_A_REQUEST;
  let budget = github.retryBudget();
  while (jobs.some(isOpen)) {
    const due = jobs.filter(isOpen).slice(0, size);
    const failure = await send(github, due, pace);
    const [heavy, throttled] = [failure?.kind === "heavy", failure?.kind === "throttled"];
    if (heavy) size = Math.ceil(size / 2);
    // After a secondary rate limit, the read-back has to wait too.
    if (failure && throttled) await budget.waitOrThrow(failure);
    await confirm(github, due, sinceSent, heavy ? LOOKS_AFTER_TIMEOUT_MS : LOOKS_MS);
    if (!due.every(isOpen)) budget = github.retryBudget();
    if (failure && !throttled && due.some(isOpen)) await budget.waitOrThrow(failure);
    onProgress?.(jobs.length - jobs.filter(isOpen).length);
  }
}

/** One request. Settles the jobs that it can, and returns what kept it from settling the rest. */
async function send(github: GitHub, jobs: Job[], pace?: Pace): Promise<RetryableError | undefined> {
  const parts = jobs.map(({ write, input }) => partOf(write.mutation, withSignature(input, github.conduct)));
  const [only] = parts.length === 1 ? parts : [];
  const keys = jobs.map(({ write }, index) => (only ? rootField(write.mutation) : aliasOf(index)));
  const request = requestOf("mutation", jobs[0]?.write.mutation.name ?? "", only ?? batch(parts));
  const created = jobs.reduce((sum, { write, input }) => sum + (write.creates?.(input) ?? 0), 0);
  await pace?.before(created);
  let failures: RetryableError[];
  try {
    const answer = await postGraphql(github.transport, request);
    failures = jobs.flatMap((job, index) => settle(job, keys[index] ?? "", keys, answer, github.system.now()) ?? []);
  } catch (error) {
    if (hasCode(error, "cancelled")) throw error.with({}, "The write may have landed: look before you send it again.");
    if (!(error instanceof RetryableError)) throw error;
    failures = [error];
    for (const job of jobs) job.doubted ||= error.kind === "lost" || error.kind === "heavy";
  } finally {
    pace?.after(created);
  }
  const limit = jobs.find(({ outcome }) => hasCode(outcome, "rate_limited", "secondary_rate_limit"));
  if (limit) throw limit.outcome;
  return failures.find(({ kind }) => kind === "throttled") ?? failures.at(-1);
}

/** Gives the job its outcome, or doubts it and says why. `key` is its field in the answer, and `keys` are all jobs'. */
function settle(
  job: Job,
  key: string,
  keys: string[],
  answer: GraphqlResponse,
  now: number,
): RetryableError | undefined {
  const { data, errors, headers } = answer;
  // A validation error's path starts with the operation's name, such as `mutation Reply`.
  const isOfRequest = ({ path }: GraphqlError): boolean => !keys.includes(String(path?.[0]));
  const own = errors.filter((error) => (isOfRequest(error) ? !data[key] : error.path?.[0] === key));
  const retryable = own.map((error) => retryableOf(error, headers, now)).find(Boolean);
  // An error below the mutation's own field arose after the write, while the answer was being put together.
  const refused = own.length > 0 && own.every((error) => isOfRequest(error) || error.path?.length === 1);
  if (data[key] && own.length === 0) job.outcome = resultOf(job, data[key]);
  else if (refused && !retryable) job.outcome = refusalOf(own, headers);
  else {
    job.doubted = true;
    return retryable ?? halfAnswered(own);
  }
  return undefined;
}

function halfAnswered(errors: readonly GraphqlError[]): RetryableError {
  const message = `GitHub answered only in part. ${errors[0]?.message ?? ""}`.trim();
  return new RetryableError("lost", new PrrError("server_error", message, "Run it again."));
}

function resultOf({ write, input }: Job, payload: unknown): unknown {
  try {
    return write.result({ [rootField(write.mutation)]: payload }, input);
  } catch (error) {
    if (error instanceof PrrError) return error;
    throw error;
  }
}

async function confirm(github: GitHub, jobs: Job[], sinceSent: SinceSent, pauses: readonly number[]): Promise<void> {
  for (const pause of pauses) {
    // A resend that was refused may have been refused because the first one landed late.
    const doubted = jobs.filter(
      (job) => job.doubted && job.write.readBack !== "harmless" && (isOpen(job) || job.outcome instanceof PrrError),
    );
    if (doubted.length === 0) return;
    await github.system.sleep(pause);
    for (const [write, some] of Map.groupBy(doubted, (job) => job.write)) await readBack(write, some, sinceSent);
  }
}

async function readBack(write: Job["write"], jobs: Job[], sinceSent: SinceSent): Promise<void> {
  if (write.readBack === "harmless") return;
  try {
    const found = await write.readBack(
      jobs.map((job) => job.input),
      sinceSent,
    );
    for (const [index, job] of jobs.entries()) job.outcome = found[index] ?? job.outcome;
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
