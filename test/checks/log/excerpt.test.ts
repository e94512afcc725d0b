import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { buried, cleanLog, EXIT, explain, fixture, noise, STAMP, stamped, step } from "./job-log";

const textOf = async (log: string) => (await explain(log)).excerpts.map(({ text }) => text).join("\n");
const bytes = (value: unknown) => Buffer.byteLength(JSON.stringify(value));
const jestFailure = (name: string, ...message: string[]) => [
  `  ● ${name}`,
  "",
  ...message.map((line) => `    ${line}`),
  "",
  "      at f (src/a.test.js:4:2)",
  "",
];

test("an empty log has no excerpts", async () => {
  expect(await explain("")).toEqual({ excerpts: [], total_lines: 0 });
});

test("log_line counts the lines that cleanLog returns", async () => {
  const log = buried(fixture("rustc"));
  const [first] = (await explain(log)).excerpts;
  expect((await cleanLog(log))[(first?.log_line ?? 0) - 1]).toBe("error[E0308]: mismatched types");
});

test("an unknown tool is explained by the end of its step", async () => {
  const log = stamped([
    ...step("./deploy", [...noise(5000), "the bucket is gone", EXIT]),
    "Post job cleanup.",
    "tidying",
  ]);
  expect(await textOf(log)).toEndWith("the bucket is gone\nProcess completed with exit code 1.");
});

test("with no error mark, the tail before the clean-up is shown", async () => {
  expect(await textOf(stamped([...noise(500), "last words", "Post job cleanup.", "tidying"]))).toEndWith("last words");
});

test("an action's message is kept whole", async () => {
  const log = stamped([
    ...step("acme/check@v1", [...noise(900), "::error::conf/app.yml:7: bad key%0Ause `name`", ...noise(900)]),
  ]);
  expect((await explain(log)).excerpts.at(-1)).toMatchObject({
    step: "Run acme/check@v1",
    path: "conf/app.yml",
    line: 7,
    text: "conf/app.yml:7: bad key\nuse `name`",
  });
});

test("a line marked by a problem matcher is reported once", async () => {
  const marked = fixture("tsc").map((line) => (line.startsWith("src") ? `##[error]${line}` : line));
  expect((await textOf(buried(marked))).match(/TS2322/g)).toHaveLength(2);
});

test("a script's own group named Run is not mistaken for a step's header", async () => {
  expect(await textOf(buried(["::group::Run the compiler", ...fixture("tsc"), "::endgroup::"]))).toContain("TS2322");
});

test("a bare exit is explained by an earlier step", async () => {
  const log = stamped([...step("tsc || true", fixture("tsc")), ...step("exit 1", [EXIT])]);
  expect((await explain(log)).excerpts[0]).toMatchObject({ step: "Run tsc || true", path: "src/cart.ts" });
});

test("interleaved packages are told apart, and pnpm's directory completes the path", async () => {
  const mixed = fixture("jest").flatMap((line) => [`packages/web test: ${line}`, "packages/api test: working"]);
  const [first] = (await explain(buried(mixed))).excerpts;
  expect(first).toMatchObject({ path: "packages/web/j/cart.test.js", line: 4 });
  expect(first?.text).not.toContain("working");
});

test("of hundreds of failures, distinct ones and the totals are kept and the rest counted once", async () => {
  const alike = Array.from({ length: 400 }, (_, n) => jestFailure(`case ${n}`, `no database on port ${n}`)).flat();
  const failures = [...alike, ...jestFailure("odd one", "Expected: 3")];
  const digest = await explain(
    buried([...failures, "Summary of all failing tests", ...failures, "Tests:       401 failed, 401 total"]),
  );
  expect(digest.excerpts.map(({ text }) => text.split("\n")[0])).toEqual([
    "● case 0",
    "● case 1",
    "● case 2",
    "● odd one",
    "Tests:       401 failed, 401 total",
  ]);
  expect(digest.failures_omitted).toBe(397);
});

test("distinct failures fill the budget and no more", async () => {
  const errors = Array.from(
    { length: 500 },
    (_, n) => `a.ts(${n + 1},1): error TS2304: Cannot find '${"é".repeat(n % 50)}${"x".repeat(n / 50)}'.`,
  );
  const digest = await explain(buried([...errors, "Found 500 errors."]));
  expect(bytes(digest)).toBeWithin(7000, 8001);
  expect(digest.excerpts.at(-1)?.text).toBe("Found 500 errors.");
  expect(digest.excerpts.length - 1 + (digest.failures_omitted ?? 0)).toBe(500);
});

test("a long diff keeps its changed lines", async () => {
  const same = (from: number) => Array.from({ length: 700 }, (_, n) => `  "key${from + n}": true,`);
  const text = await textOf(buried(jestFailure("big", ...same(0), '- "total": 3,', '+ "total": 4,', ...same(700))));
  for (const kept of ["● big", '- "total": 3', '+ "total": 4', "…", "a.test.js:4"]) expect(text).toContain(kept);
});

test("a huge line is clipped", async () => {
  const text = await textOf(buried(jestFailure("big", `Received: ${"x".repeat(5_000_000)}`, "Expected: 3")));
  expect(text).toMatch(/Received: x{100,500}…x+\n +Expected: 3/);
});

test("any log is explained within any budget", async () => {
  const real = readdirSync(`${import.meta.dir}/fixtures`)
    .sort()
    .map((file) => fixture(file.replace(".txt", "")));
  const piece = fc.oneof(
    fc
      .tuple(fc.constantFrom(...real), fc.nat(40), fc.nat(60))
      .map(([lines, from, count]) => lines.slice(from, from + count)),
    fc.constantFrom([EXIT], step("x", []), ["##[group]Run y"], ["Post job cleanup."], ["\ud800\x1b[\r"]),
    fc
      .tuple(
        fc.constantFrom("", "##[error]", `${STAMP}##[error]`),
        fc.string({ unit: "binary", maxLength: 700, size: "max" }),
      )
      .map((parts) => [parts.join("")]),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 25, size: "max" }),
      fc.integer({ min: 60, max: 9000 }),
      async (pieces, budget) => {
        const digest = await explain(pieces.flat().join("\n"), budget);
        expect(bytes(digest)).toBeLessThanOrEqual(budget);
        for (const { log_line } of digest.excerpts) expect(log_line).toBeWithin(1, digest.total_lines + 1);
      },
    ),
    { seed: 1, numRuns: 400 },
  );
});

test("a tail that does not fit loses its beginning", async () => {
  const output = Array.from({ length: 30 }, (_, n) => `${"wide ".repeat(90)}line ${n}`);
  const text = await textOf(stamped(step("./deploy", [...output, EXIT])));
  expect(text).not.toContain("line 0");
  expect(text).toContain(output.slice(-4).join("\n"));
});
