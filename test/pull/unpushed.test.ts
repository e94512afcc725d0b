import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { Git } from "../../src/git/git";
import { Pull } from "../../src/pull/pull";
import { unpushedWork } from "../../src/pull/unpushed";
import { startCli } from "../support/cli";

const commit = ({ cli }) => cli.git("commit", "--allow-empty", "-qm", "Fix");
const edit = ({ cli }) => cli.write("src/a.ts", "fixed\n");
const git =
  (line: string) =>
  ({ cli }) =>
    cli.git(...line.split(" "));
const recordPush = git("update-ref refs/remotes/origin/feature HEAD");
const track = [git("config branch.other.remote origin"), git("config branch.other.merge refs/heads/feature")];
const ONE = { commits: 1, edited: [] };
const EDITED = { commits: 0, edited: ["src/a.ts"] };

test.each([
  ["is at the head", [], undefined],
  ["has a commit more", [commit], ONE],
  ["has amended the head", [git("commit --amend -qm Other")], ONE],
  ["has an edit", [edit], EDITED],
  ["has a staged edit", [edit, git("add .")], EDITED],
  ["has an edit to a file without feedback", [({ cli }) => [cli.write("x", ""), cli.git("add", "x")]], undefined],
  ["is behind", [({ pull }) => pull.push({})], undefined],
  ["is behind, and has a commit more", [commit, ({ pull }) => pull.push({})], ONE],
  ["pushed what was then rebased", [recordPush, ({ pull }) => pull.push({}, {})], undefined],
  ["pushed what was then taken off", [commit, recordPush], ONE],
  ["is on another branch", [git("checkout -qb other"), commit, edit], undefined],
  ["tracks the branch under another name", [git("checkout -qb other"), ...track, commit], ONE],
  [
    "is stacked on the branch",
    [git("checkout -qb other"), ...track, commit, git("update-ref refs/remotes/origin/other HEAD")],
    undefined,
  ],
  [
    "follows the pull request's ref",
    [git("checkout -qb x"), git("config branch.x.merge refs/pull/42/head"), commit],
    ONE,
  ],
  ["is detached at the head, with an edit", [git("checkout -q --detach"), edit], EDITED],
  ["is detached past the head, as in Actions", [git("checkout -q --detach"), commit], undefined],
  ["is of a fork that has moved", [({ pull }) => Object.assign(pull, { headOwner: "new" }), commit], ONE],
  [
    "only shares its branch's name with a fork",
    [git("reset -q --hard HEAD^"), commit, ({ pull }) => Object.assign(pull, { headOwner: "stranger" })],
    undefined,
  ],
  [
    "has an edit to the file under its new name",
    [
      git("mv src/a.ts src/z.ts"),
      commit,
      ({ cli, pull }) => pull.push(cli.git("rev-parse", "HEAD")),
      ({ cli }) => cli.write("src/z.ts", `${CHANGE.head["src/a.ts"]}more\n`),
    ],
    { commits: 0, edited: ["src/z.ts"] },
  ],
])("a checkout that %s", async (_, steps, expected) => {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  for (const step of steps) step({ cli, pull });
  const head = {
    headRefName: pull.branch,
    headRefOid: pull.head,
    branchTip: pull.head,
    isCrossRepository: pull.headOwner !== "acme",
    headRepositoryOwner: { login: pull.headOwner },
    recent: { nodes: pull.commits.map((oid) => ({ commit: { oid } })) },
  };
  const here = new Git(cli.system({}, { stdout: "", stderr: "" }));
  expect(await unpushedWork(new Pull(undefined, "acme", "shop", 42), here, head, ["src/a.ts"])).toEqual(expected);
});
