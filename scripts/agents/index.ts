import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../lib/root";
import { reportsIn } from "./calls";
import { describe, report } from "./report";
import { type Row, startRun } from "./run";
import { HALVES, TASKS, taskNamed } from "./tasks";
import { SIDES, type Side } from "./workspace";

const USAGE = `scripts/measure-agents --agent CMD [--task TASK]... [--side prr|gh] [--runs N] [--json FILE]
    Runs every task on both sides. CMD runs in the task's folder, with prompt.txt on standard input.
scripts/measure-agents setup TASK --side prr|gh DIR
    Writes DIR/prompt.txt, DIR/sh and DIR/checkout, and serves the task for 30 minutes from the first call.
    The agent sees DIR's name, so do not name it after the task.
scripts/measure-agents grade DIR...
    Ends the task, and writes DIR/result.json and DIR/transcript.txt.
scripts/measure-agents report DIR... [--json FILE]

${Object.entries(HALVES)
  .map(([half, tasks]) => `Tasks, ${half}: ${tasks.map(({ name }) => name).join(" ")}`)
  .join("\n")}`;

const [caller, ...args] = Bun.argv.slice(2);

function sideNamed(name?: string): Side {
  const side = SIDES.find((each) => each === name);
  if (!side) throw new Error("--side is prr or gh.");
  return side;
}

/** The launcher builds the binary if it is out of date. */
function build() {
  if (!Bun.spawnSync([join(ROOT, "gh-prr"), "--version"], { stderr: "inherit" }).success)
    throw new Error("gh prr did not build.");
}

async function setup(task: string, side: Side, dir: string) {
  taskNamed(task);
  if (existsSync(dir) && readdirSync(dir).length > 0) throw new Error(`${dir} is not empty. Name a new folder.`);
  if (side === "prr") build();
  mkdirSync(dir, { recursive: true });
  const log = Bun.file(join(dir, ".errors"));
  const server = Bun.spawn([process.execPath, "--smol", join(import.meta.dir, "serve.ts")], {
    stdio: [Buffer.from(JSON.stringify({ task, side, dir })), "ignore", log],
    detached: true,
  });
  while (!existsSync(join(dir, ".running"))) {
    if (server.exitCode !== null || server.signalCode)
      throw new Error(`The stand-in did not start:\n${await log.text()}`);
    await Bun.sleep(100);
  }
  server.unref();
  console.log(join(dir, "prompt.txt"));
}

function resultIn(dir: string): Row {
  const path = join(dir, "result.json");
  if (!existsSync(path))
    throw new Error(`${dir} has no result. Set it up and grade it; if its stand-in died, .errors there says why.`);
  const row = JSON.parse(readFileSync(path, "utf8"));
  row.working ??= row.calls - reportsIn(readFileSync(join(dir, "transcript.txt"), "utf8"));
  return row;
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function gradeIn(dir: string) {
  const marker = join(dir, ".running");
  if (existsSync(marker)) {
    const pid = Number(readFileSync(marker, "utf8"));
    rmSync(marker);
    while (isAlive(pid) && !existsSync(join(dir, "result.json"))) await Bun.sleep(100);
  }
  console.log(describe(resultIn(dir)));
}

async function runAgent(agent: string, task: string, side: Side) {
  const dir = mkdtempSync(join(tmpdir(), "work-"));
  const run = await startRun(taskNamed(task), side, dir);
  try {
    await Bun.spawn(["sh", "-c", agent], {
      cwd: dir,
      stdio: [Bun.file(join(dir, "prompt.txt")), 2, 2],
      timeout: 30 * 60_000,
    }).exited;
    const row = await run.finish();
    console.error(`${describe(row)}\n  kept in ${dir}`);
    return row;
  } finally {
    run.close();
  }
}

async function runAll(agent: string, tasks: string[], sides: readonly Side[], runs: number) {
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs is a whole number, at least 1.");
  for (const task of tasks) taskNamed(task);
  if (sides.includes("prr")) build();
  const rows: Row[] = [];
  for (const task of Array(runs).fill(tasks).flat())
    for (const side of sides) rows.push(await runAgent(agent, task, side));
  return rows;
}

async function main() {
  const text = { type: "string" } as const;
  const options = {
    agent: text,
    side: text,
    json: text,
    runs: text,
    task: { ...text, multiple: true },
    help: { type: "boolean" },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [verb, ...rest] = positionals;
  const dirs = rest.map((dir) => resolve(caller, dir));
  const print = (rows: Row[]) => {
    if (values.json) writeFileSync(resolve(caller, values.json), `${JSON.stringify(rows, null, 2)}\n`);
    console.log(report(rows));
  };
  if (values.help) console.log(USAGE);
  else if (verb === "setup" && rest.length === 2) await setup(rest[0], sideNamed(values.side), dirs[1]);
  else if (verb === "grade" && dirs.length > 0) await Promise.all(dirs.map(gradeIn));
  else if (verb === "report" && dirs.length > 0) print(dirs.map(resultIn));
  else if (verb || !values.agent) throw new Error(USAGE);
  else {
    const { agent, task = TASKS.map(({ name }) => name), side, runs = "1" } = values;
    print(await runAll(agent, task, side ? [sideNamed(side)] : SIDES, Number(runs)));
  }
}

await main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
