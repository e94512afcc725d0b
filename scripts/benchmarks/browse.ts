import { existsSync } from "node:fs";
import { join } from "node:path";
import { CORPUS } from "../../test/support/corpus";
import { markdownTable } from "../lib/table";
import { numbered } from "../sample/files";
import { loadCapture } from "../stand-in/capture";
import type { Pull } from "../stand-in/model";
import type { Sandbox } from "../stand-in/sandbox";
import type { Request } from "../stand-in/server";
import { inSandbox, LAUNCHER, median } from "./measure";

const CAPTURE = join(CORPUS, "prs/aidotnet-304");
const RUNS = 3;

/** The capture has no diff, so each commented file becomes a new one that is long enough for its threads. */
function captured({ repository }: Sandbox): Pull {
  const pull = loadCapture(repository, CAPTURE);
  pull.fixedFiles = [...Map.groupBy(pull.threads, ({ path }) => path)].map(([filename, threads]) => {
    const lines = Math.max(...threads.map(({ line }) => line ?? 0)) + 100;
    const patch = `@@ -0,0 +1,${lines} @@\n+${numbered(lines).trimEnd().replaceAll("\n", "\n+")}`;
    return { filename, status: "added", patch, changes: lines };
  });
  return pull;
}

/** Ten lines of code. In the new version, two have changed in a word and one in its indentation. */
function step(at: number, isNew: boolean) {
  return `/** Opens the handle of step ${at}. */
export async function step${at}(path: string, limit = ${at}): Promise<Result> {
  const handle = await ${isNew ? "openShared" : "open"}(path, { mode: "r", retries: 3 });
  // The size is in bytes.
${isNew ? "  " : ""}  if (handle.size > limit) throw new Error(\`too large: \${path}\`);
  const rows = handle.lines().filter((line) => /^\\d+/.test(line));
  log.${isNew ? "debug" : "info"}("read", rows.length);
  return { rows, done: true };
}

`;
}

const code = (steps: number, isNew: boolean, first = 0) =>
  Array.from({ length: steps }, (_, at) => step(first + at, isNew)).join("");

/** 100 files whose diffs have 40,000 rows. A few lines at the end of each are left for `z` to show. */
function generated({ repository }: Sandbox): Pull {
  const paths = Array.from({ length: 100 }, (_, at) => `src/part${at % 10}/file${at}.ts`);
  const tree = (isNew: boolean) =>
    Object.fromEntries(paths.map((path, at) => [path, code(31, isNew, at * 100) + code(5, false)]));
  const pull = repository.pull({ base: tree(false), head: tree(true) });
  for (let at = 0; at < 407; at++) {
    const body = `Step ${at} leaks the handle.\n\n${"It is opened here, and `close` is never called. ".repeat(12)}`;
    pull.reply(pull.thread({ path: paths[at % 100], line: 1 + (at % 300), body }), { author: "author", body: "Why?" });
  }
  return pull;
}

/** One word of 50,000 letters, and one line of as many characters of code, each changed at its end. */
function longLines({ repository }: Sandbox): Pull {
  const [word, minified] = ["x".repeat(50_000), "a=f(b,'c')+1;".repeat(4000).slice(0, 50_000)];
  const tree = (isNew: boolean) =>
    Object.fromEntries(
      [word, minified, word, minified].map((line, at) => [
        `src/file${at}.ts`,
        `${code(2, isNew)}${line}${isNew}\n${code(20, isNew)}${code(5, false)}`,
      ]),
    );
  const pull = repository.pull({ base: tree(false), head: tree(true) });
  for (let at = 0; at < 8; at++)
    pull.thread({ path: `src/file${at % 4}.ts`, line: at < 4 ? 21 : 100, body: `Is the line of step ${at} needed?` });
  return pull;
}

async function once({ github, cwd, env }: Sandbox, pull: Pull) {
  github.reset();
  const argv = [
    process.execPath,
    join(import.meta.dir, "browse-typist.ts"),
    LAUNCHER,
    "review",
    "browse",
    `${pull.number}`,
  ];
  const { firstAt, commentsAt, early, keys } = await Bun.spawn(argv, { cwd, env }).stdout.json();
  const sinceAnswer = (at: number, requests: Request[]) =>
    at - Math.max(...requests.map(({ sentAt = 0 }) => (sentAt <= at ? sentAt : 0)));
  const ofTheChange = github.requests.filter(({ query }) => !/reviewThreads|reviews\(|comments\(/.test(query));
  return {
    first: sinceAnswer(firstAt, ofTheChange),
    comments: sinceAnswer(commentsAt, github.requests),
    early: Math.max(0, ...early),
    keys: keys as number[],
  };
}

/** `review browse` on a pseudo-terminal: from the last answer that a screen needs to that screen, and from a key to its frame. */
export async function browse(): Promise<string> {
  const rows: string[][] = [];
  for (const [name, arrange] of Object.entries({ generated, "long lines": longLines, "aidotnet-304": captured })) {
    if (arrange === captured && !existsSync(CAPTURE)) {
      rows.push([name, "skipped: GH_PRR_CORPUS lacks it", "", "", "", "", ""]);
      continue;
    }
    await inSandbox(async (sandbox) => {
      const pull = arrange(sandbox);
      const runs: Awaited<ReturnType<typeof once>>[] = [];
      for (let run = 0; run < RUNS; run++) runs.push(await once(sandbox, pull));
      const keys = runs[0].keys.map((_, at) => median(runs.map((run) => run.keys[at])));
      const lines = pull.files().reduce((sum, { patch = "" }) => sum + patch.split("\n").length, 0);
      const times = [
        median(runs.map(({ first }) => first)),
        median(runs.map(({ comments }) => comments)),
        median(keys),
        Math.max(...keys),
        median(runs.map(({ early }) => early)),
      ];
      rows.push([name, `${pull.threads.length} threads, ${lines} lines`, ...times.map((ms) => `${ms.toFixed(0)} ms`)]);
    });
  }
  return markdownTable(
    ["Pull request", "Size", "First screen", "With comments", "Median key", "Slowest key", "Slowest while loading"],
    rows,
  );
}
