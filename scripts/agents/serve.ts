import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startRun } from "./run";
import { taskNamed } from "./tasks";

// The process that `setup` leaves behind. It is told its task on standard input, where no list of processes shows it.

/** From the agent's first call, since it may have had to queue. */
const LIFETIME = 30 * 60_000;
const LONGEST_QUEUE = 120 * 60_000;

const { task, side, dir } = await Bun.stdin.json();
const run = await startRun(taskNamed(task), side, dir);
const marker = join(dir, ".running");
let end = Date.now() + LONGEST_QUEUE;
try {
  writeFileSync(marker, `${process.pid}\n`);
  // `grade` takes the marker away.
  while (existsSync(marker) && Date.now() < end) {
    if (run.hasBegun()) end = Math.min(end, Date.now() + LIFETIME);
    await Bun.sleep(200);
  }
  if (existsSync(dir)) await run.finish();
} finally {
  rmSync(marker, { force: true });
  run.close();
}
process.exit();
