import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { anchorIn } from "../../src/diff/anchor";
import { toReplacement } from "../../src/diff/edits";
import { parseHunks, parseUnifiedDiff } from "../../src/diff/parse";
import { fileFinder } from "../../src/diff/paths";
import { startCli } from "../support/cli";

const PATCH = [
  "@@ -1,6 +1,7 @@ function f() {",
  " \tconst a = 1;\r",
  "-\treturn a;\r",
  "+\tif (a) return null;\r",
  "+\r",
  "+\treturn null;\r",
  " }",
  " - item",
  "-gone();",
  " end();",
  "@@ -20 +21,2 @@",
  "-last",
  "\\ No newline at end of file",
  "+end();",
  "+10: ten",
  "\\ No newline at end of file",
].join("\n");
const FILE = { path: "f.ts", status: "modified", hunks: parseHunks(PATCH) } as const;

describe("quoted code", () => {
  test.each([
    ["const  a", { line: 1, side: "RIGHT" }],
    ["return a;", { line: 2, side: "LEFT" }],
    ["return null;", { line: 4, side: "RIGHT" }],
    ["  if (a) return null;\r\n  return null;\n}\n", { startLine: 2, line: 5 }],
    ["a = 1;\nif (a)", { startLine: 1, line: 2 }],
    ["+\tif (a) return null;\n+\n+\treturn null;", { startLine: 2, line: 4 }],
    ["-return a;\n+if (a) return null;", { startLine: 2, startSide: "LEFT", line: 2, side: "RIGHT" }],
    ["5: -gone();", { line: 5, side: "LEFT" }],
    ["21: +end();", { line: 21 }],
    ["7: end();", { line: 7 }],
    ["     7\tend();", { line: 7 }],
    ["+end();", { line: 21 }],
    ["- item", { line: 6, side: "RIGHT" }],
    ["6: - item", { line: 6, side: "RIGHT" }],
    ["10: ten", { line: 22 }],
    ["```ts\ngone();\n```", { line: 5, side: "LEFT" }],
  ])("%j is placed", (match, expected) => {
    expect(anchorIn(FILE, { match })).toMatchObject(expected);
  });

  test("with a pasted plus is a line, not the end of a sum", () => {
    const hunks = parseHunks("@@ -0,0 +1,2 @@\n+const sum = base + tax(order);\n+  tax(order);");
    expect(
      ["+  tax(order);", "base + tax", "│    2 +   tax(order);"].map(
        (match) => anchorIn({ ...FILE, hunks }, { match }).line,
      ),
    ).toEqual([2, 1, 2]);
  });

  test("in two places needs a line, and then takes the nearer", () => {
    expect(() => anchorIn(FILE, { match: "end();" })).toThrow("2 places");
    expect(() => anchorIn(FILE, { match: "end();", line: 14 })).toThrow("2 places");
    expect(anchorIn(FILE, { match: "end();", line: 100 }).line).toBe(21);
  });

  test("that is nearly right is answered with the real line", () => {
    expect(() => anchorIn(FILE, { match: "const a = 2;" })).toThrow(
      expect.objectContaining({ hint: expect.stringContaining("1: \tconst a = 1;") }),
    );
  });
});

describe("paths", () => {
  const files = parseUnifiedDiff(
    [
      'diff --git "a/caf\\303\\251 x.ts" "b/caf\\303\\251 x.ts"\nnew file mode 100644',
      "diff --git a/old.ts b/src/new.ts\nrename from old.ts\nrename to src/new.ts",
      "diff --git a/index.js b/index.js\nBinary files a/index.js and b/index.js differ\n",
    ].join("\n"),
  );
  const find = fileFinder(files, { root: "/home/shop", cwd: "/home/shop/src", repository: "shop" });

  test.each([
    ["cafe\u0301 x.ts", "café x.ts"],
    ["old.ts", "src/new.ts"],
    ["./src//new.ts", "src/new.ts"],
    ["new.ts", "src/new.ts"],
    ["../index.js", "index.js"],
    [".\\src\\new.ts", "src/new.ts"],
    ["b/src/new.ts", "src/new.ts"],
    ["/home/shop/src/new.ts", "src/new.ts"],
    ["D:\\a\\shop\\shop\\src\\new.ts", "src/new.ts"],
    ["/build/src/new.ts", "src/new.ts"],
    ["/home/shop/vendor/index.js", undefined],
    ["/runner/shop/shop/vendor/index.js", undefined],
    ["vendor/index.js", undefined],
  ])("%s means %s", (given, path) => {
    expect(find(given)?.path).toBe(path);
  });
});

describe("a linter's edits", () => {
  const known = (line) => lines.get(line);
  const lines = new Map([
    [1, "let é = '😀' == b;"],
    [2, "two"],
    [3, "three"],
  ]);
  const edit = (line, column, endLine, endColumn, text, unit = "utf-16") => ({
    start: { line, column },
    end: { line: endLine, column: endColumn },
    text,
    unit,
  });

  test.each([
    ["utf-16", 14],
    ["code-point", 13],
    ["byte", 17],
  ])("count columns in %s", (unit, column) => {
    expect(
      toReplacement([edit(1, column, 1, column + 2, "===", unit), edit(1, 1, 1, 4, "const", unit)], known).lines,
    ).toEqual(["const é = '😀' === b;"]);
  });

  test("delete, join and insert whole lines, but not unknown or overlapping ones", () => {
    expect(toReplacement([edit(2, 1, 3, 1, "")], known)).toEqual({ startLine: 2, line: 2, lines: [] });
    expect(toReplacement([edit(2, 4, 3, 1, " ")], known)).toEqual({ startLine: 2, line: 3, lines: ["two three"] });
    expect(toReplacement([edit(2, 1, 2, 1, "new\n")], known)).toEqual({ startLine: 2, line: 2, lines: ["new", "two"] });
    expect(toReplacement([edit(3, 1, 4, 2, "")], known)).toBeUndefined();
    expect(toReplacement([edit(2, 1, 2, 3, ""), edit(2, 2, 2, 4, "")], known)).toBeUndefined();
  });
});

test("every row of `diff view` is accepted, and comes back as the same code_context", async () => {
  const cli = await startCli();
  const line = fc.constantFrom("a", "b", "", "\tc();", "é 日本", "d\r", "@@ -1 +1 @@", "\\ x", "  }", "a+b");
  const file = fc.option(
    fc
      .tuple(fc.array(line, { maxLength: 14 }), fc.constantFrom("\n", ""))
      .map(([lines, end]) => lines.join("\n") + end),
    { nil: undefined },
  );
  let rows = 0;
  const property = fc.asyncProperty(
    fc.constantFrom("a.ts", "dir/with space.ts", "données/é.py"),
    file,
    file,
    async (path, before, after) => {
      const tree = (text) => (text === undefined ? {} : { [path]: text });
      const pull = cli.repository.pull({ base: tree(before), head: tree(after) });
      const { id } = pull.review({ author: "viewer", state: "PENDING" });
      const { files } = (await cli.prr(`diff view ${pull.number}`)).json;
      for (const row of files.flatMap(({ hunks }) => hunks.flatMap(({ lines }) => lines))) {
        const [, number, removed] = /^(\d+): (-?)/.exec(row);
        cli.github.world.clockOffset += 10_000;
        const { json } = await cli.prr(
          `review add-comment --review-id ${id} --line ${number} --side ${removed ? "LEFT" : "RIGHT"} --body x --path`,
          [path],
        );
        expect(json.code_context).toEqual([row]);
        rows++;
      }
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 25 });
  expect(rows).toBeGreaterThan(100);
});
