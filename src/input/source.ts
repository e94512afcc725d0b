import { resolve } from "node:path";
import { decodeInput } from "../base/decode";
import { messageOf, PrrError, untilCancelled } from "../base/errors";
import { nextTurn } from "../base/steps";
import type { System } from "../base/system";
import { toLf } from "../base/text";

const MAX_INPUT_BYTES = 64 * 1024 * 1024;

export interface Source {
  /** The path as the user gave it, or `stdin`. */
  name: string;
  /** Decoded, with LF line ends. */
  text: string;
}

/** The one place that reads what the user hands over: a file, or `-` for standard input. */
export class Inputs {
  private piped?: Promise<Uint8Array>;
  private stdinTaken = false;

  constructor(private readonly system: System) {}

  async read(path: string): Promise<Source> {
    const name = nameOf(path);
    const text = decodeInput(await this.bytes(path), name);
    // main.ts installs its Ctrl-C handler at the first idle moment. This makes one before a long parse.
    await nextTurn();
    return { name, text: text.includes("\n") ? toLf(text) : text.replaceAll("\r", "\n") };
  }

  async bytes(path: string): Promise<Uint8Array> {
    if (path === "-") {
      if (this.stdinTaken) throw new PrrError("usage", "Two flags read standard input.", "Give one of them a file.");
      this.stdinTaken = true;
      return this.stdin();
    }
    try {
      const file = Bun.file(resolve(this.system.cwd, path));
      if (Number.isFinite(file.size) && file.size > MAX_INPUT_BYTES) throw tooLarge(path);
      return await untilCancelled(this.system.signal, collect(file.stream(), path));
    } catch (error) {
      if (error instanceof PrrError) throw error;
      const hint = "Check the path, or pass - to read standard input.";
      throw new PrrError("file_unreadable", `Cannot read ${path}: ${messageOf(error)}`, hint);
    }
  }

  /** What was piped in, for saving after a failure. It never waits for a person to start typing. */
  async unsent(): Promise<Uint8Array | undefined> {
    if (!this.piped && this.system.isTerminal("stdin")) return undefined;
    return this.stdin().catch(() => undefined);
  }

  private stdin(): Promise<Uint8Array> {
    this.piped ??= untilCancelled(this.system.signal, collect(this.system.stdin(), "stdin"));
    return this.piped;
  }
}

/** Models and web pages wrap a file in a Markdown fence. Its lines are blanked, so that the others keep their numbers. */
export function unfenced(source: Source): Source {
  const { name, text } = source;
  const [opening, before = "", run] = /^(\s*)(`{3,})\w*[ \t]*(?=\n)/.exec(text) ?? [];
  if (!opening || !text.trimEnd().endsWith(`\n${run}`)) return source;
  return { name, text: before + text.slice(opening.length, text.lastIndexOf(`\n${run}`) + 1) };
}

/** The number of the line that holds that offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

export function nameOf(path: string): string {
  return path === "-" ? "stdin" : path;
}

async function collect(stream: ReadableStream<Uint8Array>, name: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of stream) {
    size += bytes.length;
    if (size > MAX_INPUT_BYTES) throw tooLarge(name);
    chunks.push(bytes);
  }
  return Buffer.concat(chunks);
}

function tooLarge(name: string): PrrError {
  return new PrrError(
    "input_too_large",
    `${name} is over ${MAX_INPUT_BYTES / 2 ** 20} MiB.`,
    "Split it, or filter it first.",
  );
}
