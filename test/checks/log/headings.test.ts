import { expect, test } from "bun:test";
import { EXIT, filler, read, step } from "./job-log";

test.each<[string[]]>([
  [["The following assertion was thrown during layout:", "A box overflowed."]],
  [["══╡ EXCEPTION CAUGHT BY RENDERING LIBRARY ╞══", "The following _TypeError was thrown:", "A box overflowed."]],
  [["Error: the deployment stopped", "The server said:", "", "The quota is used up."]],
  [["Error: bad input", "  in the first part", "  It was this one:", "The quota is used up."]],
  [["The following packages have unmet dependencies:", "libshop wants libcart 2"]],
  [["src/a.c:3:5: error: static assertion says:", "Two is too few."]],
  [["Error: the plan was turned down:", "One.", "Two.", "It said:", "The quota is used up."]],
  [["Error: it went wrong:", "The quota is used up.", ...filler(50), "Error: it went wrong:", "The key is too short."]],
])("what a heading announces is shown: %j", async (output) => {
  const { text } = await read(...step("make", [...filler(100), "", ...output, ...filler(100), EXIT]));
  expect(text).toContain(output.at(-1) as string);
  if (output.length > 50) expect(text).toContain(output[1]);
});

test("a heading keeps its line when a failure is shortened, or a test's output is", async () => {
  const said = [...filler(1, "a"), "Error from the server:", "The quota is used up.", ..."bcdefgh"];
  const captured = [
    "=== FAILURES ===",
    "___ test_a ___",
    "E   AssertionError",
    "--- Captured stdout call ---",
    ...said,
  ];
  const long = ["  ● cart › adds", ...[...filler(400), ...said, ...filler(400)].map((line) => `    ${line}`)];
  for (const output of [captured, long])
    expect((await read(...step("test", [...output, EXIT]))).text).toMatch(/server:\n *The quota/);
});
