import { expect, test } from "bun:test";
import { numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const FINDING = `The \`retryCount\` ${"is compared with the configured maximum and ".repeat(3)}never incremented. So it loops.`;

async function answered(answer: object) {
  const cli = await startCli();
  const pull = cli.checkOut({ "README.md": "" }, { "a.txt": numbered(9) });
  const [first, second] = ["alice", "bob"].map((author) =>
    pull.thread({ path: "a.txt", line: 3, author, body: FINDING }),
  );
  const plan = (await cli.prr("feedback plan")).json.map((entry) => ({ ...entry, ...answer }));
  const { results } = (await cli.prr("feedback respond --input -", { stdin: JSON.stringify(plan) })).json;
  return { cli, pull, first, second, results };
}

test("respond reports the reply to a duplicate too", async () => {
  const { first, second, results } = await answered({ action: "incorrect", body: "The caller counts." });
  expect(results).toEqual([
    { id: first.id, status: "done" },
    { id: second.id, status: "done", duplicate_of: first.id },
  ]);
  expect(second.comments.at(-1).body).toBe("Not an issue: The caller counts.");
});

test("a summary folds duplicates, and gives the reason, commit and reviewers in whole words", async () => {
  const { cli, pull, second } = await answered({ action: "reply", body: "Fixed in 1a2b3c4. It | counts now." });
  pull.comment({ author: "carol", body: "Please add a test for the timeout." });
  const [{ id }] = (await cli.prr("feedback list --type comment")).json.items;
  await cli.prr("feedback respond --input -", {
    stdin: JSON.stringify({ id, action: "deferred", body: "Next week." }),
  });
  const { items, markdown } = (await cli.prr("feedback summary")).json;
  expect(items).toMatchObject([
    {
      outcome: "fixed",
      title: FINDING.replace(" So it loops.", ""),
      reviewers: ["alice", "bob"],
      reason: "It | counts now.",
      commit: "1a2b3c4",
      duplicates: [second.id],
    },
    { outcome: "deferred", reviewers: ["carol"], reason: "Next week." },
  ]);
  expect(markdown).toContain("| It \\| counts now. |");
});

test("two summaries started together post once, and a later one keeps the user's words", async () => {
  const { cli, pull } = await answered({ action: "fixed" });
  const post = async (...flags) => (await cli.prr("feedback summary --post", flags)).json;
  const both = await Promise.all([post("--body", "All done."), post("--body", "All done.")]);
  expect(both.map(({ status }) => status).sort()).toEqual(["created", "unchanged"]);
  expect(both[0].url).toMatch(/#issuecomment-\d+$/);
  expect(await post()).toMatchObject({ status: "unchanged", url: both[0].url });
  expect(pull.comments.map(({ body }) => body.includes("All done."))).toEqual([true]);
});

test("only a plan in YAML, or one that resolves, offers threads that are answered but open", async () => {
  const { cli } = await answered({ action: "fixed" });
  const actions = async (...flags) => (await cli.prr("feedback plan", ...flags)).json.map(({ action }) => action);
  expect(await actions()).toEqual([]);
  expect((await cli.prr("feedback plan --format text")).stdout.match(/answered, still open/g)).toHaveLength(2);
  expect(await actions("--action fixed")).toEqual([]);
  expect(await actions("--action fixed --resolve")).toEqual(["resolve", "resolve"]);
});
