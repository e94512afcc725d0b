import { expect, test } from "bun:test";
import { placeLabel } from "../../../src/base/text";
import { EXIT, explain, stamped, step } from "./job-log";

const filler = (count: number, text = "working on part") => Array.from({ length: count }, (_, n) => `${text} ${n}`);

async function read(...lines: string[]) {
  const { excerpts } = await explain(stamped(lines));
  return {
    text: excerpts.map(({ text }) => text).join("\n"),
    places: excerpts.flatMap(({ path, line }) => (path ? placeLabel(path, line) : [])),
  };
}

test.each<[string[], string?]>([
  [["│ Error: Unsupported argument", "│", '│   on main.tf line 6, in resource "a" "b":'], "main.tf:6"],
  [["  src/a.c:3:5: error: bad"], "src/a.c:3"],
  [["../../src/a.c:3:5: error: bad"], "src/a.c:3"],
  [["wget: server returned error: 502"]],
  [["curl: (22) The requested URL returned error: 404"]],
  [["would reformat src/a.py"], "src/a.py"],
  [["[warn] src/a.ts"], "src/a.ts"],
  [["./app/page.ts:12:5", "Type error: Property 'a' is wrong."], "app/page.ts:12"],
  [["app/a.py:12:0: C0303: Trailing whitespace"], "app/a.py:12"],
  [["./app/page.tsx", "12:5  Error: 'a' is never used."], "app/page.tsx:12"],
  [["FILE: src/A.php", " 12 | ERROR | Line is too long"], "src/A.php:12"],
  [["PHP Fatal error:  Uncaught TypeError in /home/runner/work/x/x/src/a.php on line 7"], "src/a.php:7"],
  [["./deploy.sh: line 9: aws: command not found"], "deploy.sh:9"],
  [["  × Unexpected token", "   ╭─[src/a.ts:3:1]"], "src/a.ts:3"],
  [["** (CompileError) lib/a.ex:4: undefined function f/0"], "lib/a.ex:4"],
  [["E: Unable to locate package libshop"]],
  [["  ⨯ routes/web.php  ordered_imports"], "routes/web.php"],
  [["    java.lang.IllegalStateException at CartTest.java:61"], "CartTest.java:61"],
  [["[ERROR] Failed to execute goal on project shop: Could not resolve dependencies -> [Help 1]"]],
  [["In bin/run.sh line 3:", "echo $a", "     ^-- SC2086 (info): Double quote this."], "bin/run.sh:3"],
  [["F401 `os` imported but unused", " --> src/a.py:1:8"], "src/a.py:1"],
  [["docs/a.rst:12: WARNING: no such label", "1 warning (with warnings treated as errors)."], "docs/a.rst:12"],
])("%p is found far from the end, with its place", async (...[cause, place]) => {
  const { text, places } = await read(...step("make", [...filler(300), "", ...cause, "", ...filler(300), EXIT]));
  for (const line of cause.filter((line) => /\w/.test(line) && !line.startsWith("FILE")))
    expect(text).toContain(line.trim());
  expect(places).toEqual(place ? [place] : []);
  expect(text).toEndWith("part 299\nProcess completed with exit code 1.");
});

test.each([
  ["│ Error: Unsupported argument", 0, ["##[error]Terraform exited with code 1.", EXIT]],
  ["wget: server returned error: 502", 11, ["##[error]buildx failed"]],
  ["wget: server returned error: 502", 400, ["##[error]buildx failed"]],
])("a wrapper's own error does not hide %p, %i lines above it", async (cause, distance, ending) => {
  expect((await read(...step("make", [cause, ...filler(distance), ...ending]))).text).toContain(cause);
});

test("a formatter's file is named above its diff", async () => {
  const { places } = await read(...step("black", ["would reformat src/a.py", ...filler(35, "+x ="), EXIT]));
  expect(places).toEqual(["src/a.py"]);
});

test("pytest's captured output is kept with the assertion", async () => {
  const report = ["=== FAILURES ===", "___ test_a ___", "E   AssertionError", "--- Captured stdout call ---"];
  const { text } = await read(...step("pytest", [...report, "server said 502", "=== 1 failed in 1.0s ===", EXIT]));
  expect(text).toContain("E   AssertionError\nCaptured:\nserver said 502");
});

test("a crash keeps the test among its library frames", async () => {
  const frame = (name: string) => `  File "/usr/lib/python3.12/site-packages/a/b.py", line 5 in ${name}`;
  const frames = [frame("sort"), frame("test_sort"), ...Array.from({ length: 35 }, (_, n) => frame(`call${n}`))];
  const crash = ["Fatal Python error: Segmentation fault", "", "Current thread 0x1 (most recent call first):"];
  const { text } = await read(...step("pytest", [...crash, ...frames, ...filler(200), EXIT]));
  expect(text).toMatch(/Segmentation fault\n.*\n.* in test_sort\n/);
  expect(text).not.toContain("call7");
});

test("paths are relative to wherever the repository was checked out", async () => {
  const checkout = step("actions/checkout@v4", ["Working directory is '/data/ci/shop'"]);
  const { places } = await read(...checkout, ...step("make", ["/data/ci/shop/a.c:3:5: error: bad", EXIT]));
  expect(places).toEqual(["a.c:3"]);
});

test("a step that fails without a word is shown by its script", async () => {
  const log = ["##[group]Run test -f a", "test -f a", "test -f b", "shell: bash", "##[endgroup]", EXIT];
  expect((await read(...log)).text).toStartWith("test -f a\ntest -f b\n");
});

test("a later step's dump of a server's log explains a step that names no cause", async () => {
  const dump = step("docker compose logs", ["web-1  | FATAL: password authentication failed", ...filler(200)]);
  expect((await read(...step("./wait", ["gave up", EXIT]), ...dump)).text).toContain("password authentication");
});

test("a log too large to hold keeps its cause, its end and its line numbers", async () => {
  const wide = filler(9000, "x".repeat(400));
  const digest = await explain(stamped(step("make", [...wide.slice(0, 50), "a.c:3:5: error: bad", ...wide, EXIT])));
  expect(digest.excerpts[0]).toMatchObject({ path: "a.c", log_line: 57 });
  expect(digest.excerpts.at(-1)?.text).toEndWith("8999\nProcess completed with exit code 1.");
  expect(digest.total_lines).toBe(9058);
});

test("a message in the middle of a long line is kept", async () => {
  const line = `fatal: [web]: FAILED! => {"a": "${"x".repeat(900)}", "msg": "No package matching", "z": "${"y".repeat(900)}"}`;
  expect((await read(...step("ansible-playbook", [line, EXIT]))).text).toContain('"msg": "No package matching"');
});

test("errors of an unknown tool that are not shown are counted", async () => {
  const errors = Array.from({ length: 20 }, (_, n) => `  lib/a.zig:${n + 1}:5: error: unused name`);
  const digest = await explain(stamped(step("make", [...errors, ...filler(300), EXIT])));
  expect(digest.excerpts[0]).toMatchObject({ path: "lib/a.zig", line: 1 });
  expect(digest.excerpts.filter(({ path }) => path).length + (digest.failures_omitted ?? 0)).toBe(20);
});
