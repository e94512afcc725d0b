import { cancelled } from "./errors";
import type { Env, System } from "./system";

export interface Finished {
  /** 127 when the program could not be started. */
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

/** Runs a program from an argument array, never through a shell, and collects its output. */
export async function capture(system: System, argv: string[], options: SpawnOptions = {}): Promise<Finished> {
  let child: Bun.Subprocess<"ignore" | Buffer, "pipe", "pipe">;
  try {
    child = Bun.spawn(argv, {
      cwd: options.cwd ?? system.cwd,
      // Windows otherwise looks for programs in the current directory, which may be an untrusted checkout.
      env: { ...system.env, ...options.env, NoDefaultCurrentDirectoryInExePath: "1" },
      stdin: options.input ? Buffer.from(options.input) : "ignore",
      stdout: "pipe",
      stderr: "pipe",
      signal: system.signal,
      timeout: options.timeoutMs,
    });
  } catch {
    if (system.signal.aborted) throw cancelled();
    return { status: 127, stdout: Buffer.alloc(0), stderr: `${argv[0]} could not be started; is it on the PATH?` };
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
  if (system.platform === "win32" && !Bun.which("sh", { PATH: system.env.PATH })) {
    return [system.env.ComSpec ?? "cmd.exe", "/d", "/s", "/c", commandLine, ...args];
  }
  const shell = system.platform === "win32" ? "sh" : "/bin/sh";
  return [shell, "-c", args.length > 0 ? `${commandLine} "$@"` : commandLine, "sh", ...args];
}
