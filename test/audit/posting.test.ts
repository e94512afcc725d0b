import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { postFindings } from "../../src/audit/report/post";
import { GhConfig } from "../../src/config/gh";
import { Git } from "../../src/git/git";
import { keyMarker, reviewMarker } from "../../src/posting/markers";
import { Target } from "../../src/pull/lookup/target";
import { startCli } from "../support/cli";
import { keptWarnings } from "../support/model";

/** Posts a report of the rule `bugs`, which has an earlier finding on new.txt. */
async function post(report, plan = {}) {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  pull.thread({
    path: "new.txt",
    line: 1,
    author: "viewer",
    body: `Old.\n\n${keyMarker("bugs important")}\n\n${reviewMarker("audit")}`,
  });
  const system = cli.system({}, {});
  const around = {
    system,
    reporter: keptWarnings(),
    git: new Git(system),
    ghConfig: new GhConfig(system),
    trusted() {},
    conduct: () => ({ people: "answer" }),
  };
  const audited = { pull: await new Target(around, { number: 42 }).pull(), head: pull.head };
  const audit = { change: { files: [] }, selections: [{ rule: { name: "bugs" } }], skipped: [], ...plan };
  const { superseded = [] } = await postFindings(
    audited,
    audit,
    around.git,
    { findings: [], summary: {}, ...report },
    { supersede: "audit" },
  );
  return { pull, superseded };
}

test.each([
  ["a run that left out only low scores", { omitted: { low_score: 1 } }, {}, 1],
  ["a run that skipped its file", {}, { skipped: [{ path: "new.txt" }] }, 0],
  ["a run that skipped another file", {}, { skipped: [{ path: "src/a.ts" }] }, 1],
])("whether a finding is superseded by %s", async (_, report, plan, count) => {
  expect((await post(report, plan)).superseded).toHaveLength(count);
});

test("a finding keeps its range and side, goes on a file without lines, and links only to the web", async () => {
  const finding = { rule: "bugs", severity: "important", score: 8, comment: "Wrong.", path: "src/a.ts" };
  const findings = [
    { ...finding, start_line: 9, line: 10, documentation: "https://docs.invalid/a b" },
    { ...finding, line: 30, side: "LEFT", documentation: "file:///docs/a.md" },
    { ...finding, path: "gone.txt", line: 1, side: "LEFT" },
  ];
  const { pull } = await post({ findings }, { change: { files: [{ path: "gone.txt", hunks: [] }] } });
  const holding = (text) => [{ body: expect.stringContaining(text) }];
  expect(pull.threads.slice(1)).toMatchObject([
    { startLine: 9, line: 10, comments: holding("[Documentation](<https://docs.invalid/a%20b>)") },
    { side: "LEFT", line: 30, comments: holding("`file:///docs/a.md`") },
    { onFile: true },
  ]);
});
