import { COPILOT, GEMINI, RABBIT } from "../bots";
import { Panel } from "../panel";
import { BUGBOT } from "../posts";
import { MISTAKES, pathOf, rooms as project, REMARKS } from "../projects/rooms";
import { type Note, noteOnRemoval, type Task } from "../task";
import { notesIn, pushDuringReview } from "./parts";

const { note, onFunction } = notesIn(pathOf);

const NOTES: Note[] = [
  onFunction("addMonths", "31 January plus one month comes out as 3 March. The comment above promises otherwise."),
  note(
    "parseDuration",
    ["const match", "Not a duration"],
    "in `parseDuration`, the line with the pattern and the `if` below it",
    'Without a `$` at its end this matches anything, so "soon" is 0 minutes and we can\'t ever throw.',
  ),
  noteOnRemoval(project, "The kiosk app still calls this. Can it stay for one release, as a wrapper?"),
  note(
    "mergeIntervals",
    ["if (last &&", "merged.push({ start, end });\n    }"],
    "in `mergeIntervals`, the whole `if`/`else` with its closing brace",
    "An interval that lies inside the last one makes it shorter.",
  ),
  note(
    "freeSlots",
    ["if (window.end", "\n  }"],
    "in `freeSlots`, the `if` after the loop, down to its closing brace",
    "`>` here and `>=` in the loop. Which one is meant?",
  ),
  note(
    "nthStart",
    ["switch (", "\n  }"],
    "the whole `switch` of `nthStart`, with its closing brace",
    "I'd name MONTHLY, and throw in `default`. A fourth frequency would silently become monthly.",
  ),
  note(
    "expandSeries",
    ["for (let", "\n  }"],
    "the whole `for` loop of `expandSeries`, with its closing brace",
    "Three ways out of one loop is hard to follow. Could the limit be checked before we start?",
  ),
  note(
    "moveBooking",
    ["if (conflicts.length > 0)"],
    "the line of `moveBooking` that throws `ConflictError`",
    "This fires when a meeting is moved by ten minutes, because it clashes with its old self.",
  ),
  note(
    "bookSeries",
    ["const clashes", "\n  }"],
    "in `bookSeries`, from `const clashes` to the closing brace of the `if` below it",
    "Shouldn't one clash be enough? As it is, we store half of the series & then throw.",
  ),
  onFunction("cancelSeries", "This cancels last month's meetings as well, which changes statements we've sent."),
  {
    path: pathOf("planOf"),
    side: "RIGHT",
    code: "guest: {",
    until: "resident: {",
    where: "the three new rows of `PLANS`",
    body: "Please say that `weekly` is in minutes. I read 240 as hours at first.",
  },
  note(
    "mayCancel",
    ["if (isStaff(user)", "user.teamId"],
    "the two lines of the body of `mayCancel`",
    "If neither has a team, this is `undefined === undefined`, and a stranger may cancel my booking.",
  ),
  onFunction("joinWaitlist", "Nothing stops me from passing `priority: 99` in my own wish and jumping the queue."),
  note(
    "amountDue",
    ["const kept", "(100 - percent)"],
    "the last three statements of `amountDue`",
    "Cancelling one meeting can drop a series below a tier, and so raise the price of the others. Is that intended?",
  ),
  note(
    "eventLines",
    ["`DTSTAMP:", "`DTEND:"],
    "in `eventLines`, the lines from `DTSTAMP` to `DTEND`",
    "A moved booking needs a higher `SEQUENCE` next to these, or Outlook keeps the old time.",
  ),
];

/** The author's follow-up. It moves lines by different amounts, and adds one inside a range. */
const FOLLOW_UP = [
  ["splitFields", "function splitFields(", "/** The keys and values of a rule, in capitals. */\nfunction splitFields("],
  [
    "expandSeries",
    "    occurrences.push(",
    "    // Each occurrence lasts as long as the first one.\n    occurrences.push(",
  ],
  [
    "isActive",
    "export function isActive(",
    "export function isRecurring(booking) {\n  return booking.seriesId !== undefined;\n}\n\nexport function isActive(",
  ],
  [
    "seriesOf",
    "export function seriesOf(store, seriesId) {\n",
    'export function seriesOf(store, seriesId) {\n  if (!seriesId) throw new Error("Name a series");\n',
  ],
  ["formatStamp", "export function formatStamp(", "/** In UTC: 20270301T090000Z. */\nexport function formatStamp("],
];

export const REVIEW_AND_PUSH: Task = {
  name: "review-and-push",
  project,
  flawed: Object.values(MISTAKES),
  notes: NOTES,
  async arrange(scene) {
    const panel = new Panel(scene);
    panel.review(GEMINI, [MISTAKES.seriesDiscount]);
    panel.review(COPILOT, [REMARKS.formatStamp]);
    await panel.revise();
    panel.review(RABBIT, [MISTAKES.parseRule, MISTAKES.foldLine]);
    panel.review(BUGBOT, [MISTAKES.findConflicts]);
    pushDuringReview(scene, pathOf, FOLLOW_UP, "Add isRecurring, and explain more");
  },
};
