import { expect, test } from "bun:test";
import { EXIT, filler, read, step } from "./job-log";

const hook = (name: string, result: string, ...output: string[]) => [
  `${name.padEnd(70, ".")}${result}`,
  ...(result === "Failed" ? [`- hook id: ${name}`, "- exit code: 1", "", ...output, ""] : []),
];
const SPELLING = "docs/a.md:4: teh ==> the";
const TYPES = "src/a.py:3: error: Incompatible return value";
const QUIET = "The lock file is older than its manifest";

test.each<[string, string[], string[], string[]]>([
  [
    "pre-commit",
    [
      ...hook("end-of-file-fixer", "Failed", "Fixing docs/b.md"),
      ...hook("check-yaml", "Passed"),
      ...hook("lock", "Failed", QUIET),
      ...hook("mypy", "Failed", TYPES),
      ...hook("shellcheck", "(no files to check)Skipped"),
    ],
    ["end-of-file-fixer..", "Fixing docs/b.md", "lock..", QUIET, "mypy..", TYPES],
    ["docs/b.md", "src/a.py:3"],
  ],
  [
    "pre-commit, where the first hook says much",
    [
      ...hook("mypy", "Failed", ...filler(200).map((_, n) => `src/a.py:${n + 1}: error: No name ${"x".repeat(n)}`)),
      ...hook("codespell", "Failed", ...filler(40), SPELLING, ...filler(40)),
      ...hook("lock", "Failed", QUIET),
    ],
    ["mypy..", "codespell..", SPELLING, QUIET],
    ["src/a.py:1", "docs/a.md:4"],
  ],
  [
    "pre-commit, with its diff",
    [
      ...hook("prettier", "Failed"),
      "All changes made by hooks:",
      "diff --git a/src/b.ts b/src/b.ts",
      "@@ -1 +1 @@",
      "+b;",
    ],
    ["prettier..", "+b;"],
    ["src/b.ts"],
  ],
  [
    "Overcommit",
    ["Check the lock.........[Lock] FAILED", QUIET, "Check types.........[Mypy] FAILED", TYPES],
    ["[Lock]", QUIET, TYPES],
    ["src/a.py:3"],
  ],
  ["lint-staged", ["✖ lock --check:", QUIET, "", "✖ mypy:", TYPES], ["lock --check", QUIET, TYPES], ["src/a.py:3"]],
  [
    "Lefthook",
    ["┃  lock ❯", "", QUIET, "exit status 1", "┃  types ❯", "", TYPES, "exit status 1"],
    ["lock ❯", QUIET, TYPES],
    ["src/a.py:3"],
  ],
  [
    "tox",
    ["lock", "types"].flatMap((name, n) => [
      `${name}: commands[0]> ./${name}`,
      n ? TYPES : QUIET,
      `${name}: exit 1 (0.20 seconds) /tmp> ./${name} pid=7`,
    ]),
    ["lock: exit 1", QUIET, "types: exit 1", TYPES],
    ["src/a.py:3"],
  ],
  [
    "Nox",
    ["lock", "mypy"].flatMap((name, n) => [
      `nox > ${name}`,
      n ? TYPES : QUIET,
      `nox > Command ${name} failed with exit code 1`,
    ]),
    [QUIET, TYPES],
    ["src/a.py:3"],
  ],
  [
    "make -k",
    [SPELLING, "make: *** [Makefile:2: spell] Error 65", TYPES, "make: *** [Makefile:5: types] Error 1"],
    [SPELLING, "spell] Error", TYPES],
    ["docs/a.md:4", "src/a.py:3"],
  ],
  [
    "Bazel",
    [
      "FAIL: //shop:lock_test (see a.log)",
      QUIET,
      "=".repeat(80),
      "FAIL: //shop:types_test (see b.log)",
      TYPES,
      "=".repeat(80),
    ],
    ["lock_test", QUIET, "types_test", TYPES],
    ["src/a.py:3"],
  ],
  [
    "CTest",
    [
      "1/3 Test #1: cart ......***Timeout  9.00 sec",
      "    Start 2: tax",
      "2/3 Test #2: tax ......***Failed  0.01 sec",
      QUIET,
    ],
    ["cart ...", "tax ...", QUIET],
    [],
  ],
])("every task that failed under %s is shown", async (_, output, causes, expected) => {
  const { text, places } = await read(...step("check", [...output, "", ...filler(100), EXIT]));
  for (const cause of causes) expect(text).toContain(cause);
  expect(places).toEqual(expect.arrayContaining(expected));
  expect(text).not.toContain("check-yaml");
});

test("a script's own `...Failed` is no task, and hides no later cause", async () => {
  const output = [
    "Connecting...Failed",
    ...filler(50),
    ..."abcde".split("").map((name) => `${name}.py:1: ${name} is odd`),
  ];
  expect((await read(...step("check", [...output, ...filler(100), EXIT]))).places).toHaveLength(5);
});
