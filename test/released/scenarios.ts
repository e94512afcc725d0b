// The command lines that are recorded from each release, and replayed. After a change here, record every release again.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  agentPrompt,
  BASE,
  BURIED,
  checkOut,
  compilerLines,
  day,
  HEAD,
  OWN_AUDIT,
  RABBIT,
  rated,
  rdjsonlReport,
  SHIFTED,
  sarifReport,
  suggestion,
  writeAuditFiles,
  writtenReview,
} from "./inputs";
import type { Session } from "./session";

const NEWER = "fb10a83";
const IDS = "--jq [.items[].id]";

/** Feedback of every severity and state, in an order that is neither that of time nor that of the files. */
function reviewed(session: Session) {
  const pull = checkOut(session);
  let days = 0;
  const said = (author, body) => ({ author, body, createdAt: day(++days) });
  const on = (path, line, author, body, rest = {}) => pull.thread({ path, line, ...said(author, body), ...rest });
  const review = pull.review(said(RABBIT, BURIED));
  const secret = "`console.log` prints `secretKey` into the build log.";
  const threads = {
    nit: on("src/tax.ts", 1, "maintainer", "nit: say which lands."),
    cost: on(
      "src/cart.js",
      3,
      RABBIT,
      rated(
        "🔴 Critical",
        "Items have no cost.",
        `The sum is NaN.\n\n${suggestion("  for (const item of items) sum += item.price;")}\n\n${agentPrompt("Use price.")}`,
      ),
      { review },
    ),
    secret: on("src/a.ts", 30, RABBIT, rated("🔴 Critical", "The secret key is logged.", secret), { review }),
    related: on(
      "src/a.ts",
      30,
      "carol",
      "Is `secretKey` meant to reach the build log through `console.log`? I would drop this line.",
    ),
    size: on(
      "src/cart.js",
      8,
      RABBIT,
      rated("🟠 Major", "Arrays have no size.", "`items.size` is undefined for an array."),
      { review },
    ),
    twin: on(
      "src/cart.js",
      8,
      "gemini-code-assist[bot]",
      "![high](https://www.gstatic.com/codereviewagent/high-priority.svg)\n\n**Arrays have no size.**\n\n`items.size` is undefined for an array.",
    ),
    range: on("src/a.ts", 11, "maintainer", `Back off instead.\n\n${suggestion("const retry = backOff();")}`, {
      startLine: 10,
    }),
    answered: on("src/tax.ts", 10, RABBIT, rated("🟠 Major", "Faults are swallowed.", "Let them through."), { review }),
    resolved: on("src/tax.ts", 6, "maintainer", "Add a return type.", { resolvedBy: "author" }),
    outdated: on("src/a.ts", 12, "carol", "Why is this exported?", { isOutdated: true }),
    left: on("gone.txt", 1, "carol", "Who reads this file now?", { side: "LEFT" }),
    file: on("test/tax.test.ts", undefined, "maintainer", "Please assert something."),
  };
  pull.reply(threads.answered, said("viewer", "Won't fix: callers expect zero."));
  pull.reply(threads.range, said("carol", "And please cap it."));
  pull.review({ ...said("maintainer", "Please split this change in two."), state: "CHANGES_REQUESTED" });
  pull.comment(
    said(RABBIT, "<!-- This is an auto-generated comment: summarize by coderabbit.ai -->\n## Walkthrough\n\nAdds tax."),
  );
  const question = pull.comment(said("dave", "Could you add a test for an empty cart?"));
  return { pull, question, ...threads };
}

async function feedback(session: Session) {
  const { each, since } = session;
  const { cost, question } = reviewed(session);
  const filters = [
    "--all",
    "--bots",
    "--humans",
    "--author carol",
    "--severity high",
    "--triage skip",
    "--type nitpick",
    "--path src/a.ts",
    "--new",
    "--awaiting me",
    "--sort file",
    "--sort file --all",
    "--skip 2",
  ];
  await each(
    "feedback list",
    "feedback list 42 --brief --severity critical",
    "feedback list --prompts --path src/cart.js",
    "feedback list --trusted @collaborators --brief",
    "feedback list --brief --max-bytes 700",
    ...filters.map((flags) => `feedback list ${flags} ${IDS}`),
    `feedback view ${cost.id} ${question.id}`,
    `feedback view ${cost.id} --raw`,
    "feedback plan",
    "feedback plan --all --jq map(.id)",
    "feedback plan --bots --action resolve",
    "feedback plan --path src/tax.ts --resolve",
    "feedback plan --path src/tax.ts --action fixed --commit HEAD -b Done. --resolve",
    "feedback verify",
    "feedback verify --path nothing.ts",
    "feedback verify --severity critical --checks",
    "feedback wait --timeout 0s",
    "feedback wait --for coderabbitai --or-reviewed --timeout 0s",
    "feedback summary",
    "feedback list --severity huge",
    "feedback list 7",
    "feedback view 42 PRR_missing.abcdef",
    "feedback plan --action flag --resolve",
  );
  await since(
    NEWER,
    "feedback list --json pr,items --path gone.txt",
    "feedback list --format compact",
    "feedback view src/cart.js:3",
  );
}

