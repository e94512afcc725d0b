import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Tree } from "../stand-in/patch";
import { Sandbox } from "../stand-in/sandbox";

export const WINDOWS = process.platform === "win32";
const NEEDED_BY_WINDOWS = ["SystemRoot", "ComSpec", "PATHEXT", "TEMP", "TMP"];
const PATIENCE_MS = 120_000;

interface RunOptions {
  env?: Record<string, string>;
  stdin?: string;
}

/** A sandbox for a binary on any system. It reaches the stand-in as a proxy on loopback, since Windows has no socket. */
export class Trial extends Sandbox {
  constructor(private readonly command: string[]) {
    super();
  }

  override async start() {
    mkdirSync(this.cwd);
    this.write(
      "../.gitconfig",
      "[user]\nname = author\nemail = author@example.invalid\n[init]\ndefaultBranch = main\n",
    );
    this.env.HTTP_PROXY = `http://127.0.0.1:${await this.github.listen()}`;
    if (WINDOWS) for (const name of NEEDED_BY_WINDOWS) this.env[name] = process.env[name];
    return this;
  }

  /** By git alone. The quicker way lists folders recursively, which Bun cannot do under Wine. */
  override checkOut(base: Tree, head: Tree) {
    const baseCommit = this.commit(base);
    this.git("remote", "add", "origin", "http://github.localhost/acme/shop.git");
    this.git("checkout", "--quiet", "-b", "feature");
    return this.repository.pull({ base: baseCommit, head: this.commit(head) });
  }

  override close() {
    try {
      super.close();
    } catch {
      // Windows keeps files that are read-only, or that a process has yet to let go of.
    }
  }

  async run(args: string[], { env, stdin }: RunOptions = {}) {
    const child = Bun.spawn([...this.command, ...args], {
      cwd: this.cwd,
      env: { ...this.env, ...env },
      stdio: [stdin === undefined ? "ignore" : Buffer.from(stdin), "pipe", "pipe"],
      timeout: PATIENCE_MS,
    });
    const [exit, stdout, stderr] = await Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
    return { exit, stdout, stderr };
  }

  /** The output of a run that must succeed. */
  async text(args: string[], options?: RunOptions) {
    const { exit, stdout, stderr } = await this.run(args, options);
    if (exit !== 0) throw new Error(`${args.join(" ")}: exit ${exit}: ${stderr}${stdout}`);
    return stdout;
  }

  async json(args: string[], options?: RunOptions) {
    return JSON.parse(await this.text(args, options));
  }

  /**
   * Writes a program that notes its arguments and then runs `code`: a batch file on Windows, as npm and VS Code install
   * theirs. `script` is the same for Bun to run directly.
   */
  program(path: string, code = "") {
    const notes = join(this.home, "arguments.json");
    const script = this.write(
      `${path}.js`,
      `const args = Bun.argv.slice(2); await Bun.write(${JSON.stringify(notes)}, JSON.stringify(args)); ${code}`,
    );
    const line = `"${process.execPath}" "${script}"`;
    const file = WINDOWS
      ? this.write(`${path}.cmd`, `@${line} %*\r\n`)
      : this.write(path, `#!/bin/sh\nexec ${line} "$@"\n`, 0o755);
    return { file, script, line, given: (): string[] => JSON.parse(readFileSync(notes, "utf8")) };
  }
}
