import { directoryOf, splitPrefix } from "./prefix";
import type { LogLine } from "./steps";
import type { ToolFailure } from "./tool";
import { TRACES } from "./tools";

const STREAM_LIMIT = 500;

/** One program's output. `numbers` holds each line's place in the log. */
export interface Stream {
  lines: string[];
  numbers: number[];
  /** Where the program ran, if its prefix says. */
  directory?: string;
  /** The stack trace that each line is part of, by index. */
  traces: Map<number, ToolFailure>;
}

/** Sorts a step's lines by prefix, so that those of programs that ran side by side do not interleave. */
export function streamsOf(lines: readonly LogLine[]): Stream[] {
  const streams = new Map<string, Stream>();
  for (const line of lines) {
    if (line.kind === "exit" || line.kind === "more") continue;
    const { label, text } = splitPrefix(line.text);
    const key = streams.has(label) || streams.size < STREAM_LIMIT ? label : "";
    const stream: Stream = streams.get(key) ?? {
      lines: [],
      numbers: [],
      directory: directoryOf(key),
      traces: new Map(),
    };
    streams.set(key, stream);
    if (text === "" && !stream.lines.at(-1)) continue;
    stream.lines.push(text);
    stream.numbers.push(line.number);
  }
  for (const stream of streams.values()) findTraces(stream);
  return [...streams.values()];
}

function findTraces({ lines, traces }: Stream): void {
  for (const trace of TRACES.flatMap((tool) => tool.find(lines))) {
    for (const offset of trace.lines.keys()) traces.set(trace.from + offset, trace);
  }
}
