import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import type { Sandbox } from "../../scripts/stand-in/sandbox";
import { Outcome } from "./cli";

/** `GH_PRR_BINARY` puts another binary to the same tests. */
export const LAUNCHER = process.env.GH_PRR_BINARY ?? join(ROOT, "gh-prr");

/** Runs a real process in the sandbox. */
export async function spawn(
  sandbox: Sandbox,
  argv: string[],
  options: { env?: object; cwd?: string; stdin?: string | Uint8Array } = {},
) {
  const child = Bun.spawn(argv, {
    cwd: options.cwd ?? sandbox.cwd,
    env: { ...sandbox.env, ...options.env },
    stdin: options.stdin === undefined ? "ignore" : new Blob([options.stdin]),
    stdout: "pipe",
    stderr: "pipe",
  });
  const [exit, stdout, stderr] = await Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
  return new Outcome(exit, stdout, stderr);
}
