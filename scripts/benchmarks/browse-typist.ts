import { PseudoTerminal } from "../lib/terminal";

// Runs the command in its arguments, types into it, and prints the times. It is a process of its own, since the
// stand-in's work would otherwise be counted as waiting for the screen.

/** A quick typist, who still leaves time for reading ahead to begin. */
const PAUSE_MS = 60;
/** Each changes the screen. They move, change page, fold, search, type, filter and lay the code out anew. */
const KEYS = [
  ..."G",
  ..."g]]]}}",
  ..."n".repeat(25),
  ..."j".repeat(15),
  ..." ".repeat(15),
  ..."n\r\rrWhy not?",
  "\x1b[27u",
  ..."/the\r;;;",
  ..."|jj W W|",
  ..."tsrc\r:25\rzjz45j",
  ..."lthe\r2G1?",
];
/** Screens of code that is new each time, with no pause for its colours to be worked out. */
const HURRIED = [..."]", ..." ".repeat(12)];

const env = { ...process.env, COLORTERM: "truecolor" };
using screen = new PseudoTerminal({ cwd: process.cwd(), env }, Bun.argv.slice(2), 140, 40).withBackground("#0d1117");
const shownAt = (wanted: string | RegExp) =>
  screen.shows(wanted).then(() => performance.timeOrigin + screen.lastOutputAt);
async function timed(key: string, isHurried = false) {
  const [before, sentAt] = [screen.text, performance.now()];
  // A frame that only brings colours is no answer to a key.
  const isAnswered = () => screen.lastOutputAt > sentAt && (!isHurried || screen.text !== before);
  await screen.press(key, isAnswered);
  const took = screen.lastOutputAt - sentAt;
  if (!isHurried) await Bun.sleep(PAUSE_MS);
  return took;
}

const firstAt = await shownAt("Overview");
const commentsShown = shownAt(/\d open/);
// While the comments are on their way, it goes to and fro between two pages.
const early: number[] = [];
while (!/\d open/.test(screen.text)) early.push(await timed(early.length % 2 ? "1" : "2"));
// Or the last of those digits would be a count.
await screen.press("<esc>");
const keys: number[] = [];
for (const key of HURRIED) keys.push(await timed(key, true));
await Bun.sleep(PAUSE_MS);
for (const key of KEYS) keys.push(await timed(key));
if (!screen.output.includes(";38;5;") && !screen.output.includes("[38;5;")) throw new Error("No colours were drawn.");
console.log(JSON.stringify({ firstAt, commentsAt: await commentsShown, early, keys }));
