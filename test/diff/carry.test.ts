import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { LineCarrier, linesOf, wholeFile } from "../../src/diff/carry";

function carry(before, after, line, startLine = line) {
  const found = new LineCarrier(wholeFile(linesOf(before)), linesOf(after)).carry({ startLine, line });
  return `${found.fit} ${found.line}`;
}

/** With only the line and the three above it known. */
function fromHunk(before, after, line, heading?) {
  const first = Math.max(1, line - 3);
  const excerpt = { lines: linesOf(before).slice(first - 1, line), first, whole: false, heading };
  const found = new LineCarrier(excerpt, linesOf(after)).carry({ startLine: line, line });
  return found && `${found.fit} ${found.line}`;
}

const fn = (name, ...body) => `function ${name}(user) {\n${body.map((line) => `  ${line}\n`).join("")}}\n\n`;
const LOAD = fn("load", "return fetchUser(user);");
const spec = (title) =>
  `test("${title}", () => {\n  const cart = newCart();\n  cart.add(item);\n  cart.pay(card);\n  expect(cart.total).toBe(5);\n});\n\n`;

describe("with both versions", () => {
  const calls = "one()\ntwo()\nthree()\n";

  test.each([
    ["lines are added above", calls, `zero()\n${calls}`, 3, "exact 4"],
    ["each line gains a semicolon", calls, "one();\ntwo();\nthree();\n", 3, "edited 3"],
    ["the lines are wrapped", calls, "if (ready) {\n  one()\n  two()\n  three()\n}\n", 3, "edited 4"],
    [
      "a line is reworded among new ones",
      "a(1)\nsend(order, user)\nz(1)\n",
      "a(1)\nlog(x)\nsend(order, user, now)\nz(1)\n",
      2,
      "edited 3",
    ],
    [
      "a line is split",
      "a(1)\nsendMail(order, user)\nz(1)\n",
      "a(1)\nsendMail(\n  order,\n  user,\n)\nz(1)\n",
      2,
      "edited 2",
    ],
    [
      "a line is replaced by another",
      "a(1)\nsend(order)\nb(1)\nz(1)\n",
      "a(1)\nwait()\nquit()\nb(1)\nz(1)\n",
      2,
      "approximate 2",
    ],
    ["a line is deleted", calls, "one()\nthree()\n", 2, "gone 2"],
    [
      "a function moves",
      fn("save", "write(user);", "return true;") + LOAD + spec("a"),
      LOAD + spec("a") + fn("save", "write(user);", "return true;"),
      3,
      "exact 14",
    ],
    ["a near copy is put above", spec("pays"), spec("pays twice") + spec("pays"), 5, "exact 12"],
    ["a near copy is put below", spec("pays") + LOAD, spec("pays") + spec("pays twice") + LOAD, 5, "exact 5"],
    [
      "its function gains an argument",
      fn("save", "write(user);", "return true;"),
      fn("save", "write(user);", "return true;").replace("user", "user, now"),
      3,
      "exact 3",
    ],
    [
      "a test is added between an annotation's copies",
      "class A {\n  @Test\n  void a() {}\n\n  @Test\n  void z() {}\n}\n",
      "class A {\n  @Test\n  void a() {}\n\n  @Test\n  void m() {}\n\n  @Test\n  void z() {}\n}\n",
      5,
      "exact 8",
    ],
  ])("%s", (_, before, after, line, expected) => {
    expect(carry(before, after, line)).toBe(expected);
  });

  test.each([
    [["return true;"], ["return true;"]],
    [
      ["write(user);", "return true;"],
      ["check(user.role);", "return true;"],
    ],
    [
      ["if (!user) return false;", "return true;"],
      ["if (!user) return false;", "return true;"],
    ],
    [["write(user);", "return result(user);"], ["return result(user);"]],
  ])("the end of a deleted function is not that of a new one: %j", (old, fresh) => {
    const line = 5 + old.length;
    for (const rest of ["", fn("last", "return 1;")]) {
      const [before, after] = [LOAD + fn("save", ...old) + rest, LOAD + fn("isAdmin", ...fresh) + rest];
      expect(carry(before, after, line)).not.toStartWith("exact");
      expect(fromHunk(before, after, line) ?? "").not.toStartWith("exact");
    }
  });

  test("a line that is in another function now is not exact, however many equal lines surround it", () => {
    const steps = (name) => Array.from({ length: 30 }, (_, at) => `${name}${at}(user);`);
    const body = [...steps("first"), "if (user) {", "  return null;", "}", ...steps("then")];
    const before = fn("save", "open(user);", ...body);
    expect(carry(before, LOAD + before, 34)).toBe("exact 38");
    expect(carry(before, fn("save", "open(user);") + fn("remove", ...body), 34)).not.toStartWith("exact");
  });

  test("of two equal lines among changed ones, neither is surely the one that is left", () => {
    const before = "alpha(1)\nsend(order, user)\nbeta(2)\ngamma(3)\nsend(order, user)\ndelta(4)\n";
    const after = "north(5)\nsend(order, user)\nsouth(6)\n";
    for (const line of [2, 5]) expect(carry(before, after, line)).not.toStartWith("exact");
  });

  test("a range that has grown is edited, and ends where its last line is", () => {
    expect(carry(calls, "one()\nmore()\nstill()\ntwo()\nthree()\n", 3, 1)).toBe("edited 5");
  });
});

