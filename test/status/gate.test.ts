import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { AT, start } from "./support";

const [gate, again] = ["feedback", "feedback-again"].map((name) =>
  Bun.YAML.parse(readFileSync(join(ROOT, `docs/examples/workflows/${name}.yml`), "utf8")),
);

/** Whether the second workflow's script asks for a rerun, when gh gives these exits for the last run and for now. */
function reruns(was: number, is: number) {
  const gh = `gh() { case "$1 $2" in "run watch") return ${was};; "prr feedback") return ${is};; "run rerun") echo "rerun $3";; *) echo 7;; esac; }`;
  const { exitCode, stdout } = Bun.spawnSync(["bash", "-ec", `${gh}\n${again.jobs.again.steps.at(-1).run}`]);
  expect(exitCode).toBe(0);
  return stdout.toString() === "rerun 7\n";
}

test("the gate in the manual follows the feedback, and goes green once a thread is resolved", async () => {
  const { cli, pull, status } = await start();
  cli.repository.protection = { checks: ["answered"] };
  const runGate = async () => {
    const job = pull.check({ name: "answered", result: null, run: 7, workflow: gate.name, event: gate.on });
    const env = { GITHUB_RUN_ID: "7", GITHUB_JOB: "answered" };
    const { exit } = await cli.prr(gate.jobs.answered.steps.at(-1).run.replace("gh prr ", ""), "42", { env });
    job.result = exit === 0 ? "SUCCESS" : "FAILURE";
    return exit;
  };
  const thread = pull.thread(AT);
  pull.comment({ body: "I was at the dentist on Tuesday." });
  const red = await runGate();
  thread.resolvedBy = "reviewer";
  const green = await runGate();
  expect([red, green, "schedule" in again.on]).toEqual([3, 0, true]);
  expect([reruns(red, red), reruns(red, green), reruns(green, red), reruns(green, green)]).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect((await status()).checks.state).toBe("pass");
});

test("unsure posts are counted, block unless --ignore-unsure is given, and are counted once dismissed", async () => {
  const { cli, pull, status } = await start();
  const { id } = pull.comment({ body: "I was at the dentist on Tuesday." });
  expect(await status()).toMatchObject({ ready: false, feedback: { open: 1, unsure: 1 } });
  expect((await cli.prr("feedback verify 42")).exit).toBe(3);
  const ignoring = (await cli.prr("review status 42 --ignore-unsure")).json;
  expect(ignoring).toMatchObject({ ready: true, feedback: { open: 0, unsure: 1 } });
  await cli.prr(`feedback dismiss 42 ${id}`);
  expect((await status()).feedback).toEqual({ open: 0, must_fix: 0, dismissed: 1 });
});

test("a resolved thread is assumed answered only once the viewer's login has spoken twice", async () => {
  const { pull, status } = await start();
  const thread = pull.thread(AT);
  const objection = { author: "viewer", body: "This is still wrong. Please add a test." };
  thread.resolvedBy = "viewer";
  pull.reply(thread, objection);
  expect((await status()).feedback.assumed_answered).toBeUndefined();
  pull.reply(thread, objection);
  expect((await status()).feedback.assumed_answered).toEqual([thread.id]);
});

test("a missing approval is asked of the person who has only commented", async () => {
  const { cli, pull, status } = await start();
  cli.repository.protection = { approvals: 1 };
  pull.review({ author: "maintainer", body: "Thanks!" });
  expect((await status()).blockers.find(({ code }) => code === "review_required").hint).toBe(
    `gh prr review request ${pull.url} --reviewer maintainer`,
  );
});

test("a resolved thread that is only assumed to be answered takes an answer, once", async () => {
  const { cli, pull, status } = await start();
  const thread = pull.thread({ ...AT, author: "helper[bot]", resolvedBy: "viewer" });
  for (const body of ["Fixed.", "That was my agent, and it still fails."])
    pull.reply(thread, { author: "viewer", body });
  const stdin = JSON.stringify([{ id: thread.id, action: "acknowledged", body: "Now with a test." }]);
  for (const _ of [1, 2]) await cli.prr("feedback respond 42 --input -", { stdin });
  expect([thread.comments.length, (await status()).feedback.assumed_answered]).toEqual([4, undefined]);
});
