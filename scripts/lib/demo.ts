import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { samplePull } from "../sample/pull";
import { walkThrough } from "../sample/walk";
import { loadCapture } from "../stand-in/capture";
import { Sandbox } from "../stand-in/sandbox";
import { ROOT } from "./root";

const PASSED_ON =
  /^(TERM|COLORTERM|LANG|LC_ALL|NO_COLOR|CLICOLOR(_FORCE)?|(GH_)?(PAGER|EDITOR)|VISUAL|GH_(DEBUG|FORCE_TTY|PRR_(FORMAT|AGENT)))$/;
const READS_A_PATH = ["--input", "--body-file", "-F", "--suggest-file", "--rules", "--diff", "--results"];
const WRITES_A_PATH = ["--output", "--dir"];

const [caller = "", ...args] = Bun.argv.slice(2);
const sandbox = await new Sandbox().start();
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_ON.test(name))),
  ...sandbox.env,
  PATH: `${ROOT}:${process.env.PATH}`,
};
const run = (argv: string[], more = {}) =>
  Bun.spawn(argv, { cwd: sandbox.cwd, env: { ...env, ...more }, stdio: ["inherit", "inherit", "inherit"] }).exited;

/** Commands run in the sample's checkout, but the files that the user names are their own. */
function fromCaller(arg: string, index: number) {
  const [flag = "", path] = [args[index - 1], resolve(caller, arg)];
  return arg !== "-" && (WRITES_A_PATH.includes(flag) || (READS_A_PATH.includes(flag) && existsSync(path)))
    ? path
    : arg;
}

/** It may stand anywhere among the arguments, as `--capture DIR` or `--capture=DIR`. */
function takeCapture() {
  const at = args.findIndex((arg) => /^--capture(=|$)/.test(arg));
  if (at < 0) return undefined;
  const folder = args[at] === "--capture" ? args.splice(at, 2)[1] : args.splice(at, 1)[0].slice("--capture=".length);
  if (folder && existsSync(resolve(caller, folder))) return folder;
  return refuse("--capture takes the folder of a captured pull request.");
}

function refuse(message: string): never {
  console.error(message);
  sandbox.close();
  process.exit(1);
}

/** What `gh extension install .` does, in the sandbox's home directory. Returns the path that gh runs. */
function installExtension() {
  const extensions = join(sandbox.home, ".local/share/gh/extensions");
  mkdirSync(extensions, { recursive: true });
  symlinkSync(ROOT, join(extensions, "gh-prr"));
  return join(extensions, "gh-prr/gh-prr");
}

// Ctrl-C reaches the command too, and the sandbox is removed once it has ended.
process.on("SIGINT", () => {});
try {
  const capture = takeCapture();
  const sample = capture === undefined ? samplePull(sandbox) : undefined;
  if (capture !== undefined) {
    sandbox.git(
      "init",
      "--quiet",
      "--initial-branch",
      loadCapture(sandbox.repository, resolve(caller, capture)).branch,
    );
  }
  const launcher = installExtension();
  if (args.includes("--shell")) {
    if (args.length > 1) refuse("--shell takes no command. Type it in the shell.");
    console.error("`gh prr` and `gh-prr` now talk to the stand-in. Type `exit` to leave.");
    process.exitCode = await run([process.env.SHELL ?? "sh"]);
  } else if (args.length > 0 || !sample) {
    process.exitCode = await run([launcher, ...args.map(fromCaller)]);
  } else {
    await walkThrough(sandbox, sample, (argv) =>
      run([launcher, ...argv], { GH_PAGER: "cat", GH_PRR_FORMAT: process.env.GH_PRR_FORMAT ?? "text" }),
    );
  }
} finally {
  sandbox.close();
}
