import { cancelled, messageOf } from "../../base/errors";
import { NOT_STARTED, start } from "../../base/spawn";
import type { Env, System } from "../../base/system";
import { clip } from "../../base/text";
import { systemProgram } from "../../base/windows";
import { textIn } from "../change/working-text";
import { withoutTokens } from "./environment";

const MAX_OUTPUT_BYTES = 32 * 1024 * 1024;
const DRAIN_MS = 1000;
const TAIL_CHARACTERS = 100_000;

export interface ChildOptions {
  cwd: string;
  timeoutMs: number;
  input?: string;
  env?: Env;
}

export interface ChildResult {
  stdout: string;
  stderr: string;
  status?: number;
  /** Why it did not succeed, as the end of a sentence about it. */
  failure?: string;
}

/** Runs an agent or a script in a process group of its own, with no GitHub token. Nothing in the group outlives it. */
export async function runChild(system: System, argv: string[], options: ChildOptions): Promise<ChildResult> {
  if (system.signal.aborted) throw cancelled();
  const { cwd, input, timeoutMs } = options;
  let child: Bun.Subprocess<Buffer | "ignore", "pipe", "pipe">;
  try {
    child = start(system, argv, {
      cwd,
      env: { ...withoutTokens(system.env), PWD: cwd, ...options.env },
      stdin: input ? Buffer.from(input) : "ignore",
      stdout: "pipe",
      stderr: "pipe",
      detached: system.platform !== "win32",
    });
  } catch (error) {
    return { stdout: "", stderr: "", status: NOT_STARTED, failure: `could not be started: ${messageOf(error)}` };
  }
  let stopped: string | undefined;
  const stop = (why: string): void => {
    stopped ??= why;
    endGroup(system, child.pid);
    child.kill("SIGKILL");
  };
  const onAbort = (): void => stop("was cancelled");
  const timer = setTimeout(
    stop,
    timeoutMs,
    `gave no answer in ${timeoutMs / 1000}s; raise --timeout if it needs longer`,
  );
  system.signal.addEventListener("abort", onAbort);
  const [out, err] = [child.stdout, child.stderr].map((stream) => collect(stream, () => stop("printed over 32 MiB")));

  const status = await child.exited;
  clearTimeout(timer);
  system.signal.removeEventListener("abort", onAbort);
  // Windows has no groups, and may already have given the number to another process.
  if (system.platform !== "win32") endGroup(system, child.pid);
  const [stdout = "", stderr = ""] = await Promise.all([out?.(), err?.()]);
  if (system.signal.aborted) throw cancelled();
  const said = lastWords(stderr.trim() || stdout.trim());
  const exited =
    status === 0 ? undefined : `ended with ${child.signalCode ?? `status ${status}`}${said && `: ${said}`}`;
  return { stdout, stderr, status, failure: stopped ?? exited };
}

function lastWords(output: string): string {
  return clip(Bun.stripANSI(output.slice(-TAIL_CHARACTERS)).split("\n").slice(-3).join(" "), 300);
}

/** Starts reading at once. The result is asked for after the writer has ended. */
function collect(stream: ReadableStream<Uint8Array>, onOverflow: () => void): () => Promise<string> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  const reading = (async (): Promise<void> => {
    let size = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      if (size > MAX_OUTPUT_BYTES) return onOverflow();
      chunks.push(next.value);
    }
  })();
  return async () => {
    // A daemon that left the group may hold the pipe open for ever.
    const timer = setTimeout(() => reader.cancel(), DRAIN_MS);
    await reading;
    clearTimeout(timer);
    await reader.cancel();
    const bytes = Buffer.concat(chunks);
    return textIn(bytes) ?? bytes.toString();
  };
}

function endGroup({ platform, env }: System, leader: number): void {
  const argv =
    platform === "win32"
      ? [systemProgram(env, "taskkill"), "/T", "/F", "/PID", String(leader)]
      : ["/bin/sh", "-c", `kill -s KILL -- -${leader}`];
  Bun.spawnSync(argv, { stdout: "ignore", stderr: "ignore", env: {} });
}
