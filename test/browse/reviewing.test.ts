import { expect, test } from "bun:test";
import { HEAD } from "../../scripts/sample/code";
import { startCli } from "../support/cli";
import { bodies, open, placeOf, sample, under } from "./support";

test("comments on a line, a removed line, a range and a file go into the draft, and are submitted after a preview", async () => {
  const { cli, pull } = await sample();
  using screen = await open(cli);
  await screen.press("3/console.log<enter>cNo logging.<ctrl+s>", "1 in draft", /console\.log.*\n.*you just now draft/);
  await screen.press("/return response<enter>cWhy?<ctrl+s>", "2 in draft");
  await screen.press("kvjjjc", "Comment on src/prices.ts:4");
  await screen.press("Both sides.<ctrl+s>2cSplit it.<ctrl+s>", "4 in draft");
  expect(pull.threads.slice(4).map(placeOf)).toEqual([
    ["src/cache.ts", undefined, undefined, "RIGHT", 10],
    ["src/prices.ts", undefined, undefined, "LEFT", 5],
    ["src/prices.ts", "LEFT", 4, "RIGHT", 4],
    ["src/prices.ts", undefined, undefined, "RIGHT", undefined],
  ]);
  await screen.press("S", "Your draft has 4 comments", "No logging.");
  await screen.press("j<enter>", under("No logging."), "Diff");
  const draft = pull.draftOf();
  expect(await screen.press("SrSee below.<ctrl+s>", "Changes requested.")).not.toContain("in draft");
  expect(draft).toMatchObject({ state: "CHANGES_REQUESTED", body: "See below." });
});

test("the preview is in the order of the diff, names what a reply answers, and edits and deletes", async () => {
  const { cli, pull } = await sample();
  using screen = await open(cli);
  await screen.press("3/return response<enter>cWhy?<ctrl+s>", "1 in draft");
  await screen.press("gnrAgreed.<ctrl+r>", "Only a reply that is published at once", "ctrl+s add to draft");
  await screen.press("<ctrl+s>", "2 in draft");
  await screen.press("S", /in reply to \w+: .*Agreed\..*Why\?/s);
  await screen.press("je", "Edit your comment");
  await screen.press(" Twice.<ctrl+s>", "Edited.");
  expect(pull.threads.flatMap(bodies).filter((body) => body.endsWith("Twice."))).toHaveLength(1);
  await screen.press("S", "Your draft has 2 comments");
  await screen.press("jdy", "Deleted.", "1 in draft");
});

test("a suggestion starts from the lines, and keeps their tabs and a long paste as they are", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ head: { "a.go": "func a() {\n\tone()\n\ttwo()\n}\n" } });
  const pasted = Array.from({ length: 15 }, (_, at) => `./\tstep${at}`).join("\r");
  using screen = await open(cli);
  await screen.press("3jjjvjs", "Suggest a change to a.go:2-3", "→two()");
  await screen.press("<ctrl+s>", "changes nothing yet");
  await screen.press(`<enter><tab>x\x1b[200~${pasted}\x1b[201~<ctrl+s>`, "Added to your draft");
  expect(bodies(pull.threads[0])).toEqual([
    `\`\`\`suggestion\n\tone()\n\ttwo()\n\tx${pasted.replaceAll("\r", "\n")}\n\`\`\``,
  ]);
});

test("after an unseen push, a comment follows its code, and nothing is approved or marked until it is read", async () => {
  const { cli, pull } = await sample();
  using screen = await open(cli);
  pull.push({ ...HEAD, "src/cache.ts": `// One.\n// Two.\n${HEAD["src/cache.ts"]}` });
  await screen.press("3/console.log<enter>cNo logging.<ctrl+s>", "1 in draft");
  expect(pull.threads.at(-1).line).toBe(12);
  await screen.press("m", "was not marked", "Files 0/2");
  await screen.press("<esc>1", "new push");
  await screen.press("SaFine.<ctrl+s>", "Nothing was approved");
  expect([pull.draftOf().state, pull.viewedAt.size]).toEqual(["PENDING", 0]);
  await screen.press("<esc><esc>R", "The head moved");
  await screen.press("Sa<ctrl+s>", "Approved.");
  expect(pull.reviews.at(-1)).toMatchObject({ state: "APPROVED", body: "Fine." });
});

test("viewed marks are GitHub's, and w shows only what is new since the viewer's review", async () => {
  const { cli, pull } = await sample();
  using screen = await open(cli);
  await screen.press("w", "You have not reviewed");
  await screen.press("]m", under("src/prices.ts"), "Files 1/2");
  await screen.press("mSa<ctrl+s>", "Approved.");
  pull.push({ ...HEAD, "src/cache.ts": HEAD["src/cache.ts"].replace("delete(oldest)", "delete(oldest!)") });
  expect(await screen.press("w", "since ", "changed since viewed")).not.toContain("console.log");
  await screen.press("/oldest!<enter>", under("oldest!"));
  await screen.press("w", "console.log");
  await screen.press("2", "[ ] src/cache.ts", "[✓] src/prices.ts");
  await screen.press("jm", "as not viewed");
  expect([...pull.viewedAt.keys()]).toEqual(["src/cache.ts"]);
});

