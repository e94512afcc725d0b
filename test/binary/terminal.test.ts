import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { PseudoTerminal } from "../../scripts/lib/terminal";
import { HEAD } from "../../scripts/sample/code";
import { bodies, sample, under } from "../browse/support";
import { LAUNCHER, spawn } from "../support/process";

const BROWSE = [LAUNCHER, "review", "browse"];

test("each stream is known for a terminal or not", async () => {
  const { cli } = await sample();
  expect((await spawn(cli, BROWSE)).error.code).toBe("usage");
  const script =
    '"$0" checks list; "$0" checks list | cut -c1-7; "$0" review browse </dev/null; "$0" nope 2>&1 | cut -c1-9';
  using screen = new PseudoTerminal(cli, ["sh", "-c", script, LAUNCHER]);
  expect(await screen.shows('{"error":')).toMatch(/STATE[\s\S]*^\[\{"id":$[\s\S]*✗ .*needs a terminal/m);
});

test("an author answers a review from a shell, which gets its terminal back from Ctrl-Z, the editor and q", async () => {
  const { cli, pull, limit, expiry } = await sample();
  pull.author = "viewer";
  cli.write("src/prices.ts", `// Local.\n${HEAD["src/prices.ts"]}`);
  const editor = '#!/bin/sh\necho "editing $1"; read -r words; case $1 in *.md) echo " $words" >>"$1" ;; esac\n';
  const env = { ...cli.env, PS1: "ready> ", GH_EDITOR: cli.write("../vim", editor, 0o755), PRR: LAUNCHER };
  using screen = new PseudoTerminal({ cwd: cli.cwd, env }, ["bash", "--norc", "--noprofile", "-i"]);
  const inShell = () => !screen.isFullScreen;
  // Like gh, the outer shell stays as the parent.
  await screen.press(`stty -g >../before; sh -c '"$PRR" review browse; exit $?'<enter>`, "Cache prices", "5 open");
  await screen.press("na", "Applied to src/cache.ts");
  await screen.press("rFixed.<ctrl+r>", "Replied and resolved", "4 open");
  await screen.press("nrEvery", "Reply to maintainer", "Every");
  await screen.press("<ctrl+z>", inShell, /Stopped[\s\S]*ready> /);
  await screen.press("fg<enter>", "Reply to maintainer", "Every");
  await screen.press("<ctrl+o>", inShell, "editing");
  await screen.press("night.<enter>", "Reply to maintainer", "Every night.");
  await screen.press("<ctrl+s>", under("Every night."));
  await screen.press("E", inShell, "editing +6");
  await screen.press("<enter>", under("Every night."));
  screen.resize(140, 30);
  await screen.shows(/›prices\.ts +3 │/, /q quit$/, () => screen.lines[29].length === 140);
  await screen.press("q", inShell, /ready> \s*$/);
  await screen.press('echo "exit $? $(stty -g | cmp - ../before && echo same)"<enter>', "exit 0 same");
  expect([limit.resolvedBy, bodies(limit).at(-1), bodies(expiry).at(-1)]).toEqual(["viewer", "Fixed.", "Every night."]);
  expect(readFileSync(`${cli.cwd}/src/cache.ts`, "utf8")).toContain(">= LIMIT");
});

test("a reviewer goes from the inbox to a verdict, also with a keyboard that reports in kitty's way", async () => {
  const { cli, pull } = await sample();
  pull.requested = ["viewer"];
  cli.git("checkout", "--quiet", "main");
  using screen = new PseudoTerminal(cli, BROWSE, 140, 40);
  await screen.shows(under("acme/shop#42 Cache prices"));
  await screen.press("<enter>]}}", under("@@ -6,9 +7,16 @@"));
  await screen.press("jjjjs<ctrl+u><ctrl+s>", "Added to your draft");
  await screen.press("m", "Marked src/cache.ts");
  // Shift-S pressed and released, and later Ctrl-S.
  await screen.press("\x1b[115:83;2u\x1b[115:83;2:3u", "Your draft has 1 comment");
  await screen.press("rÜber 🙂\x1b[115;5u", "Changes requested.");
  await screen.press("q", () => !screen.isFullScreen);
  expect([await screen.child.exited, screen.text.trim()]).toEqual([0, ""]);
  expect(pull.reviews.at(-1)).toMatchObject({ author: "viewer", state: "CHANGES_REQUESTED", body: "Über 🙂" });
  expect([pull.threads.at(-1).line, bodies(pull.threads.at(-1))]).toEqual([10, ["```suggestion\n\n```"]]);
});

test.each(["ctrl+c", "SIGTERM", "SIGHUP"])("%s restores the terminal and says where the text is", async (how) => {
  const { cli } = await sample();
  using screen = new PseudoTerminal(cli, BROWSE, 200);
  await screen.shows("5 open");
  await screen.press("nrHalf a thou", "Half a thou");
  if (how === "ctrl+c") screen.type("<ctrl+c>");
  else screen.child.kill(how as never);
  const [path] = /^\/.*\.md$/m.exec(await screen.shows("Your text is saved in", "Cancelled")) ?? [];
  expect([await screen.child.exited, readFileSync(path, "utf8")]).toEqual([2, "Half a thou"]);
  expect([screen.isFullScreen, screen.xterm.modes.bracketedPasteMode, screen.xterm.modes.wraparoundMode]).toEqual([
    false,
    false,
    true,
  ]);
});

test("a failure at the start is told on the ordinary screen", async () => {
  const { cli } = await sample();
  using screen = new PseudoTerminal(cli, [...BROWSE, "7"]);
  await screen.shows("pr_not_found");
  expect([await screen.child.exited, screen.isFullScreen]).toEqual([1, false]);
});

test("when gh, its parent, is killed, it leaves the screen and says where the text is", async () => {
  const { cli } = await sample();
  const env = { ...cli.env, PRR: LAUNCHER };
  using screen = new PseudoTerminal({ cwd: cli.cwd, env }, ["bash", "--norc", "--noprofile", "-i"], 200);
  await screen.press(`sh -c 'echo $$ >../pid; "$PRR" review browse; exit $?'<enter>`, "5 open");
  await screen.press("nrHalf a thou", "Half a thou");
  process.kill(Number(readFileSync(`${cli.home}/pid`, "utf8")), "SIGKILL");
  const [path] = /\/\S+\.md/.exec(await screen.shows(/Your text is saved in[\s\S]*\.md/)) ?? [];
  expect([screen.isFullScreen, readFileSync(path, "utf8")]).toEqual([false, "Half a thou"]);
});
