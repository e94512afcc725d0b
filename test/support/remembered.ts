// Tests put the same question to git, about the same bytes, thousands of times, and starting it is half of their cost.
// The real git, like the process that matches regexes, answers each distinct question once. Whatever might have an
// effect or another answer always runs. GH_PRR_TEST_EVERY_PROCESS=1 turns this off.
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { REGEX_MODE } from "../../src/base/system";
import { sandboxAt } from "./cli";

const SAFE_OPTIONS = /^--no-optional-locks --literal-pathspecs (?:-c core\.\w+=false )*/;
const READS_SETTINGS = /^(?:rev-parse --show-toplevel|config --list --null)$/;
const READS_HISTORY =
  /^(?:(?:cat-file|merge-base|for-each-ref|rev-parse --verify|symbolic-ref --quiet) |rev-parse --absolute-git-dir HEAD$)/;
const READS_FILES = /^(?:diff|grep|log|ls-files|ls-tree|rev-list|status) (?!.*--(?:no-index|output))/s;
/** None of these names a program, another file of settings or another store of objects. */
const PLAIN_SETTING =
  /^(?:\[.*\]|\s*(?:name|email|defaultBranch|auto|repositoryformatversion|filemode|bare|logallrefupdates|ignorecase|precomposeunicode|url|fetch|remote|merge) = .*|)$/;
const PLAIN_VARIABLE =
  /^GIT_(?:CONFIG_NOSYSTEM|CEILING_DIRECTORIES|NO_LAZY_FETCH|ALLOW_PROTOCOL|TERMINAL_PROMPT|\w+_DATE)$/;
const READ_BY_GIT = /^(?:GIT_|XDG_CONFIG_HOME$|LC_|LANG)/;
const HOME = `<home ${crypto.randomUUID()}>`;
const MAX_ENTRIES = 200;

/** Everything that the answer can depend on, or undefined if the program has to run. */
function questionOf(argv: string[], { cwd, env, stdin, timeout }) {
  const input = Buffer.isBuffer(stdin) ? stdin.toString("latin1") : "";
  const sandbox = sandboxAt(env?.HOME);
  // With latency, a test is about what happens at the same time as what.
  if (argv[0] !== "git" || !sandbox || cwd !== sandbox.cwd || sandbox.github.latencyMs > 0 || timeout) return undefined;
  const variables = Object.entries(env).filter(([name, value]) => READ_BY_GIT.test(name) && value !== undefined);
  if (env.PATH !== process.env.PATH || variables.some(([name]) => !PLAIN_VARIABLE.test(name) && name !== "LC_ALL"))
    return undefined;
  const command = argv.slice(1).join(" ").replace(SAFE_OPTIONS, "");
  try {
    const state = stateFor(command, sandbox);
    return state && JSON.stringify([argv, variables, state, input]).replaceAll(sandbox.home, HOME);
  } catch {
    return undefined;
  }
}

function stateFor(command: string, { home, cwd }) {
  const settings = readFileSync(`${home}/.gitconfig`, "utf8") + readFileSync(`${cwd}/.git/config`, "utf8");
  if (!settings.split("\n").every((line) => PLAIN_SETTING.test(line))) return undefined;
  if (lstatSync(`${home}/.config/git`, { throwIfNoEntry: false })) return undefined;
  if (READS_SETTINGS.test(command))
    return [settings, readFileSync(`${cwd}/.git/HEAD`, "utf8"), readdirSync(`${cwd}/.git`).sort()];
  const folder = READS_HISTORY.test(command) ? `${cwd}/.git` : READS_FILES.test(command) && cwd;
  const digest = folder && digestOf(folder);
  return digest ? [settings, digest] : undefined;
}

/** Of every name, mode and byte in the folder. Undefined if it is large, or leads to something outside itself. */
function digestOf(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  if (entries.length > MAX_ENTRIES) return undefined;
  const parts: string[] = [];
  for (const entry of entries) {
    if (entry.isDirectory()) continue;
    const path = `${entry.parentPath}/${entry.name}`;
    if (!entry.isFile() || /\/(?:\.git|alternates|commondir|hooks\/.*)$/.test(path)) return undefined;
    parts.push(`${path.slice(folder.length)} ${lstatSync(path).mode} ${Bun.hash(readFileSync(path))}`);
  }
  return Bun.hash(parts.sort().join("\0")).toString();
}

const answers = new Map<string, { stdout: string; stderr: string; status: number }>();

/** As much of a `Bun.Subprocess` as the product uses of these two programs. */
function childWith(answer: Promise<{ stdout: string; stderr: string; status: number }>, kill = () => {}) {
  const stream = (name: "stdout" | "stderr") =>
    new ReadableStream({
      async start(controller) {
        controller.enqueue(Buffer.from((await answer)[name], "latin1"));
        controller.close();
      },
    });
  return { stdout: stream("stdout"), stderr: stream("stderr"), exited: answer.then(({ status }) => status), kill };
}

export function rememberAnswers() {
  const { spawn } = Bun;
  const textOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer()).toString("latin1");
  const swapped = ({ stdout, stderr, status }, from: string, to: string) => ({
    stdout: stdout.replaceAll(from, to),
    stderr: stderr.replaceAll(from, to),
    status,
  });

  function git(argv, options, question: string) {
    const home = Buffer.from(options.env.HOME).toString("latin1");
    const known = answers.get(question);
    // A process never answers within the same turn of the event loop.
    if (known) return childWith(new Promise((resolve) => setImmediate(resolve, swapped(known, HOME, home))));
    const child = spawn(argv, options);
    const finished = Promise.all([textOf(child.stdout), textOf(child.stderr), child.exited]);
    return childWith(
      finished.then(([stdout, stderr, status]) => {
        // The checkout may have changed under it.
        if (!child.signalCode && questionOf(argv, options) === question)
          answers.set(question, swapped({ stdout, stderr, status }, home, HOME));
        return { stdout, stderr, status };
      }),
    );
  }

  /** It reads nothing but its input. An answer that it gave up is a matter of time, and is not kept. */
  function regexes(argv, options) {
    const question = options.stdio[0].toString("latin1");
    const known = answers.get(question);
    if (known) return childWith(new Promise((resolve) => setImmediate(resolve, known)));
    const child = spawn(argv, options);
    async function* stdout() {
      let text = "";
      for await (const bytes of child.stdout) {
        text += Buffer.from(bytes).toString("latin1");
        if (text.endsWith("\n") && !text.includes("stuckAt"))
          answers.set(question, { stdout: text, stderr: "", status: 0 });
        yield bytes;
      }
    }
    return { stdout: stdout(), stderr: child.stderr, exited: child.exited, kill: (signal) => child.kill(signal) };
  }

  Bun.spawn = (argv, options) => {
    if (!Array.isArray(argv) || !options || options.signal?.aborted) return spawn(argv, options);
    if (argv.at(-1) === REGEX_MODE && Buffer.isBuffer(options.stdio?.[0])) return regexes(argv, options);
    const question = questionOf(argv, options);
    return question ? git(argv, options, question) : spawn(argv, options);
  };
}