async function answering(session: Session) {
  const { cli, prr, each } = session;
  const { pull, size, twin, cost, nit, question, resolved, left, secret, related, file } = reviewed(session);
  const plan = (...entries) => cli.write("../plan.json", JSON.stringify(entries));
  const respond = "feedback respond --input ../plan.json";
  plan(
    { id: size.id, action: "fixed", commit: "HEAD", body: "Uses length.", resolve: true, duplicates: [twin.id] },
    { id: nit.id, action: "wontfix", body: "All of them." },
    { id: question.id, action: "deferred", body: "Next week." },
    { id: cost.id, action: "flag" },
    { id: resolved.id, action: "acknowledged" },
    { id: left.id, action: "resolve" },
  );
  await each(`${respond} --dry-run`, respond, respond, `feedback list ${IDS}`, "feedback plan --jq map(.id)");
  await each(
    "feedback summary --post --dry-run --jq keys",
    "feedback summary --post",
    "feedback summary --post --jq .status",
  );
  // The entry's own thread is done, and its duplicate's is not.
  plan({ id: left.id, action: "resolve", duplicates: [file.id] });
  await each(`${respond} --dry-run`, respond);
  plan(
    { id: resolved.id, action: "resolve", duplicates: [secret.id] },
    { id: related.id, action: "reply", body: "No." },
  );
  cli.github.world.denied.add("resolve");
  await prr(respond);
  cli.github.world.denied.clear();
  for (const entry of [{ action: "" }, { action: "fixed", commit: "main" }, { id: "PRRT_missing", action: "fixed" }]) {
    plan({ id: nit.id, ...entry });
    await prr(respond);
  }
  await prr("feedback respond --input -", { stdin: "[]" });
  pull.review({ author: "viewer", state: "PENDING" });
  plan({ id: nit.id, action: "fixed" });
  await prr(respond);
}

async function threads(session: Session) {
  const { prr, each, since } = session;
  const { pull, cost, range, nit, outdated, question } = reviewed(session);
  const filters = ["--unresolved", "--not-outdated", "--mine", "--author carol", "--path *.js", "--awaiting me"];
  await each(
    "threads list",
    ...filters.map((flags) => `threads list ${flags} --jq map(.threadId)`),
    "threads view --path src/a.ts",
    `threads view --thread-id ${nit.comments[0].number}`,
    "review view",
    "review view --reviewer maintainer --states CHANGES_REQUESTED,COMMENTED --unresolved --not-outdated --tail 1 --include-comment-node-id",
    "comments list",
    "suggestions list",
    `suggestions apply --thread-id ${cost.id} --dry-run`,
    "suggestions apply --all",
    "suggestions apply --all --path src/a.ts",
    "suggestions apply",
    `threads resolve --thread-id ${nit.id} --dry-run`,
    `threads resolve --thread-id ${nit.id}`,
    `threads resolve --thread-id ${range.id} --thread-id ${outdated.id} --reason wont_fix`,
    `threads unresolve --thread-id ${nit.id}`,
    "threads resolve --thread-id PRRT_missing",
    `comments reply --thread-id ${cost.id} -b Yes. --dry-run`,
    `comments reply --thread-id ${cost.id} -b Yes.`,
    `comments reply --thread-id ${nit.id} -b Done. --resolve`,
    `comments reply --thread-id ${nit.id}`,
    "comments post -b Ready. --dry-run",
  );
  await prr("comments post -F -", { stdin: "Ready.\r\nReally.\r\n" });
  const own = pull.comments.at(-1).id;
  await since(
    NEWER,
    `comments react --comment-id ${question.id} --with +1`,
    `comments react --comment-id ${question.id} --with +1 --remove`,
    `comments edit --comment-id ${own} -b Changed.`,
    `comments edit --comment-id ${question.id} -b Changed.`,
    `comments delete --comment-id ${own} --dry-run`,
    `comments delete --comment-id ${own}`,
  );
}

const stamped = (...lines: string[]) => lines.map((line) => `2025-01-01T12:00:00.0000000Z ${line}\n`).join("");

