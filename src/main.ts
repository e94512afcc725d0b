import { Exit, untilCancelled } from "./base/errors";
import { loadFs } from "./base/fs";
import { REGEX_MODE, type System } from "./base/system";
import { run } from "./cli/run";
import { NOUNS } from "./commands";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const CANCEL_GRACE_MS = 800;
const PARENT_CHECK_MS = 200;

// What `node:tty` calls, without the streams that it would load. It is private, so test/binary/terminal.test.ts guards it.
const { isTTY } = (process as unknown as { binding(name: string): { isTTY(descriptor: number): boolean } }).binding(
  "tty_wrap",
);

const interruption = new AbortController();
let terminalLent = false;

function onSignal(signal: NodeJS.Signals): void {
  if (terminalLent && signal === "SIGINT") return;
  if (interruption.signal.aborted) process.exit(Exit.cancelled);
  interruption.abort();
  // Ends work that ignores the signal. Work that watches it has saved the user's text and exited before this fires.
  if (!terminalLent) setTimeout(() => process.exit(Exit.cancelled), CANCEL_GRACE_MS);
}

/** Writes straight to the descriptor: `process.stdout` doubles start-up time, and loses buffered output on exit. */
function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let sent = 0; sent < bytes.length; ) {
    try {
      sent += loadFs().writeSync(descriptor, bytes, sent);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that left early, such as `head`, is no failure.
      if (code === "EPIPE" || (descriptor === DESCRIPTORS.stderr && code !== "EAGAIN")) return;
      if (code !== "EAGAIN") throw error;
      Bun.sleepSync(1);
    }
  }
}

// A shell script cannot set the name that a program is run by. No child may take this for its own.
const runAs = process.env.GH_PRR_RUN_AS ?? (Bun.isStandaloneExecutable ? process.argv0 : undefined);
delete process.env.GH_PRR_RUN_AS;

const system: System = {
  env: process.env,
  cwd: process.cwd(),
  platform: process.platform,
  uid: process.getuid?.(),
  self: Bun.isStandaloneExecutable ? [process.execPath] : [process.execPath, import.meta.path],
  runAs,
  signal: interruption.signal,
  isTerminal: (stream) => isTTY(DESCRIPTORS[stream]),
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
  suspend(): void {
    // The whole group: the shell takes the terminal back only once gh, the parent, has stopped too.
    if (process.platform !== "win32") process.kill(0, "SIGTSTP");
  },
  onTerminalLost(callback: () => void): void {
    const parent = process.ppid;
    setInterval(() => process.ppid === parent || callback(), PARENT_CHECK_MS).unref();
    // Reading or setting a terminal that the shell has taken back fails with EIO.
    process.stdin.on("error", () => queueMicrotask(callback));
  },
  now: Date.now,
  sleep: (milliseconds) => untilCancelled(interruption.signal, Bun.sleep(milliseconds)),
};

/** One read, which a terminal ends at the line. A stream would go on reading, and steal keys from an editor. */
function readTypedLine(): Promise<string | undefined> {
  const buffer = Buffer.alloc(1024);
  return new Promise((resolve) => {
    loadFs().read(DESCRIPTORS.stdin, buffer, 0, buffer.length, null, (error, size) => {
      resolve(error || size === 0 ? undefined : buffer.toString("utf8", 0, size).trim());
    });
  });
}

// These slow the start, so they wait for the first idle moment, usually while a request is on its way.
setImmediate(() => {
  for (const signal of SIGNALS) process.on(signal, onSignal);
  loadFs();
});
const argv = process.argv.slice(2);
if (argv[0] === REGEX_MODE) await (await import("./audit/regex/program")).matchRegexes(system);
process.exit(argv[0] === REGEX_MODE ? Exit.ok : await run(argv, NOUNS, system));
