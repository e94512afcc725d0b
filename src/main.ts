import { read, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { Exit, untilCancelled } from "./base/errors";
import type { System } from "./base/system";
import { run } from "./cli/run";
import { NOUNS } from "./commands";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const interruption = new AbortController();
let terminalLent = false;

function onSignal(signal: NodeJS.Signals): void {
  if (terminalLent && signal === "SIGINT") return;
  if (interruption.signal.aborted) process.exit(Exit.cancelled);
  interruption.abort();
}

/** Writes straight to the descriptor: `process.stdout` doubles start-up time, and loses buffered output on exit. */
function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let sent = 0; sent < bytes.length; ) {
    try {
      sent += writeSync(descriptor, bytes, sent);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that left early, such as `head`, is no failure.
      if (code === "EPIPE" || (descriptor === DESCRIPTORS.stderr && code !== "EAGAIN")) return;
      if (code !== "EAGAIN") throw error;
      Bun.sleepSync(1);
    }
  }
}

const system: System = {
  env: process.env,
  cwd: process.cwd(),
  platform: process.platform,
  signal: interruption.signal,
  isTerminal: (stream) => isatty(DESCRIPTORS[stream]),
  columns: () => process.stdout.columns ?? process.stderr.columns,
  writeOut: (text) => write(DESCRIPTORS.stdout, text),
  writeErr: (text) => write(DESCRIPTORS.stderr, text),
  stdin: () => Bun.stdin.stream(),
  readLine: () => untilCancelled(interruption.signal, readTypedLine()),
  releaseSignals(): void {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  },
  async lendTerminal<T>(work: () => Promise<T>): Promise<T> {
    process.off("SIGINT", onSignal).on("SIGINT", onSignal);
    terminalLent = true;
    try {
      return await work();
    } finally {
      terminalLent = false;
    }
  },
  now: Date.now,
  sleep: (milliseconds) => untilCancelled(interruption.signal, Bun.sleep(milliseconds)),
};

/** One read, which a terminal ends at the line. A stream would go on reading, and steal keys from an editor. */
function readTypedLine(): Promise<string | undefined> {
  const buffer = Buffer.alloc(1024);
  return new Promise((resolve) => {
    read(DESCRIPTORS.stdin, buffer, 0, buffer.length, null, (error, size) => {
      resolve(error || size === 0 ? undefined : buffer.toString("utf8", 0, size).trim());
    });
  });
}

for (const signal of SIGNALS) process.on(signal, onSignal);
process.exit(await run(process.argv.slice(2), NOUNS, system));
