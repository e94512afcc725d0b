import { describe, expect, test } from "bun:test";
import { checkOut, SHIFT, SHIFTED, writeAuditFiles } from "./inputs";
import { RELEASES, stored } from "./releases";
import { Session } from "./session";
import { POSTINGS, recordedWrites, refs, restore, UNSENT, withPosts } from "./stores";

const statuses = (rows) => [...new Set(rows.map(({ status }) => status))];

describe.each(RELEASES)("what %s stored", (release) => {
  const { items, plan, posted } = stored(release, "items");

  test("its item ids and refs name the same findings", async () => {
    const session = await Session.start();
    withPosts(session);
    const named = async (names) =>
      (await session.prr("feedback view 42", names)).json.map(({ id, path, line, body }) => ({ id, path, line, body }));
    // A finding that is titled by its wish used to lose the sentence that it opened with.
    const restored = (body) =>
      body === "Consider grouping them in an object." ? `Good use of constants.\n\n${body}` : body;
    const findings = items.map(({ ref, ...finding }) => ({ ...finding, body: restored(finding.body) }));
    expect(await named(items.map(({ id }) => id))).toEqual(findings);
    expect(await named(items.map(({ id, ref }) => ref ?? id))).toEqual(findings);
  });

  async function answered() {
    const session = await Session.start();
    const pull = withPosts(session);
    restore(pull, posted);
    return { ...session, pull };
  }

  test("its answers count, and its plan is already done", async () => {
    const { cli, prr } = await answered();
    const listed = (await prr("feedback list")).json.items;
    expect([listed.length > 0, listed.filter(({ answered }) => !answered)]).toEqual([true, []]);
    const { results } = (await prr("feedback respond --input -", { stdin: JSON.stringify(plan) })).json;
    expect([statuses(results), cli.github.mutations]).toEqual([["already_done"], []]);
  });

  test("its summary is rewritten in place, with the user's own words", async () => {
    const { prr, pull } = await answered();
    pull.thread({ author: "maintainer", path: "src/a.ts", line: 30, body: "A later remark." });
    const [count, summary] = [pull.comments.length, pull.comments.at(-1)];
    const hadWords = summary.body.includes("My own words.");
    expect((await prr("feedback summary --post")).exit).toBe(0);
    expect(summary.body).toContain("A later remark.");
    expect([pull.comments.length, summary.body.includes("My own words.")]).toEqual([count, hadWords]);
  });

  test.each(Object.entries(stored(release, "reviews")))("its %s review is not repeated", async (name, review) => {
    const session = await Session.start();
    const { cli, prr } = session;
    const { command, input } = POSTINGS[name];
    const pull = checkOut(session);
    const reviewed = pull.head;
    writeAuditFiles(session);
    restore(pull, review);
    const rerun = async (shift: number, ...flags: string[]) => {
      cli.write("../input", input?.(shift) ?? "");
      const { json } = await prr(command, flags);
      // A linter's finding outside the change was skipped then too.
      const rows = (json.posted ?? json).comments.filter(
        ({ path, status }) => path !== "README.md" || status !== "skipped",
      );
      return { flags, shift, statuses: statuses(rows), writes: cli.github.mutations.length };
    };
    const runs = [await rerun(0)];
    pull.push(cli.commit(SHIFTED));
    if (input) runs.push(await rerun(0, "--commit", reviewed));
    // A tool reports on the new code, while a person's file stays as it is.
    runs.push(await rerun(SHIFT));
    expect(runs).toEqual(runs.map((run) => ({ ...run, statuses: ["already_posted"], writes: 0 })));
  });

  test.each(Object.entries(stored(release, "tasks")))("its task ids open: audit report %s", async (flags, tasks) => {
    const session = await Session.start();
    checkOut(session);
    writeAuditFiles(session);
    session.cli.write("../results.json", JSON.stringify(tasks.map(({ id }) => ({ id, findings: [] }))));
    const { summary } = (await session.prr("audit report --results ../results.json", flags)).json;
    expect(tasks.length).toBeGreaterThan(0);
    expect([summary.failed, summary.evaluated]).toEqual([undefined, summary.tasks]);
  });

  const machine = stored(release, "machine");
  const pathsIn = (folder: string) => Object.keys(machine.files).filter((path) => path.includes(`/${folder}/`));

  async function onItsMachine() {
    const session = await Session.start();
    const pull = withPosts(session);
    restore(pull, machine.posted);
    for (const [path, text] of Object.entries(machine.files))
      session.cli.write(`../${path}`, text.replace("NOW", String(Date.now())));
    return { ...session, pull };
  }

  test("its unsent text is sent whole", async () => {
    const { prr, pull } = await onItsMachine();
    expect((await prr(`comments post 42 --body-file ../${pathsIn("unsent")[0]}`)).exit).toBe(0);
    expect(pull.comments.at(-1).body).toBe(UNSENT);
  });

  // The first release kept neither.
  if (pathsIn("writes").length > 0)
    test("its records of writes keep a rerun from posting", async () => {
      const { cli, prr, pull } = await onItsMachine();
      for (const line of recordedWrites(pull))
        expect([line, (await prr(line)).exit, cli.github.mutations]).toEqual([line, 0, []]);
    });

  if (pathsIn("shown").length > 0)
    test("its record of the diff shown guards against a push", async () => {
      const { cli, prr, pull } = await onItsMachine();
      pull.push(cli.commit(SHIFTED));
      const stdin = JSON.stringify([{ path: "src/a.ts", line: 11, body: "Zero?" }]);
      expect((await prr("review post 42 --input -", { stdin })).error.code).toBe("head_moved");
    });
});

test("the refs of comments and checks are those of the latest release", async () => {
  const session = await Session.start();
  const printed = await refs(session);
  for (const [command, released] of Object.entries(stored(session.release, "refs")))
    expect(printed[command]).toEqual(expect.arrayContaining(released));
});

test("today's plans have the task ids of the latest release", async () => {
  const session = await Session.start();
  checkOut(session);
  writeAuditFiles(session);
  for (const [flags, tasks] of Object.entries(stored(session.release, "tasks")))
    expect((await session.prr("audit plan", flags)).json.tasks).toMatchObject(tasks);
});