async function checks(session: Session) {
  const { cli, each, since } = session;
  const pull = checkOut(session);
  const failing = (...lines) =>
    stamped("##[group]Run npm test", "##[endgroup]", ...lines, "##[error]Process completed with exit code 1.");
  pull.check({ name: "lint", result: "SUCCESS", log: stamped("Clean.") });
  await each("feedback verify --checks", "feedback wait --checks --timeout 0s", "checks log");
  await since(NEWER, "review status");
  const slow = pull.check({ name: "slow", result: null });
  await each("feedback verify --checks", "feedback wait --checks --timeout 0s");
  await since(NEWER, "review status");
  slow.result = "SKIPPED";
  const annotations = [{ path: "src/tax.ts", line: 3, message: "Unexpected any." }];
  pull.check({
    name: "types",
    result: "FAILURE",
    required: true,
    log: failing("src/tax.ts(8,5): error TS2322: Type 'string' is not assignable to type 'number'."),
  });
  pull.check({ name: "empty", result: "FAILURE", log: "" });
  pull.check({ name: "scan", result: "FAILURE", app: "scanner", summary: "One finding.", annotations });
  pull.check({ name: "deploy", result: "ERROR", type: "StatusContext" });
  pull.check({ name: "build", result: "CANCELLED", log: stamped("Building.", "##[error]The operation was canceled.") });
  await each(
    "checks list",
    "checks list --failed",
    "checks log",
    "checks log --check lint",
    "checks log --full",
    "checks log --check empty --full --jq .[0].log",
    "checks log --check missing",
    "feedback verify --checks",
    "feedback wait --checks --timeout 0s",
  );
  pull.review({ author: "maintainer", state: "CHANGES_REQUESTED", body: "Please add a test.", createdAt: day(1) });
  pull.push(SHIFTED);
  cli.repository.pull({ base: BASE, head: HEAD, branch: "other", requested: ["viewer"] });
  cli.repository.pull({ base: BASE, head: HEAD, branch: "mine", author: "viewer", mergeable: "CONFLICTING" });
  await since(
    NEWER,
    "review status 42",
    "review status 44",
    "review inbox",
    "review inbox --all",
    "review request 42 --dry-run",
    "review request 42",
    "review request 42 --reviewer author",
    "review browse 42",
  );
}

async function drafts(session: Session) {
  const { cli, prr, each, since } = session;
  const pull = checkOut(session);
  await each(
    "diff view",
    "diff view --path gone.txt",
    "review preview",
    "review submit --event COMMENT",
    "review start --dry-run",
    "review start",
    "review start",
  );
  const add = "review add-comment --path";
  await each(
    `${add} src/a.ts --line 30 -b Secret. --dry-run`,
    `${add} src/a.ts --line 30 -b Secret. --review-id ${pull.draftOf().id}`,
    `${add} src/a.ts --start-line 10 --line 11 -b Both. --suggest retry();`,
    `${add} src/cart.js --match items.size -b Size.`,
    `${add} gone.txt --line 1 --side LEFT -b Gone.`,
    `${add} src/tax.ts --file -b File.`,
    `${add} src/a.ts --line 20 -b Outside.`,
    `${add} README.md --line 1 -b Untouched.`,
    `${add} src/a.ts --match absent -b Absent.`,
  );
  cli.write("src/tax.ts", HEAD["src/tax.ts"].replace("any", "number"));
  const [first, second] = pull.threads.map(({ comments }) => comments[0].id);
  await each(
    "review suggest --dry-run",
    "review suggest -b Typed.",
    `review edit-comment --comment-id ${first} -b Reworded.`,
    `review delete-comment --comment-id ${second}`,
    "review preview",
    "review submit --event REQUEST_CHANGES -b Summary. --dry-run",
    "review submit --event REQUEST_CHANGES -b Summary.",
    `review edit --review-id ${pull.reviews[0].id} -b Edited.`,
    "review discard -y",
    "review start",
    `${add} src/a.ts --line 10 -b Doomed.`,
    "review discard",
    "review discard -y",
  );
  cli.git("checkout", "--", ".");
  await prr("review draft --output ../draft.txt");
  const draft = readFileSync(join(cli.home, "draft.txt"), "utf8");
  cli.write("../draft.txt", draft.replace("+ const retryDelay = 0;\n", "$&Why zero?\n"));
  await each("review draft --input ../draft.txt -y --dry-run", "review post --input ../draft.txt");
  const reviewedHead = pull.head;
  pull.push(cli.commit({ ...HEAD, "src/cart.js": BASE["src/cart.js"].replace("item.price", "item.cost") }));
  await each("diff view --since-review", "review start", "review submit --event APPROVE");
  await since(
    NEWER,
    "diff view --stat",
    `diff view --since ${reviewedHead}`,
    "diff view --threads --path gone.txt",
    "review start",
    "review submit -c -b Short.",
  );
}

