import { expect, test } from "bun:test";
import { EXIT, filler, read, step } from "./job-log";

const NODE = ["Error: cannot reach the server", "    at connect (src/logged.js:7:3)"];
const JAVA = ["java.io.IOException: Connection refused", "\tat shop.Logged.connect(Logged.java:7)"];
const PYTHON = ["Traceback (most recent call last):", '  File "logged.py", line 7, in f', "OSError: cannot connect"];
const JEST = [
  "FAIL src/a.test.js",
  "  ● adds",
  "    Expected: 1",
  "      at f (src/a.test.js:9:1)",
  "Tests:  1 failed",
];

test.each<[string, string[], string[]]>([
  ["Jest", ["PASS src/b.test.js", "  ● Console", ...NODE.map((line) => `    ${line}`), ...JEST], ["src/a.test.js:9"]],
  [
    "Jest, after the failure",
    [...JEST.slice(0, -1), "PASS src/b.test.js", ...NODE, "Tests:  1 failed"],
    ["src/a.test.js:9"],
  ],
  [
    "Mocha",
    [
      ...NODE,
      "    ✔ retries",
      "    1) adds",
      "  1 failing",
      "  1) adds:",
      "     Error: 2",
      "      at f (test/a.js:9:1)",
    ],
    ["test/a.js:9"],
  ],
  [
    "Surefire",
    [
      ...JAVA,
      "[INFO] Tests run: 1, Failures: 0, Errors: 0, Skipped: 0",
      "[ERROR] shop.CartTest.total  Time elapsed: 0.1 s  <<< FAILURE!",
      "\tat shop.CartTest.total(CartTest.java:9)",
    ],
    ["shop/CartTest.java:9"],
  ],
  [
    "go test, with a problem matcher",
    [
      ...["=== RUN   TestA", "##[error]    logged_test.go:7: error: cannot connect", "--- PASS: TestA (0.00s)"],
      ...["=== RUN   TestB", "    a_test.go:9: got 2", "--- FAIL: TestB (0.00s)"],
    ],
    ["a_test.go:9"],
  ],
  [
    "cargo test --show-output",
    [
      ...["successes:", "", "---- retries stdout ----", "thread 'a' panicked at src/logged.rs:7:1:", "no", ""],
      ...["failures:", "", "---- adds stdout ----", "thread 'b' panicked at src/a.rs:9:1:", "2", "", "failures:"],
    ],
    ["src/a.rs:9"],
  ],
  [
    "GoogleTest",
    [
      ...["[ RUN      ] A.Retries", "E0101 10:00:00.1 7 logged.cc:7] error: cannot connect", "[       OK ] A.Retries"],
      ...["[ RUN      ] A.Adds", "test/a.cc:9: Failure", "Expected equality", "[  FAILED  ] A.Adds"],
    ],
    ["test/a.cc:9"],
  ],
  [
    "ExUnit",
    [
      ...["..", "10:00:00.1 [error] GenServer terminating", "    (shop) lib/logged.ex:7: Shop.connect/0", "..", ""],
      ...["  1) test adds (CartTest)", "     test/a_test.exs:9", "     Assertion with == failed"],
    ],
    ["test/a_test.exs:9"],
  ],
  [
    "Dart's reporter for Actions",
    ["##[group]✅ retries", ...NODE, "##[endgroup]", "##[group]❌ adds (failed)", "Error: 2", "    at f (a.js:9:1)"],
    ["a.js:9"],
  ],
  ["a script whose failure has no place", [...PYTHON, "✓ retries", ...filler(5), "✗ adds: 2 is not 3"], []],
  ["a runner with its verdict last", ["✓ retries", ...NODE, "✗ adds"], ["src/logged.js:7"]],
  ["a runner with its verdict first", ["✗ adds", ...NODE, "✓ retries"], ["src/logged.js:7"]],
  ["a run in which no test failed", [...NODE, "✓ retries"], ["src/logged.js:7"]],
  ["a script that sums up at its end", ["a.zig:9:1: error: unused", "✓ format", "✗ build"], ["a.zig:9"]],
])("only a failure gives a place in %s", async (_, output, expected) => {
  expect((await read(...step("test", [...output, "", ...filler(100), EXIT]))).places).toEqual(expected);
});