test("c on a thread comments on its line, so the words that follow are never taken for keys", async () => {
  const { cli, limit } = await sample();
  using screen = await open(cli);
  await screen.press("ncx marks it", "Comment on src/cache.ts:15", "x marks it");
  expect(limit.resolvedBy).toBeUndefined();
});

test("the diff can be read before the comments have come, and is not left on screen without them", async () => {
  const { cli, pull } = await sample();
  pull.requested = ["viewer"];
  const isForComments = ({ query }) => query.includes("reviewThreads") && !query.includes("search(");
  using screen = await open(cli);
  await screen.press("i", "review requested");
  cli.github.fail("502", isForComments, Number.POSITIVE_INFINITY);
  await screen.press("<enter>", "✗", "Inbox");
  cli.github.reset();
  cli.github.fail("hang", isForComments);
  expect(await screen.press(".3", "console.log", "Reading the comments")).not.toContain("0 open");
});

test("an author is offered no verdict on their own pull request", async () => {
  const { cli, pull } = await sample();
  pull.author = "viewer";
  using screen = await open(cli);
  await screen.press("cThanks, all.<ctrl+s>", "Posted in the conversation", /viewer just now.*\n.*Thanks, all/);
  expect(await screen.press("S", "no comments")).not.toContain("approve");
});

test("with no pull request to be found, it opens on the inbox", async () => {
  const cli = await startCli();
  const elsewhere = cli.github.world.repository("acme", "till");
  elsewhere.pull({ title: "Count the change", requested: ["viewer"], head: { "till.ts": "count();\n" } });
  using screen = await open(cli, { pr: "", waitFor: "Nothing waits for you." });
  await screen.press("i", "all repositories", under("acme/till#42 Count the change"), "review requested");
  await screen.press("<enter>3", "count();");
  await screen.press("i", "Inbox");
  await screen.press("<esc>", "count();");
});

test("the preview keeps all verdicts in sight, and does not publish a summary that was deleted", async () => {
  const { cli, pull } = await sample();
  const review = pull.review({ author: "viewer", state: "PENDING", body: "Rash words." });
  pull.thread({ review, path: "src/prices.ts", line: 5, side: "LEFT", body: "Why?" });
  using screen = await open(cli);
  await screen.press("3/Why?<enter>", "line 5 (removed)");
  await screen.press("SG", under("Why?"), "c comment  a approve  r request changes");
  await screen.press("c<ctrl+u><ctrl+s>", "not emptied");
  expect(review.state).toBe("PENDING");
});

test("on one's own pull request the preview says why there is no approving, and a tiny window shows the text", async () => {
  const cli = await startCli();
  cli.repository.pull({ author: "viewer" });
  using screen = await open(cli, { columns: 20, rows: 5 });
  await screen.press("Sa", "only comment");
  await screen.press("cStill here", "Still here");
});

test("a line whose ending alone has changed says so, and a file that left the pull request takes no comment", async () => {
  const cli = await startCli();
  const base = { "a.txt": "one\r\ntwo", "b.txt": "old\n" };
  const pull = cli.repository.pull({ base, head: { ...base, "b.txt": "new\n" } });
  pull.review({ author: "viewer", body: "Seen." });
  pull.push({ ...base, "a.txt": "one\ntwo\n" });
  using screen = await open(cli);
  await screen.press("w", /- one\^M$/m, /\+ one$/m, "- two (no newline at the end)");
  await screen.press("]c", under("b.txt"), "does not change this file");
});

test("a person sifts what `review post --pending` left, and publishes only the rest", async () => {
  const { cli, pull } = await sample();
  const comments = [
    { path: "src/cache.ts", match: "console.log", body: "Mistaken." },
    { path: "src/cache.ts", match: "entries.delete", body: "Sound." },
  ];
  await cli.prr("review post 42 --pending --input -", { stdin: JSON.stringify({ comments }) });
  const draft = pull.draftOf();
  using screen = await open(cli);
  await screen.press("S", "Your draft has 2 comments");
  await screen.press("j<enter>", under("Mistaken."), "Diff");
  await screen.press("dy", "Deleted.");
  await screen.press("S", "Your draft has 1 comment");
  await screen.press("cSifted.<ctrl+s>", "Your review is published.");
  expect(draft).toMatchObject({ state: "COMMENTED", body: "Sifted." });
  expect(pull.threads.slice(4).flatMap(bodies)).toEqual(["Sound."]);
});
