import { expect, test } from "bun:test";
import fc from "fast-check";
import { LineSplitter } from "../../../src/checks/log/split";

function split(text: string, chunkBytes: number, limit?: number) {
  const [bytes, lines] = [Buffer.from(text), [] as string[]];
  const splitter = new LineSplitter((line) => lines.push(line), limit);
  for (let from = 0; from < bytes.length; from += chunkBytes) splitter.write(bytes.subarray(from, from + chunkBytes));
  splitter.end();
  return lines;
}

test("lines are the same wherever the chunks end", () => {
  const line = fc.string({ unit: fc.constantFrom("a", "é", "😀", "\r") });
  fc.assert(
    fc.property(fc.array(line), fc.integer({ min: 1, max: 20 }), (lines, size) => {
      expect(split(lines.map((text) => `${text}\n`).join(""), size)).toEqual(lines);
    }),
    { seed: 1 },
  );
});

test.each([1, 3, 7, 11, 500])("a long line keeps its two ends, in chunks of %i", (size) => {
  expect(split(`start${"x".repeat(200)}close\nnext`, size, 10)).toEqual(["start…close", "next"]);
});