async function posting(session: Session) {
  const { cli, prr, each, since } = session;
  const pull = checkOut(session);
  const post = "review post --input";
  cli.write("../review.json", writtenReview());
  cli.write("../report.sarif", sarifReport());
  cli.write("../report.rdjsonl", rdjsonlReport());
  cli.write("../lines.txt", compilerLines());
  await each(
    `${post} ../review.json --dry-run`,
    `${post} ../review.json --on-unplaced skip --dry-run`,
    `${post} ../review.json --on-unplaced move --dry-run`,
    `${post} ../review.json --on-unplaced move`,
    `${post} ../review.json --on-unplaced move`,
    `${post} ../report.sarif --pending`,
    `${post} ../report.rdjsonl`,
    `${post} ../report.rdjsonl --include-draft`,
    `${post} ../missing.yml`,
  );
  await prr(`${post} -`, { stdin: "comments:\n  - path: src/a.ts\n    lien: 3\n" });
  await prr(`${post} - --event approve`, { stdin: "body: Fine now.\n" });
  pull.author = "viewer";
  await prr(`${post} - --event approve`, { stdin: "body: My own.\n" });
  await since(NEWER, `${post} ../lines.txt --commit ${pull.head}`);
}

async function audit(session: Session) {
  const { cli, prr, each, since } = session;
  checkOut(session);
  writeAuditFiles(session);
  const own = "--base main --rules ../rules";
  const { tasks } = (await prr(`audit plan ${own}`)).json;
  cli.write(
    "../results.json",
    JSON.stringify(tasks.map(({ id }, at) => ({ id, findings: at ? [] : [{ score: 8, comment: "Wrong." }] }))),
  );
  await each(
    "rules list --jq map(.name)",
    "rules list --rules ../rules --full",
    "rules check --rules ../rules",
    "rules list --only missing",
    `audit plan ${own} --only bugs --shard 2/2 --jq [.tasks[].id]`,
    "audit plan --staged --rules ../rules",
    `audit report ${own} --results ../results.json`,
    `audit report ${own} --results ../results.json --format sarif --fail-on important`,
    `audit run --base main ${OWN_AUDIT} --max-tasks 1`,
    `audit run --base main ${OWN_AUDIT}`,
    `audit run --base main ${OWN_AUDIT} --min-score 8 --fail-on critical`,
    `audit run ${own} --only names --agent false`,
    `audit run 42 ${OWN_AUDIT} --post --dry-run`,
    `audit run 42 ${OWN_AUDIT} --post`,
  );
  cli.write("src/a.ts", `console.log(1);\n${HEAD["src/a.ts"]}`);
  cli.write("../broken/bad.md", "---\nfocus_type: nothing\n---\nText.\n");
  await each("audit run --worktree --rules ../rules --only log", "rules check --rules ../broken");
  await since(NEWER, "audit plan --base main --rules ../whole-rules");
  cli.write("../change.diff", `${cli.git("diff", "main", "HEAD", "--", "src/cart.js")}\n`);
  await each(
    `audit run --diff ../change.diff ${OWN_AUDIT} --no-cache -j 1 --output ../output`,
    "audit report --diff ../change.diff --rules ../rules --results ../output",
    `audit run --base main ${OWN_AUDIT} --shard 1/2`,
    "audit run --base main --agent ../agent.sh --jq .findings",
    `audit run --base main ${OWN_AUDIT} --format sarif`,
  );
}

async function tools(session: Session) {
  const { prr, each } = session;
  const pull = checkOut(session);
  const names = [
    "42",
    "#42",
    "acme/shop#42",
    "feature",
    pull.url,
    `${pull.url}/files`,
    "--pr 42 -R acme/shop",
    "absent",
    "42 -R acme/absent",
  ];
  await each(
    ...names.map((name) => `feedback list ${name} --jq .pr.number`),
    "skills install --dir ../skills --dry-run",
    "skills install --dir ../skills",
    "schema threads list --jq type",
    "completion -s bash",
    "doctor --jq type",
    "--version",
    "threads list --help",
    "threads list --format text",
    "threads lisp",
    "threads list --nope",
    "threads list --jq [",
  );
  await prr("threads list 42", { env: { GH_TOKEN: "wrong" } });
  await prr("threads list 42", { env: { GH_PRR_CONFIG: session.cli.write("../bad.yml", "nope: [") } });
  session.cli.github.fail("primary");
  await prr("threads list 42");
}

export const SCENARIOS = { feedback, answering, threads, checks, drafts, posting, audit, tools };
