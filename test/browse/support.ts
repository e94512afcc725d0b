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
  { pr = "42", columns = 80, rows = 24, env = {}, trusted = undefined, waitFor = /\d open/ as string | RegExp } = {},
) {
  const screen = new Emulator(columns, rows);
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
