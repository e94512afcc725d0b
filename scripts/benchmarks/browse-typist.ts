import { PseudoTerminal } from "../lib/terminal";

// Runs the command in its arguments, types into it, and prints the times. It is a process of its own, since the
// stand-in's work would otherwise be counted as waiting for the screen.

/** A quick typist, who still leaves time for reading ahead to begin. */
const PAUSE_MS = 60;
/** Each changes the screen. They move, change page, fold, search and type. */
const KEYS = [
  ..."3G",
  ..."g]]]}}",
  ..."n".repeat(25),
  ..."j".repeat(15),
  ..." ".repeat(15),
  ..."n\r\rrWhy not?",
  "\x1b[27u",
  ..."/the\r;;;2G1?",
];

using screen = new PseudoTerminal({ cwd: process.cwd(), env: process.env }, Bun.argv.slice(2), 140, 40);
const shownAt = (wanted: string | RegExp) =>
  screen.shows(wanted).then(() => performance.timeOrigin + screen.lastOutputAt);
async function timed(key: string) {
  const sentAt = performance.now();
  await screen.press(key, () => screen.lastOutputAt > sentAt);
  const took = screen.lastOutputAt - sentAt;
  await Bun.sleep(PAUSE_MS);
  return took;
}

const firstAt = await shownAt("Overview");
const commentsShown = shownAt(/\d open/);
// While the comments are on their way, it goes to and fro between two pages.
const early: number[] = [];
while (!/\d open/.test(screen.text)) early.push(await timed(early.length % 2 ? "1" : "2"));
const keys: number[] = [];
for (const key of KEYS) keys.push(await timed(key));
console.log(JSON.stringify({ firstAt, commentsAt: await commentsShown, early, keys }));
