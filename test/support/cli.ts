import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { Sandbox } from "../../scripts/stand-in/sandbox";
import { cancelled } from "../../src/base/errors";
import type { System } from "../../src/base/system";
import { run } from "../../src/cli/run";
import { NOUNS } from "../../src/commands";
import { checkAgainstSchema } from "./schemas";

const BINARY = join(ROOT, "dist/gh-prr");
/** What a command starts for its regex searches. The binary, which `scripts/test` builds, starts far sooner. */
const SELF = existsSync(BINARY) ? [BINARY] : [process.execPath, join(ROOT, "src/main.ts")];

export interface RunOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  stdin?: string | Uint8Array;
  /** Pretend to be a terminal of this width. */
  terminal?: number;
  /** Lines typed at prompts. */
  answers?: string[];
  signal?: AbortSignal;
  /** The path or the name that was run. */
  runAs?: string;
}

export class Outcome {
  constructor(
    readonly exit: number,
    readonly stdout: string,
    readonly stderr: string,
  ) {}

  /** The output, whatever the exit status. */
  get output() {
    return JSON.parse(this.stdout);
  }

  /** The output of a run that must have succeeded. */
  get json() {
    if (this.exit !== 0) throw new Error(`Exit ${this.exit}: ${this.stderr}`);
    return this.output;
  }

  get error() {
    if (this.exit === 0) throw new Error(`It succeeded: ${this.stdout}`);
    return this.remarks.at(-1).error;
  }

  get warnings() {
    return this.remarks.flatMap((remark) => remark.warning ?? []);
  }

  private get remarks() {
    return this.stderr.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  }
}

/** A sandbox that runs whole commands in this process. Sleeping only moves the stand-in's clock. */
export class Cli extends Sandbox {
  /** Words in a string are split at spaces; an array's are taken as they are. A trailing object holds options. */
  async prr(...parts: (string | string[] | RunOptions)[]) {
    const argv = parts.flatMap((part) =>
      typeof part === "string" ? part.split(" ") : Array.isArray(part) ? part : [],
    );
    const options = (parts.find((part) => typeof part === "object" && !Array.isArray(part)) ?? {}) as RunOptions;
    const written = { stdout: "", stderr: "" };
    const exit = await run(argv, NOUNS, this.system(options, written));
    checkAgainstSchema(argv, written.stdout);
    return new Outcome(exit, written.stdout, written.stderr);
  }

  /** A process in this sandbox, whose output is added to `written`. */
  system(options: RunOptions, written: { stdout: string; stderr: string }): System {
    const { world } = this.github;
    const { signal = new AbortController().signal, answers = [] } = options;
    return {
      env: { ...this.env, ...options.env },
      cwd: options.cwd ?? this.cwd,
      platform: process.platform,
      uid: process.getuid?.(),
      self: SELF,
      runAs: options.runAs,
      signal,
      isTerminal: () => options.terminal !== undefined,
      columns: () => options.terminal,
      writeOut(text) {
        written.stdout += text;
      },
      writeErr(text) {
        written.stderr += text;
      },
      stdin: () => new Blob([options.stdin ?? ""]).stream(),
      readLine: async () => answers.shift(),
      releaseSignals() {},
      suspend() {},
      lendTerminal: (work) => work(),
      now: () => world.now(),
      async sleep(milliseconds) {
        if (signal.aborted) throw cancelled();
        world.clockOffset += milliseconds;
      },
    };
  }
}

const open: Cli[] = [];

export async function startCli() {
  const cli = await new Cli().start();
  open.push(cli);
  return cli;
}

/** The open sandbox that has this home directory. */
export function sandboxAt(home: string | undefined) {
  return open.find((cli) => cli.home === home);
}

export function closeAll() {
  for (const cli of open.splice(0)) cli.close();
}
