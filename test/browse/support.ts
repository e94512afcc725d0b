import { StdinBuffer } from "@earendil-works/pi-tui";
import { Emulator } from "../../scripts/lib/terminal";
import { samplePull } from "../../scripts/sample/pull";
import { browse } from "../../src/browse/browse";
import { Context } from "../../src/cli/context";
import { NOUNS } from "../../src/commands";
import { parsePullReference } from "../../src/pull/names/reference";
import { type Cli, startCli } from "../support/cli";

export async function sample() {
  const cli = await startCli();
  return { cli, ...samplePull(cli) };
}

/** Runs the reviewer in this process, on an emulated terminal. `left` settles when it is left. */
export async function open(
  cli: Cli,
  {
    pr = "42",
    columns = 80,
    rows = 24,
    env = {},
    trusted = undefined,
    waitFor = /\d open/ as string | RegExp,
    background = "",
  } = {},
) {
  const screen = new Emulator(columns, rows);
  if (background) screen.withBackground(background);
  const written = { stdout: "", stderr: "" };
  const stop = new AbortController();
  const context = new Context(cli.system({ terminal: columns, env, signal: stop.signal }, written), NOUNS);
  const terminal = {
    columns,
    rows,
    start(onInput) {
      const keys = new StdinBuffer().on("data", onInput).on("paste", (text) => onInput(`\x1b[200~${text}\x1b[201~`));
      screen.send = (data) => keys.process(data);
    },
    stop() {},
    hideCursor() {},
    showCursor() {},
    write: (data) => screen.write(data),
  };
  const left = browse(context, { reference: pr ? parsePullReference(pr) : {}, trusted }, terminal as never);
  await screen.shows(waitFor);
  return Object.assign(screen, { left, written, [Symbol.dispose]: () => stop.abort() });
}

/** A pattern for a line that the cursor is on. */
export const under = (text: string) => new RegExp(`▌.*${RegExp.escape(text)}`);

export const bodies = (thread) => thread.comments.map(({ body }) => body);

/** A pull request that changes these lines of a file of 200. Its commits are only on GitHub. */
export async function longFile(changes: Record<number, string>, path = "src/long.ts") {
  const cli = await startCli();
  const lines = Array.from({ length: 200 }, (_, at) => `step(${at + 1});\n`);
  const head = lines.map((text, at) => changes[at + 1] ?? text).join("");
  return { cli, pull: cli.repository.pull({ base: { [path]: lines.join("") }, head: { [path]: head } }) };
}

export const placeOf = ({ path, line, side, startLine, startSide }) => [path, startSide, startLine, side, line];

export const wheel = (direction: "up" | "down", column = 60) => `\x1b[<${direction === "up" ? 64 : 65};${column};6M`;

export const click = ({ row, column }) => `\x1b[<0;${column + 1};${row + 1}M\x1b[<0;${column + 1};${row + 1}m`;
