import { cleanLine } from "./clean";
import { LineSplitter } from "./split";
import { type Log, StepReader } from "./steps";

/** Room for a line of 500 characters in which every word is coloured. */
const RAW_LINE_BYTES = 4000;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Takes the same memory whatever the size of the log. */
export async function readSteps(chunks: Chunks): Promise<Log> {
  const reader = new StepReader();
  const splitter = new LineSplitter((raw) => reader.read(raw), RAW_LINE_BYTES);
  for await (const chunk of chunks) splitter.write(chunk);
  splitter.end();
  return reader.end();
}

/** Every line, without timestamps or colours. `onBytes` hears of each chunk first, and may throw to stop. */
export async function readWhole(chunks: Chunks, onBytes?: (count: number) => void): Promise<string> {
  const pieces: string[] = [];
  const lines: string[] = [];
  const splitter = new LineSplitter((raw) => lines.push(cleanLine(raw)));
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    splitter.write(chunk);
    // Joined as they come, because many short strings take several times the room of one long one.
    if (lines.length > 0) pieces.push(lines.splice(0).join("\n"));
  }
  splitter.end();
  return [...pieces, ...lines].join("\n");
}
