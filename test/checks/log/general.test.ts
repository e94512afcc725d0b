import { expect, test } from "bun:test";
import { EXIT, explain, filler, read, stamped, step } from "./job-log";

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
  [["     2>src/Cart.cs(14,5): error CS0103: The name 'x' does not exist"], "src/Cart.cs:14"],
  [["src/Shop.csproj : error NU1101: Unable to find package Foo."], "src/Shop.csproj"],
  [["My App/Cart.swift:14:5: error: cannot find 'x' in scope"], "My App/Cart.swift:14"],
  [["  Line   src/Cart.php", "  14     Method total() should return int."], "src/Cart.php:14"],
  [["--- pkg/a.go.orig", "+++ pkg/a.go"], "pkg/a.go"],
  [["NameError: uninitialized constant Foo", "Wrapped.", "config/boot.rb:9:in '<main>'"], "config/boot.rb:9"],
  [["[ERROR] These files had format violations:", "[ERROR]     src/main/A.java"], "src/main/A.java"],
  [["docs/a.rst:12: WARNING: no such label", "1 warning (with warnings treated as errors)."], "docs/a.rst:12"],
])("%p is found far from the end, with its place", async (...[cause, place]) => {
  const { text, places } = await read(...step("make", [...filler(300), "", ...cause, "", ...filler(300), EXIT]));
  for (const line of cause.filter((line) => /\w/.test(line) && !/^(?:FILE| +Line )/.test(line)))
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

test.each<[string, string[], string[]]>([
  [
    "Surefire, below a helper, in a package that is usually a library's",
    [
      "[ERROR] org.apache.shop.CartTest.total  Time elapsed: 0.1 s  <<< FAILURE!",
      "java.lang.AssertionError: 3",
      "\tat com.other.Checks.same(Checks.java:8)",
      "\tat app//org.apache.shop.CartTest$1.run(CartTest.java:21)",
      "[ERROR]   CartTest.total:21 Error: could not add",
    ],
    ["org/apache/shop/CartTest.java:21"],
  ],
  [
    "Gradle's short form",
    ["shop.CartTest > adds up FAILED", "    java.lang.AssertionError at CartTest.kt:9"],
    ["shop/CartTest.kt:9"],
  ],
  [
    "a Gradle script",
    ["* Where:", "Build file 'app/build.gradle' line: 14", "", "* What went wrong:", "No method foo()"],
    ["app/build.gradle:14"],
  ],
  [
    "JUnit's console under Ant, in an inherited test",
    ["  JUnit Jupiter:CartTest:addsUp()", "    => java.lang.Error: 3", "       shop.Base.addsUp(Base.java:4)"].map(
      (line) => `    [junit] ${line}`,
    ),
    ["shop/Base.java:4"],
  ],
  [
    "PHPUnit",
    ["There was 1 failure:", "", "1) CartTest::testTotal", "Not 3.", "", "vendor/a/b.php:9", "tests/CartTest.php:20"],
    ["tests/CartTest.php:20"],
  ],
  ["Minitest", ["Failure:", "CartTest#test_total [test/cart_test.rb:9]:", "Expected: 3"], ["test/cart_test.rb:9"]],
])("the only place in %s is the project's own", async (_, output, expected) => {
  expect((await read(...step("make", [...output, "", ...filler(100), EXIT]))).places).toEqual(expected);
});

test("a compiler's error that its step swallowed explains a later step, however much that one printed", async () => {
  const build = step("make | tee log", ["src/a.c:3:5: error: bad"]);
  expect((await read(...build, ...step("zip", [...filler(30), EXIT]))).places).toEqual(["src/a.c:3"]);
});
