import { cancelled, PrrError } from "./errors";
import type { Env, System } from "./system";

/** The status that a shell gives for a program that is not there. */
export const NOT_STARTED = 127;

// These run their arguments as code. They can be started from Linux too, under WSL.
const RUNS_ITS_ARGUMENTS = /(?:^|[\s"'/\\])(?:cmd|(?:powershell|pwsh)(?!.*\s-file\s))(?:\.exe)?["']?(?:\s|$)/i;
const HARMLESS_AS_CODE = /^[\p{L}\p{N} _./:\\+#?=~-]*$/u;

export interface Finished {
  /** `NOT_STARTED` when the program could not be started. */
  status: number;
  stdout: Buffer;
  stderr: string;
}

export interface SpawnOptions {
  cwd?: string;
  input?: string;
  /** Set on top of the system's. */
  env?: Env;
  timeoutMs?: number;
}

/** The one way to start somebody else's program, so that on every system its arguments stay data. Throws if it cannot. */
export function start<
  In extends Bun.Spawn.Writable = "ignore",
  Out extends Bun.Spawn.Readable = "pipe",
  Err extends Bun.Spawn.Readable = "inherit",
>(
  system: System,
  argv: string[],
  options: Bun.Spawn.SpawnOptions<In, Out, Err> & { cwd: string; env: Env },
): Bun.Subprocess<In, Out, Err> {
  if (system.platform !== "win32") return Bun.spawn(argv, options);
  const launch = windows().windowsLaunch({ env: system.env, cwd: options.cwd }, argv);
  return Bun.spawn(launch.argv, {
    ...options,
    // The child would otherwise look for programs in the current directory, which may be an untrusted checkout.
    env: { ...options.env, ...launch.env, NoDefaultCurrentDirectoryInExePath: "1" },
    windowsVerbatimArguments: launch.verbatim,
  });
}

/** Runs a program that has the terminal until it ends, and returns its exit status. It reads `input`, if there is any. */
export function runInForeground(
  system: System,
  argv: string[],
  { input, env }: Pick<SpawnOptions, "input" | "env"> = {},
): Promise<number> {
  const stdin = input === undefined ? "inherit" : Buffer.from(input);
  return system.lendTerminal(async () => {
    try {
      return await start(system, argv, {
        cwd: system.cwd,
        env: { ...system.env, ...env },
        stdio: [stdin, "inherit", "inherit"],
      }).exited;
    } catch {
      return NOT_STARTED;
    }
  });
}

/** Runs a program from an argument array, never through a shell, and collects its output. */
export async function capture(system: System, argv: string[], options: SpawnOptions = {}): Promise<Finished> {
  let child: Bun.Subprocess<"ignore" | Buffer, "pipe", "pipe">;
  try {
    child = start(system, argv, {
      cwd: options.cwd ?? system.cwd,
      env: { ...system.env, ...options.env },
      stdin: options.input ? Buffer.from(options.input) : "ignore",
      stdout: "pipe",
      stderr: "pipe",
      signal: system.signal,
      timeout: options.timeoutMs,
    });
  } catch {
    if (system.signal.aborted) throw cancelled();
    return {
      status: NOT_STARTED,
      stdout: Buffer.alloc(0),
      stderr: `${argv[0]} could not be started; is it on the PATH?`,
    };
  }
  const [stdout, stderr, status] = await Promise.all([
    new Response(child.stdout).arrayBuffer(),
    new Response(child.stderr).text(),
    child.exited,
  ]);
  if (system.signal.aborted) throw cancelled();
  return { status, stdout: Buffer.from(stdout), stderr };
}

/** The argument array for a command line that the user wrote (an editor, a pager, an agent), with `args` kept as data. */
export function shellCommand(system: System, commandLine: string, args: string[] = []): string[] {
  const risky = RUNS_ITS_ARGUMENTS.test(commandLine) && args.find((arg) => !HARMLESS_AS_CODE.test(arg));
  if (risky) {
    const hint = "Name the editor or browser itself in GH_EDITOR or GH_BROWSER, without cmd or PowerShell.";
    throw new PrrError("config_invalid", `\`${commandLine}\` could run part of this as a command: ${risky}`, hint);
  }
  if (system.platform === "win32") return windows().windowsCommand(system, commandLine, args);
  return ["/bin/sh", "-c", args.length > 0 ? `${commandLine} "$@"` : commandLine, "sh", ...args];
}

/** The end of a sentence about a program that failed. */
export function endingOf(status: number): string {
  return status === NOT_STARTED ? "could not be started" : `exited with status ${status}`;
}

function windows(): typeof import("./windows") {
  return require("./windows");
}
