import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { isInPlaceAltered } from "../../src/suggestions/in-place";
import { spliceLines } from "../../src/suggestions/splice";
import { startCli } from "../support/cli";

const suggests = (code) => ({ body: `\`\`\`suggestion\n${code}\n\`\`\`` });

test("a thread's suggestion is its latest published one, and a resolved thread has one only when it is named", async () => {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  const thread = pull.thread({ path: "new.txt", line: 1, ...suggests("first") });
  const draft = pull.review({ author: "viewer", state: "PENDING" });
  for (const reply of [suggests("second"), { body: "Yes." }, { review: draft, ...suggests("third") }])
    pull.reply(thread, reply);
  pull.thread({ path: "new.txt", line: 2, resolvedBy: "author", ...suggests("resolved") });
  const plain = pull.thread({ path: "new.txt", line: 3 });
  expect((await cli.prr("suggestions list 42")).json.map(({ suggestion }) => suggestion)).toEqual(["second"]);
  expect((await cli.prr(`suggestions apply 42 --thread-id ${plain.id}`)).error.code).toBe("not_found");
});

test("neighbours are applied in either order, other words for the same line are not, nor is one that starts on removed lines", async () => {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  const places = [
    { line: 10, startLine: 10, startSide: "LEFT" },
    { line: 30 },
    { line: 29 },
    { line: 31 },
    { line: 30 },
  ];
  for (const [index, place] of places.entries())
    pull.thread({ path: "src/a.ts", ...place, ...suggests(`new ${index}`) });
  const { results } = (await cli.prr("suggestions apply 42 --all")).output;
  expect(results.map(({ status }) => status)).toEqual(["conflict", "applied", "applied", "applied", "conflict"]);
  expect(readFileSync(`${cli.cwd}/src/a.ts`, "utf8")).toBe(
    numbered(40, { 10: "  const ten = 10;", 29: "new 2", 30: "new 1", 31: "new 3" }),
  );
});

test.each([
  ["a\nb", 0, [""], "\nb"],
  ["a\nb", 1, [], "a"],
  ["a\nb\r\n", 1, ["x", "y"], "a\nx\r\ny\r\n"],
])("%j, with line %d replaced by %j, keeps its ends", (text, index, lines, expected) => {
  expect(spliceLines(text, [{ index, length: 1, lines }])).toBe(expected);
});

test.each([
  ["a like line that is new", "start();", "log('saving');", true],
  ["a like line that was there all along", "log('saving');", "log('saving');", false],
  ["another line that is new", "start();", "check(user);", false],
])("whether an added line seems applied and edited, under %s", (_, then, now, altered) => {
  const from = { startLine: 2, line: 2, snapshot: { lines: [then, "save();"], first: 1, whole: true } };
  const here = { from, now: [now, "save();"], startLine: 2, line: 2 };
  expect(isInPlaceAltered({ here, lines: ['log("saving");', "save();"] })).toBe(altered);
});
