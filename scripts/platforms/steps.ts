import { deepStrictEqual as equal, match } from "node:assert";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { version } from "../../package.json";
import { samplePull } from "../sample/pull";
import { type Trial, WINDOWS } from "./trial";

const CACHE = join("src", "cache.ts");
const AWKWARD = 'Größe 値段 🙂 "a" & b %PATH% $HOME';
const NO_FINDINGS = "await Bun.stdin.text(); console.log('{\"findings\":[]}');";

function audit(trial: Trial) {
  samplePull(trial);
  trial.write("../rules/short.md", "---\nfocus_type: method\n---\nKeep functions short.\n");
  return ["42", "--rules", join(trial.home, "rules")];
}

/** What differs between systems and between ways of compiling. Each step has a sandbox of its own. */
export const STEPS: Record<string, (trial: Trial) => Promise<void>> = {
  async reading(trial) {
    const { limit } = samplePull(trial);
    equal(await trial.text(["--version"]), `gh prr ${version}\n`);
    equal((await trial.json(["feedback", "list"])).items.length, 5);
    equal(await trial.text(["threads", "list", "--path", CACHE, "--jq", "length"]), "2\n");
    match(await trial.text(["threads", "view", `${CACHE}:15`]), new RegExp(limit.id));
    match(await trial.text(["diff", "view", "--path", join(trial.cwd, CACHE)]), /evict/);
    match(await trial.text(["review", "view", "--format", "text"]), /Suggested change.*値段/s);
    match(await trial.text(["checks", "log"]), /Received: 501/);
    equal((await trial.json(["doctor"])).ok, true);
  },

  async posting(trial) {
    const { pull, expiry } = samplePull(trial);
    const review = `comments:\r\n  - path: ${CACHE}\r\n    match: const LIMIT\r\n    body: '${AWKWARD}'\r\n`;
    const post = ["review", "post", "--input", trial.write("../review.yml", review)];
    await Promise.all([trial.json(post), trial.json(post)]);
    equal(pull.threads.filter(({ comments }) => comments[0].body.startsWith(AWKWARD)).length, 1);
    await trial.json(["comments", "reply", expiry.id, "--body", AWKWARD]);
    await trial.json(["comments", "reply", expiry.id, "--body-file", "-"], { stdin: `${AWKWARD}.` });
    equal(
      expiry.comments.slice(1).map(({ body }) => body),
      [AWKWARD, `${AWKWARD}.`],
    );
  },

  async "applying a suggestion"(trial) {
    samplePull(trial);
    await trial.json(["suggestions", "apply", `${CACHE}:15`]);
    match(readFileSync(join(trial.cwd, CACHE), "utf8"), /size >= LIMIT/);
  },

  async "grammars and regexes"(trial) {
    const args = audit(trial);
    match(await trial.text(["audit", "plan", ...args, "--jq", ".tasks[].symbol"]), /priceOf/);
    trial.write("../rules/limit.md", "---\nviolation_regex: LIMIT = \\d+\n---\nRead limits from the settings.\n");
    const { findings } = await trial.json([
      "audit",
      "run",
      ...args,
      "--agent",
      trial.program("judge", NO_FINDINGS).line,
    ]);
    equal(findings[0]?.rule, "limit");
  },

  async "starting an agent"(trial) {
    const run = ["audit", "run", ...audit(trial), "--agent"];
    const { file, line, given } = trial.program("judge", NO_FINDINGS);
    for (const [at, agent] of [line, `./${basename(file)}`, `.${sep}${basename(file)}`].entries()) {
      await trial.json([...run, `${agent} -p --tools "" '{"a": "b c"}' ${at}`]);
      equal(given(), ["-p", "--tools", "", '{"a": "b c"}', `${at}`]);
    }
    await trial.json([...run, `${line} first && ${line} second`]).catch(() => undefined);
    equal(given(), ["second"]);
    match((await trial.run([...run, "no-such-agent -p"])).stderr, /"agent_missing"/);
    const slow = trial.program("slow", "await Bun.sleep(60_000);");
    const { stdout, stderr } = await trial.run([...run, `"${slow.file}"`, "--timeout", "1s"]);
    match(stdout + stderr, /gave no answer/);
  },

  async "starting an editor"(trial) {
    const { pull } = samplePull(trial);
    const type = "await Bun.write(args[1], (await Bun.file(args[1]).text()).replace(/^(?!│)/m, args[0] + '\\n'));";
    const { file, line } = trial.program("../Program Files (x86)/Editor/edit", type);
    for (const [at, editor] of [line, `"${file}"`, WINDOWS ? file : `'${file}'`].entries()) {
      await trial.json(["review", "draft", "--yes"], { env: { GH_EDITOR: `${editor} Typed-${at}.` } });
      match(pull.reviews.at(-1)?.body ?? "", new RegExp(`^Typed-${at}\\.`));
    }
  },

  async "an address stays data"(trial) {
    const { pull } = samplePull(trial);
    const query = "?a=1&copy,nul,ran&b=%OS%|c^!OS!;$(d)";
    const url = `http://ci.localhost/${query}`;
    // The link of a status ends in its number.
    Object.assign(pull.check({ name: "outside", type: "StatusContext", result: "FAILURE" }), { number: query });
    const { file, line, given } = trial.program("../browser");
    const open = ["checks", "log", "--check", "outside", "--web"];
    for (const [at, browser] of [line, `"${file}"`].entries()) {
      await trial.text(open, { env: { GH_BROWSER: `${browser} ${at}` } });
      equal(given(), [`${at}`, url]);
    }
    match((await trial.run(open, { env: { GH_BROWSER: `cmd /c "${file}"` } })).stderr, /as a command/);
    equal(existsSync(join(trial.cwd, "ran")), false);
  },

  async "starting a pager"(trial) {
    samplePull(trial);
    const view = (GH_PAGER: string) => trial.text(["review", "view"], { env: { GH_PAGER, GH_FORCE_TTY: "80" } });
    const { file } = trial.program("../pager", "console.log('Paged:', await Bun.stdin.text());");
    match(await view(`"${file}"`), /^Paged:.*値段/s);
    match(await view("no-such-pager -R"), /値段/);
  },
};
