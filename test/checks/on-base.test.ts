import { expect, test } from "bun:test";
import { isSameFailure } from "../../src/checks/log/same-failure";
import { start } from "../status/support";

const excerpts = (text) => [{ log_line: 1, text }];

test.each([
  ["✕ charges (1204 ms)", "✕ charges (87 ms)", true],
  ["--- FAIL: TestCharge (0.02s)", "--- FAIL: TestCharge (1.30s)", true],
  ["1 failed, 12 passed in 3.10s", "1 failed, 9 passed in 2.4s", true],
  ["not ok 7 - charges\nduration_ms: 1.02", "not ok 5 - charges\nduration_ms: 3.5", true],
  ["at charge (src/pay.js:31:29)", "at charge (src/pay.js:28:29)", true],
  ["2026-01-02T10:00:00.5Z refused", "2026-01-01T09:00:00.1Z refused", true],
  ["✕ charges", "✕ charges\n✕ refunds", true],
  ["✕ charges\n✕ refunds", "✕ charges", false],
  ["Error: refused\nError: refused", "Error: refused", false],
  ["Received: 410", "Received: 500", false],
  ["pageCount(41)", "pageCount(40)", false],
  ["expected a wait of 30s", "expected a wait of 3s", false],
  ["2 failed, 9 passed", "1 failed, 9 passed", false],
  ["", "", false],
])("%j is within %j: %p", (head, base, same) => {
  expect(isSameFailure(excerpts(head), excerpts(base))).toBe(same);
});

const log = (...failures) =>
  `##[group]Run npm test\n##[endgroup]\n${failures.map((name) => `Error: ${name} is wrong\n`).join("")}##[error]Process completed with exit code 1.\n`;

test.each([
  ["the same", log("tax"), log("tax"), { same_on_base: true }],
  [
    "a new one besides",
    log("tax", "total"),
    log("tax"),
    { base_excerpts: [expect.objectContaining({ text: expect.stringContaining("tax") })] },
  ],
  ["unknown, since the base's log has gone", log("tax"), undefined, {}],
  ["unknown, since no step is marked", "Error: tax\n", "Error: tax\n", {}],
])("a failure that the base has too: %s", async (_, ofHead, ofBase, expected) => {
  const { cli, pull } = await start();
  pull.check({ name: "test", result: "FAILURE", run: 50, event: "push", log: ofBase }, pull.base);
  pull.check({ name: "test", result: "FAILURE", run: 2, log: ofHead });
  const [{ on_base, same_on_base, base_excerpts }] = (await cli.prr("checks log 42")).json;
  expect({ on_base, same_on_base, base_excerpts }).toEqual({ on_base: true, ...expected });
});

test("failures that did not fit may be new ones", async () => {
  const { cli, pull } = await start();
  const failure = (index) =>
    `--- FAIL: TestCase${index} (0.00s)\n    cart_test.go:${index}: ${`got ${index}, `.repeat(30)}\n`;
  const failures = Array.from({ length: 80 }, (_, index) => failure(index + 1)).join("");
  const long = log().replace("##[error]", `${failures}##[error]`);
  pull.check({ name: "test", result: "FAILURE", run: 50, event: "push", log: long }, pull.base);
  pull.check({ name: "test", result: "FAILURE", run: 2, log: long });
  const [{ failures_omitted, same_on_base }] = (await cli.prr("checks log 42")).json;
  expect([failures_omitted > 0, same_on_base]).toEqual([true, undefined]);
});
