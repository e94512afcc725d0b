import { expect, test } from "bun:test";
import { cleanLog, STAMP } from "./job-log";

test.each([
  ["nothing", "", []],
  ["a mark and timestamps", `\uFEFF${STAMP}a\n${STAMP}\n${STAMP}  b\n`, ["a", "", "  b"]],
  ["the program's own timestamp", `${STAMP}${STAMP}a`, [`${STAMP}a`]],
  ["CRLF", "a\r\nb\x1b[0m\r\n", ["a", "b"]],
  ["colours", "\x1b[38;5;196ma\x1b(B\x1b[m\tb", ["a\tb"]],
  ["links", "\x1b]8;;https://example.com\x07a\x1b]8;;\x1b\\b", ["ab"]],
  ["redrawn progress", `${STAMP}10%\r50%\r100%\r\x1b[K\n1/2\x1b[2K\x1b[1G2/2`, ["100%", "2/2"]],
  ["a sequence cut off", "a\x1b[3\nb\x1b]0;title\nc\x00\x07", ["a", "b", "c"]],
])("cleanLog: %s", async (_, log, lines) => {
  expect(await cleanLog(log)).toEqual(lines);
});