describe("with only a hunk", () => {
  test("finds moved lines, and never takes a near copy for the original", () => {
    expect(fromHunk(spec("pays"), LOAD + spec("pays"), 5)).toBe("exact 9");
    expect(fromHunk(spec("pays"), spec("pays twice") + spec("pays"), 5)).toStartWith("approximate");
    expect(fromHunk(spec("pays"), spec("pays twice") + spec("pays").replace("toBe(5)", "toBe(6)"), 5)).toStartWith(
      "approximate",
    );
  });

  test("goes by the function that the hunk's header names", () => {
    const heading = 'test("pays", () => {';
    expect([
      fromHunk(spec("pays"), LOAD + spec("pays"), 5, heading),
      fromHunk(spec("pays"), spec("refunds"), 5, heading),
    ]).toEqual(["exact 9", "approximate 5"]);
  });

  test("follows a formatter's edit, and knows nothing of unrelated code", () => {
    expect(fromHunk("one()\ntwo()\nthree()\n", "if (a) {\n  one();\n  two();\n  three();\n}\n", 3)).toBe("edited 4");
    expect(fromHunk("one()\ntwo()\nthree()\n", LOAD, 3)).toBeUndefined();
  });
});

test("whatever functions are added, dropped or reordered, an exact line is in the function that it was in", () => {
  const bodies = fc.array(fc.constantFrom("return true;", "log(user);", "check(user);", "count += 1;"), {
    minLength: 1,
    maxLength: 2,
  });
  const versions = fc.array(bodies, { minLength: 2, maxLength: 8 }).chain((all) => {
    const functions = all.map((body, index) => fn(`step${index}`, ...body));
    return fc.tuple(fc.shuffledSubarray(functions, { minLength: 1 }), fc.shuffledSubarray(functions, { minLength: 1 }));
  });
  const owners = (functions) =>
    functions.flatMap((text) => linesOf(text).map((_, offset) => `${text.slice(0, 14)} ${offset}`));
  fc.assert(
    fc.property(versions, ([before, after]) => {
      const [old, now] = [linesOf(before.join("")), linesOf(after.join(""))];
      const carrier = new LineCarrier(wholeFile(old), now);
      for (const [index, owner] of owners(before).entries()) {
        const found = old[index] === "" ? undefined : carrier.carry({ startLine: index + 1, line: index + 1 });
        if (found?.fit === "exact") expect(owners(after)[found.line - 1]).toBe(owner);
      }
    }),
    { seed: 9, numRuns: 400 },
  );
});
