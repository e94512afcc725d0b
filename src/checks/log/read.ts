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

/** Every line, without timestamps or colours, in pieces that are never empty and add up to the text. */
export async function* readClean(chunks: Chunks): AsyncGenerator<string> {
  let piece = "";
  let separator = "";
  const splitter = new LineSplitter((raw) => {
    piece += separator + cleanLine(raw);
    separator = "\n";
  });
  for await (const chunk of chunks) {
    splitter.write(chunk);
    if (piece !== "") yield piece;
    piece = "";
  }
  splitter.end();
  if (piece !== "") yield piece;
}

export async function readWhole(chunks: Chunks): Promise<string> {
  const pieces: string[] = [];
  // Copied, because a string that was built line by line takes several times the room of a plain one.
  for await (const piece of readClean(chunks)) pieces.push(Buffer.from(piece).toString());
  return pieces.join("");
}
