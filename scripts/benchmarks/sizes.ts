import { markdownTable } from "../lib/table";
import { numbered } from "../sample/files";
import type { Sandbox } from "../stand-in/sandbox";
import { inSandbox, LAUNCHER, measureInTurn } from "./measure";

/** Arranges a case of that size, and gives the command's arguments. */
type Arrange = (sandbox: Sandbox, size: number) => string[];

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const LINES = 15_000;

function sarif(sandbox: Sandbox, size: number, lineOf: (index: number) => number) {
  const results = times(size, (index) => ({
    message: { text: `Finding ${index}.` },
    locations: [{ physicalLocation: { artifactLocation: { uri: "a.txt" }, region: { startLine: lineOf(index) } } }],
  }));
  const path = sandbox.write(
    "../report.sarif",
    JSON.stringify({ version: "2.1.0", runs: [{ tool: { driver: { name: "lint" } }, results }] }),
  );
  return ["review", "post", "42", "--dry-run", "--input", path];
}

/** Every other line is the same, and the working tree has an edit in every fifty. */
function editedCheckout(sandbox: Sandbox, lines: number) {
  const text = (edited: boolean) =>
    times(lines, (at) => (at % 2 ? "}\n" : `step${at}(${edited && at % 50 === 0 ? "now" : ""}) {\n`)).join("");
  const pull = sandbox.checkOut({}, { "a.txt": text(false) });
  sandbox.write("a.txt", `top\n${text(true)}`);
  return pull;
}

const CASES: [name: string, size: number, arrange: Arrange][] = [
  [
    "SARIF results in one file",
    5000,
    (sandbox, size) =>
      sandbox.checkOut({}, { "a.txt": numbered(LINES) }) && sarif(sandbox, size, (index) => (index % LINES) + 1),
  ],
  [
    "SARIF results on one line",
    5000,
    (sandbox, size) => sandbox.checkOut({}, { "a.txt": numbered(9) }) && sarif(sandbox, size, () => 1),
  ],
  [
    "SARIF results, one a line, in an edited checkout",
    1500,
    (sandbox, size) => editedCheckout(sandbox, size) && sarif(sandbox, size, (index) => index + 1),
  ],
  [
    "Lines in `diff view`",
    1500,
    (sandbox, size) => sandbox.checkOut({}, { "a.txt": numbered(size) }) && ["diff", "view", "42"],
  ],
  [
    "Threads followed into an edited file of 15,000 lines",
    100,
    (sandbox, size) => {
      const pull = editedCheckout(sandbox, LINES);
      const text = pull.repository.commits.get(pull.head)?.["a.txt"].split("\n") ?? [];
      for (const line of times(size, (index) => 1 + index * 13))
        pull.thread({
          path: "a.txt",
          line,
          body: `Rename step ${line}.`,
          diffHunk: `@@ -0,0 +${line},9 @@\n+${text[line - 1]}`,
        });
      return ["feedback", "list", "42"];
    },
  ],
];

/** Each case at a usual size and at ten times that. */
export async function sizes(): Promise<string> {
  const rows: string[][] = [];
  for (const [name, size, arrange] of CASES) {
    const measure = (count: number) =>
      inSandbox(async (sandbox) => (await measureInTurn(sandbox, [[LAUNCHER, ...arrange(sandbox, count)]], 1))[0]);
    const [usual, large] = [await measure(size), await measure(size * 10)];
    const both = (unit: string, a: number, b: number) =>
      `${a.toFixed(0)} → ${b.toFixed(0)} ${unit} (${(b / a).toFixed(1)}×)`;
    rows.push([
      name,
      `${size} → ${size * 10}`,
      both("ms", usual.ms, large.ms),
      both("MB", usual.megabytes, large.megabytes),
    ]);
  }
  return markdownTable(["What grows", "Size", "Time", "Peak memory"], rows);
}
