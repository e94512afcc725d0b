import { describe, expect, test } from "bun:test";
import { buried, explain, fixture } from "./job-log";

/** The fixture, the place of each failure, and words that must survive. */
const CASES: [string, string[], string[]][] = [
  [
    "pytest",
    ["tests/test_cart.py:13", "tests/test_cart.py:7", "shop/cart.py:5"],
    ["test_total", "assert 4 == 3", "JSONDecodeError", "2 failed"],
  ],
  [
    "pytest-short",
    ["tests/test_cart.py:13", "tests/test_cart.py:7", "shop/cart.py:5"],
    ["no database", "assert 4 == 3"],
  ],
  ["pytest-no-tb", Array(3).fill("tests/test_cart.py:"), ["test_total - assert 4 == 3"]],
  ["unittest", ["cart_check.py:4"], ["test_total", "4 != 3"]],
  ["python", ["shop/cart.py:5"], ["JSONDecodeError: Expecting"]],
  [
    "jest",
    ["j/cart.test.js:4", "j/cart.test.js:6", "j/broken.test.js:1"],
    ["cart › adds up", '+   "total": 4', "2 failed, 1 passed"],
  ],
  ["vitest", ["v/cart.test.ts:4", "v/cart.test.ts:6"], ["cart > adds up", '-   "total": 3', "2 failed | 1 passed"]],
  ["bun", ["b/cart.test.ts:4", "b/cart.test.ts:6"], ["cart > adds up", '+   "total": 4', "JSON Parse error"]],
  ["mocha", ["m/cart.js:4"], ["adds up", "4 !== 3"]],
  ["tap", ["m/node.js:5"], ["adds up", "4 !== 3"]],
  ["node-spec", ["m/node.js:5"], ["adds up", "4 !== 3"]],
  ["node", ["src/boom.js:2"], ["reading 'items'"]],
  ["rspec", ["spec/cart_spec.rb:6", "lib/cart.rb:3"], ["Cart adds up", "expected: 3", "got: 4", "2 failures"]],
  ["rspec-load", ["spec/broken_spec.rb:1"], ["cannot load such file"]],
  ["go-test", ["cart/cart_test.go:6"], ["TestTotal/two_items", "total = 4, want 3", "second line"]],
  ["go-test-verbose", ["cart/cart_test.go:6"], ["TestTotal/two_items", "total = 4, want 3"]],
  ["go-build", ["bad/bad.go:3"], ["undefined: missing"]],
  ["go-panic", ["boom/boom.go:3"], ["TestAt", "index out of range"]],
  ["cargo-test", ["src/lib.rs:4"], ["adds_up", "left: 4", "right: 3", "1 failed"]],
  ["rustc", ["src/lib.rs:2", "src/lib.rs:4"], ["expected `u32`, found `&str`", "E0425"]],
  ["tsc", ["src/cart.ts:1", "src/cart.ts:2"], ["TS2322", "are incompatible"]],
  ["tsc-pretty", ["src/cart.ts:1", "src/cart.ts:2"], ["TS2322", "are incompatible", "Found 2 errors"]],
  ["eslint", ["src/lint.js:2"], ["'missing' is not defined"]],
  ["gcc", ["cart.c:3"], ["undeclared"]],
  ["ld", [], ["undefined reference"]],
  ["javac", ["Cart.java:2"], ["variable missing"]],
  ["java", ["Boom.java:2"], ["NumberFormatException", "Boom.java:2"]],
];

const PREFIXES = ["", "@shop/web:test: ", "#12 3.456 ", "web-1  | ", "[0] ", "#7 1.2 web:test: "];

describe.each(CASES)("%s in a 20,000-line log", (name, places, words) => {
  test.each(["", "@shop/web:test: "])("with the prefix %p", (prefix) => check(name, places, words, prefix));
});

test.each(PREFIXES)("the prefix %p is seen through", async (prefix) => {
  await check("rspec", ["spec/cart_spec.rb:6", "lib/cart.rb:3"], ["got: 4"], prefix);
});

async function check(name: string, places: string[], words: string[], prefix: string) {
  const digest = await explain(buried(fixture(name).map((line) => (line.startsWith("::") ? line : prefix + line))));
  const text = digest.excerpts.map((excerpt) => excerpt.text).join("\n");
  const placed = digest.excerpts.filter(({ path }) => path);
  expect(placed.map(({ path, line }) => `${path}:${line ?? ""}`)).toEqual(places);
  for (const word of words) expect(text).toContain(word);
  for (const unwanted of [
    "\x1b",
    "2026-03",
    "node_modules",
    "hostedtoolcache",
    "/rustc/",
    "expected failure",
    "echoed",
  ]) {
    expect(text).not.toContain(unwanted);
  }
  expect(digest.excerpts[0]?.text).not.toContain("decoy");
  for (const excerpt of placed) expect(excerpt.text).not.toContain("decoy");
  expect(new Set(digest.excerpts.map(({ step }) => step))).toEqual(new Set(["Run make check"]));
  expect(digest.total_lines).toBeGreaterThan(20_000);
  expect(digest.failures_omitted).toBeUndefined();
  expect(Buffer.byteLength(JSON.stringify(digest))).toBeLessThan(4000);
}

// These samples follow each tool's format but were not captured from a run.
test.each<[string, string[], string | undefined, string]>([
  [
    "Maven's compiler",
    ["[ERROR] /__w/x/x/src/Cart.java:[2,24] cannot find symbol"],
    "src/Cart.java",
    "cannot find symbol",
  ],
  [
    "Surefire",
    [
      "[ERROR] shop.CartTest.addsUp -- Time elapsed: 0.01 s <<< FAILURE!",
      "java.lang.AssertionError: expected:<3> but was:<4>",
      "\tat shop.CartTest.addsUp(CartTest.java:3)",
      "[INFO]",
    ],
    "shop/CartTest.java",
    "but was:<4>",
  ],
  [
    "Gradle",
    ["CartTest > addsUp() FAILED", "    java.lang.AssertionError at CartTest.java:3"],
    "CartTest.java",
    "addsUp",
  ],
  ["MSBuild", ["D:\\a\\x\\x\\src\\Cart.cs(3,5): error CS0103: The name 'a' does not exist"], "src/Cart.cs", "CS0103"],
  [
    "dotnet test",
    [
      "  Failed Shop.AddsUp [4 ms]",
      "  Error Message:",
      "   Assert.Equal() Failure",
      "Expected: 3",
      "  Stack Trace:",
      "     at Shop.AddsUp() in /__w/x/x/test/Cart.cs:line 9",
      "Failed!  - Failed: 1",
    ],
    "test/Cart.cs",
    "Expected: 3",
  ],
])("%s", async (_, output, path, word) => {
  const [first] = (await explain(buried(output))).excerpts;
  expect(first?.path).toBe(path);
  expect(first?.text).toContain(word);
});
