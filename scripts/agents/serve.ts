import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startRun } from "./run";
import { taskNamed } from "./tasks";

// The process that `setup` leaves behind. It is told its task on standard input, where no list of processes shows it.

const LIFETIME = 30 * 60_000;

const { task, side, dir } = await Bun.stdin.json();
const run = await startRun(taskNamed(task), side, dir);
const [marker, end] = [join(dir, ".running"), Date.now() + LIFETIME];
try {
  writeFileSync(marker, `${process.pid}\n`);
  // `grade` takes the marker away.
  while (existsSync(marker) && Date.now() < end) await Bun.sleep(200);
  if (existsSync(dir)) await run.finish();
} finally {
  rmSync(marker, { force: true });
  run.close();
}
process.exit();
