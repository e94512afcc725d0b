import { describe, expect, test } from "bun:test";
import { numbered } from "../../scripts/sample/files";
import { samplePull } from "../../scripts/sample/pull";
import { kindOfId, Refs } from "../../src/base/ref";
import { startCli } from "../support/cli";

const ref = (id: string) => new Refs().of(id);

async function sample() {
  const cli = await startCli();
  const pull = cli.checkOut({ "README.md": "" }, { "src/a.txt": numbered(30) });
  const one = pull.thread({ path: "src/a.txt", line: 3, body: "Rename this." });
  const two = pull.thread({ path: "src/a.txt", line: 9, body: "Guard the empty case." });
  return { cli, pull, one, two };
}

describe("a ref", () => {
  test("never changes", () => {
    const ids = ["PRRT_kwDOAbc", "PRRC_kwDOAbc", "PRR_kwDOAbc", "PRR_kwDOAbc.1a2b3c", "IC_kwDOAbc"];
    expect(ids.map(ref)).toEqual(["chnbn", "ngxnh", "vmrll", "sllfk", "xxzrz"]);
  });

  test("tells the kind of an old id too", () => {
    const old = ["023:PullRequestReviewThread1:v2", "024:PullRequestReviewComment1", "012:IssueComment1"];
    expect(old.map((text) => kindOfId(btoa(text)))).toEqual(["thread", "inlineComment", "conversationComment"]);
  });

  test("grows for both where two clash, and the short one is then refused", async () => {
    const seen = new Map<string, string>();
    let second = "";
    for (let n = 0; !seen.has(ref(second)); second = `PRRT_${n++}`) seen.set(ref(second), second);
    const { cli, one, two } = await sample();
    const short = ref(second);
    for (const [thread, id] of [
      [one, seen.get(short)],
      [two, second],
    ]) {
      cli.github.world.nodes.set(id, thread);
      thread.id = id;
    }
    const printed = async (command: string) =>
      Array.from((await cli.prr(command, "--format compact")).stdout.matchAll(/^\[(\w{6,})\]/gm), ([, each]) => each);
    const refs = await printed("feedback list");
    expect(refs.map((each) => each.slice(0, 5))).toEqual([short, short]);
    for (const command of ["threads list", "threads view", "review view", "diff view --threads"])
      expect((await printed(command)).sort()).toEqual(refs.toSorted());
    for (const command of ["threads resolve", "feedback view"])
      expect((await cli.prr(command, short)).error.candidates.map((each) => each.ref)).toEqual(refs);
    expect((await cli.prr("threads resolve", refs[1])).json.thread_node_id).toBe(two.id);
  });
});

describe("what takes an id", () => {
  test.each([
    "REF",
    "42 REF",
    "REF --pr 42",
    "--thread-id REF",
    "src/a.txt:9",
    "42 --thread-id ./src/a.txt:9",
    "a.txt:9",
    "ID",
  ])("takes %s", async (words) => {
    const { cli, two } = await sample();
    const named = words.replace("REF", ref(two.id)).replace("ID", two.id);
    expect((await cli.prr("threads view", named)).json.map(({ thread_id }) => thread_id)).toEqual([two.id]);
    expect((await cli.prr("comments reply --body Done. --resolve", named)).json.is_resolved).toBe(true);
    expect(two.comments.map(({ body }) => body)).toEqual(["Guard the empty case.", "Done."]);
  });

  test("makes one request for a bare node id", async () => {
    const { cli, one } = await sample();
    await cli.prr("threads resolve", one.id);
    expect([one.resolvedBy !== undefined, cli.github.requests.length]).toEqual([true, 1]);
  });

  test("refuses a line that several threads hold, and writes nothing", async () => {
    const { cli, pull, two } = await sample();
    const range = pull.thread({ path: "src/a.txt", startLine: 8, line: 10, body: "Split this up." });
    const { error } = await cli.prr("comments reply src/a.txt:9 --body Done.");
    expect(error.candidates.map(({ id }) => id)).toEqual([two.id, range.id]);
    expect(cli.github.mutations).toEqual([]);
    expect((await cli.prr("threads resolve src/a.txt:8-10")).json.thread_node_id).toBe(range.id);
  });

  test("takes a word that fits no ref for a branch", async () => {
    const { cli } = await sample();
    const other = cli.repository.pull({ number: 43, branch: "xhtml", head: { "b.txt": numbered(3) } });
    const thread = other.thread({ path: "b.txt", line: 1 });
    expect((await cli.prr("threads view xhtml")).json.map(({ thread_id }) => thread_id)).toEqual([thread.id]);
    expect((await cli.prr("threads resolve xhtml --thread-id", ref(thread.id))).json.is_resolved).toBe(true);
    expect((await cli.prr("threads view bbbbb")).error.code).toBe("thread_not_found");
  });

  test("edits the viewer's only comment in a thread, and names them when there are two", async () => {
    const { cli, one } = await sample();
    const edit = () => cli.prr("review edit-comment --body Changed.", ref(one.id));
    expect((await edit()).error.code).toBe("not_found");
    await cli.prr("comments reply --body First.", one.id);
    await edit();
    expect(one.comments.map(({ body }) => body)).toEqual(["Rename this.", "Changed."]);
    await cli.prr("comments reply --body Second.", one.id);
    expect((await edit()).error.candidates).toHaveLength(2);
    const { stdout } = await cli.prr("review view --include-comment-node-id --format text");
    for (const { id } of one.comments) expect(stdout).toContain(ref(id));
  });

  test("takes refs and places in a plan, also of findings without a thread", async () => {
    const cli = await startCli();
    samplePull(cli);
    const [buried] = (await cli.prr("feedback list --type nitpick")).json.items;
    expect((await cli.prr("comments reply --body No.", ref(buried.id))).error.hint).toContain("feedback respond");
    const plan = [ref(buried.id), "README.md:3"].map((id) => ({ id, action: "incorrect", body: "It is." }));
    await cli.prr("feedback respond --input -", { stdin: JSON.stringify(plan) });
    const { items } = (await cli.prr("feedback list --type nitpick,outside")).json;
    expect(items.map(({ answered }) => answered)).toEqual([true, true]);
  });
});

test.each([
  ["codex", ".agents", ".agents"],
  ["copilot", ".copilot", ".github"],
])("skills install --agent %s", async (agent, user, project) => {
  const cli = await startCli();
  samplePull(cli);
  const path = async (...flags) => (await cli.prr("skills install --agent", agent, flags)).json.skills[0].path;
  expect(await path()).toBe(`${cli.env.HOME}/${user}/skills/gh-prr/SKILL.md`);
  expect(await path("--project")).toBe(`${cli.cwd}/${project}/skills/gh-prr/SKILL.md`);
});
