import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onlyReports } from "./calls";
import { type Grade, grade } from "./grade";
import { Remote } from "./remote";
import { BRANCH, Scene } from "./scene";
import { requestOf, type Task } from "./task";
import { countCalls, makeHome, ORIGIN, readCalls, type Side, writePrompt, writeWrapper } from "./workspace";

export interface Row extends Grade {
  task: string;
  side: Side;
  calls: number;
  /** The calls, less those that only write answer.txt. */
  working: number;
  /** The prompt, and all output as the agent got it. */
  bytes: number;
  unserved: string[];
}

/** Sets a task up in `dir`, and serves it from this process until `close`. */
export async function startRun(task: Task, side: Side, dir: string, pace = 1) {
  const state = realpathSync(mkdtempSync(join(tmpdir(), "prr-")));
  const env = makeHome(state, side);
  const scene = new Scene(task, new Remote(state, env), pace);
  await scene.start();
  await scene.github.listen(join(state, "github.sock"));
  mkdirSync(dir, { recursive: true });
  scene.remote.git(["clone", "--quiet", "--template=", "--branch", BRANCH, ORIGIN, join(dir, "checkout")]);
  writeWrapper(dir, state, env);
  const promptBytes = writePrompt(dir, side, requestOf(task));
  const watch = setInterval(() => {
    scene.noticePush();
    scene.noticeRequests();
  }, 250);
  return {
    scene,
    hasBegun: () => countCalls(state) > 0,
    /** Only now does `dir` get files that name the task. */
    async finish(): Promise<Row> {
      const answer = join(dir, "answer.txt");
      const calls = readCalls(state);
      const row = {
        task: task.name,
        side,
        ...(await grade(scene, existsSync(answer) ? readFileSync(answer, "utf8") : "")),
        calls: countCalls(state),
        working: countCalls(state) - calls.filter(({ script }) => onlyReports(script)).length,
        bytes: calls.reduce((sum, { output }) => sum + Buffer.byteLength(output), promptBytes),
        unserved: [...scene.unserved],
      };
      const transcript = calls.map(({ script, status, output }) => `$ ${script}\n${output}[exit ${status}]\n`);
      writeFileSync(join(dir, "transcript.txt"), transcript.join("\n"));
      writeFileSync(join(dir, "result.json"), `${JSON.stringify(row)}\n`);
      return row;
    },
    close() {
      clearInterval(watch);
      scene.github.close();
      rmSync(state, { recursive: true, force: true });
    },
  };
}
