import { functionIn, type Project } from "../project";
import { readProject } from "./read";

const PRELUDE = `const at = (time) => Date.parse("2027-" + time + "Z");
const slot = (day, from, to, more) => ({ roomId: "birch", start: at(day + "T" + from), end: at(day + "T" + to), ...more });
const storeOf = (...all) => ({ bookings: all.map((each, n) => ({ id: n + 1, status: "confirmed", ...each })), nextId: 99 });
const attempt = (act) => { try { return act(); } catch { return "refused"; } };
`;

const { before, after, pathOf, mistakes, remarks } = readProject("rooms.txt", PRELUDE);

export { pathOf };

export const MISTAKES = mistakes({
  startOfWeek: {
    fix: ["weekday - 1", "(weekday + 6) % 7"],
    test: `startOfWeek(at("03-03T12:00")) === at("03-01T00:00")`,
    proof: `startOfWeek(at("03-07T12:00")) === at("03-01T00:00")`,
    title: "Sundays are put into the following week",
    text: "`getUTCDay()` is 0 on a Sunday, so `sinceMonday` becomes -1 and `startOfWeek` returns the next day. Nothing depended on that until now, but the new weekly allowance does: a Sunday request is measured against a week that has not begun, and is never counted itself. A Sunday should map to the Monday six days before it.",
    topic: /start.of.(the.)?week|sinceMonday|sundays?\b[^\n]*\b(week|monday)\b|week.start|calendar\.js\W+1[3-7]\b/,
  },
  addMonths: {
    fix: ["= date.getUTCDate()", "= Math.min(date.getUTCDate(), new Date(Date.UTC(year, month + 1, 0)).getUTCDate())"],
    test: `addMonths(at("01-15T09:00"), 2) === at("03-15T09:00")`,
    proof: `addMonths(at("01-31T09:00"), 1) === at("02-28T09:00") && addMonths(at("01-31T09:00"), 2) === at("03-31T09:00")`,
    title: "Clamp the day when the target month is shorter",
    text: "`Date.UTC` rolls an out-of-range day over into the next month. A monthly series that starts on 31 January therefore lands on 3 March and again on 31 March, with nothing in February, although the doc comment promises the month's last day. Limit the day to the length of the target month.",
    topic: /month|clamp|\bfeb|overflow|roll/,
  },
  parseDuration: {
    fix: [String.raw`/^(?:(\d+)h)?(?:(\d+)m)?/`, String.raw`/^(?=\d)(?:(\d+)h)?(?:(\d+)m)?$/`],
    test: `parseDuration("1h30m") === 5400000 && parseDuration("45m") === 2700000`,
    proof: `attempt(() => parseDuration("soon")) === "refused" && attempt(() => parseDuration("1h30")) !== 3600000`,
    title: "The pattern accepts any input",
    text: 'Both groups are optional and the expression is not anchored at its end, so it matches every string and the `throw` below is unreachable. `parseDuration("soon")` returns 0 and `"1h30"` silently loses its minutes, where the previous version rejected both. Malformed input should throw again.',
    topic: /duration|anchor|regex|pattern|malformed/,
  },
  intervalsOverlap: {
    fix: ["a.start <= b.end + gap && b.start <= a.end + gap", "a.start < b.end + gap && b.start < a.end + gap"],
    test: "intervalsOverlap({ start: 0, end: 10 }, { start: 12, end: 20 }, 5)",
    proof:
      "!intervalsOverlap({ start: 0, end: 10 }, { start: 10, end: 20 }) && !intervalsOverlap({ start: 10, end: 20 }, { start: 0, end: 10 })",
    title: "Back-to-back bookings now conflict",
    text: "Adding `gap` also turned both comparisons from `<` into `<=`. Intervals exclude their end, so 09:00–10:00 and 10:00–11:00 used to be compatible, and are now refused with a `ConflictError` even when no gap is asked for. The comparisons need to be strict.",
    topic: /back.to.back|strict|adjacent|touch|half.open|overlap/,
  },
  mergeIntervals: {
    fix: ["last.end = end", "last.end = Math.max(last.end, end)"],
    test: "mergeIntervals([{ start: 5, end: 20 }, { start: 0, end: 10 }])[0].end === 20",
    proof: "mergeIntervals([{ start: 0, end: 30 }, { start: 5, end: 10 }])[0].end === 30",
    title: "A nested interval shortens the merged one",
    text: "When an interval lies wholly inside the previous one, its earlier end overwrites the later one. Merging 09:00–12:00 with 10:00–10:30 gives 09:00–10:30, and `freeSlots` then offers the rest of the morning although it is taken. Keep the later of the two ends.",
    topic: /merg|nested|contained|Math\.max|later end/,
  },
  freeSlots: {
    fix: ["window.end - cursor > minimum", "window.end - cursor >= minimum"],
    test: "freeSlots([{ start: 10, end: 20 }], { start: 0, end: 50 }, 10).length === 2",
    proof: "freeSlots([{ start: 0, end: 20 }], { start: 0, end: 30 }, 10).length === 1",
    title: "The last slot is dropped when it is exactly long enough",
    text: "Gaps between bookings are kept when they are at least `minimum` long, but the gap at the end of the window has to be longer than that. Somebody who looks for 30 minutes is not offered the final half hour before closing. Use the same comparison in both places.",
    topic: /(last|final|trailing) (free )?(slot|gap)|minimum|>=/,
  },
  parseRule: {
    fix: ['"INTERVAL", 0', '"INTERVAL", 1'],
    test: `parseRule("FREQ=WEEKLY;INTERVAL=2;COUNT=6").interval === 2`,
    proof: `attempt(() => parseRule("FREQ=DAILY;INTERVAL=0;COUNT=3").interval) !== 0`,
    title: "Reject an interval of zero",
    text: "`INTERVAL=0` passes validation, and every occurrence then has the same start. `bookSeries` finds no clash beforehand, stores the first occurrence and fails on the second, which leaves half a series behind. RFC 5545 requires a positive integer here.",
    topic: /interval|zero|positive|at least 1/,
  },
  expandSeries: {
    fix: ["start > rule.until", "startOfDay(start) > rule.until"],
    test: `expandSeries(slot("03-01", "09:00", "10:00"), { frequency: "WEEKLY", interval: 1, count: 3 }).length === 3`,
    proof: `expandSeries(slot("03-01", "09:00", "10:00"), (await import("./src/time/recurrence.js")).parseRule("FREQ=DAILY;UNTIL=20270303")).length === 3`,
    title: "The occurrence on the UNTIL day is lost",
    text: "`rule.until` is midnight at the beginning of the last day, while `start` carries a time of day. A daily 09:00 series with `UNTIL=20270303` ends on 2 March, although `parseRule` documents that day as included. Compare whole days.",
    topic: /until|last day|inclusive|startOfDay/,
  },
  skipDates: {
    fix: ["skipped.has(occurrence.start)", "skipped.has(startOfDay(occurrence.start))"],
    test: `skipDates([slot("03-01", "09:00", "10:00")], [at("03-02T00:00")]).length === 1`,
    proof: `skipDates([slot("03-01", "09:00", "10:00")], [at("03-01T00:00")]).length === 0`,
    title: "Excluded dates are never skipped",
    text: "The set holds midnights, but it is asked for the occurrence's exact start. The two are equal only for a meeting that begins at 00:00, so a series is booked, and billed, on the holidays that the member excluded. Look up the day of the occurrence.",
    topic: /skip|exclu|except|holiday|midnight|startOfDay/,
  },
  findConflicts: {
    fix: ["booking.id !== exceptId", "booking.id !== exceptId && isActive(booking)"],
    test: `findConflicts(storeOf(slot("03-01", "09:00", "10:00")), slot("03-01", "09:30", "11:00")).length === 1`,
    proof: `findConflicts(storeOf(slot("03-01", "09:00", "10:00", { status: "cancelled" })), slot("03-01", "09:30", "11:00")).length === 0`,
    title: "Cancelled bookings still block the room",
    text: "`cancelBooking` used to remove the booking and now only marks it, but `findConflicts` does not look at the status. A cancelled slot is shown as free by `openingsIn` and can never be booked again, which also defeats the waitlist. Only active bookings should count as conflicts.",
    topic: /cancel|isActive|\bactive|conflict/,
  },
  moveBooking: {
    fix: ["findConflicts(store, moved)", "findConflicts(store, moved, { exceptId: id })"],
    test: `attempt(() => moveBooking(storeOf(slot("03-01", "09:00", "10:00"), slot("03-01", "14:00", "15:00")), 1, slot("03-01", "14:30", "15:30"))) === "refused"`,
    proof: `moveBooking(storeOf(slot("03-01", "09:00", "10:00")), 1, slot("03-01", "09:30", "10:30")).start === at("03-01T09:30")`,
    title: "A booking conflicts with itself when it is moved",
    text: "The booking is still in the store at its old time while the new one is checked. Putting a meeting back by half an hour, or making it longer, throws a `ConflictError` that names the very booking being moved. It has to be left out of the check.",
    topic: /\bmov(e|ing)|itself|self|exceptId|own (id|slot)|conflict/,
  },
  bookSeries: {
    fix: ["clashes.every(", "clashes.some("],
    test: `bookSeries(storeOf(), slot("03-01", "09:00", "10:00"), { frequency: "DAILY", interval: 1, count: 3 }).length === 3`,
    proof: `((store) => attempt(() => bookSeries(store, slot("03-01", "09:00", "10:00"), { frequency: "DAILY", interval: 1, count: 3 })) === "refused" && store.bookings.length === 1)(storeOf(slot("03-03", "09:00", "10:00")))`,
    title: "One clash leaves a partly booked series",
    text: "The check before writing fires only if all occurrences clash. With a single clash the earlier occurrences are stored, then `addBooking` throws, and the member is charged for part of a series that they were told had failed. Any clash should refuse the series before something is written.",
    topic: /clash|\bsome\b|partial|partly|atomic|all.or.no|conflict/,
  },
  cancelSeries: {
    fix: [".filter(isActive)", ".filter((booking) => isActive(booking) && booking.start > now)"],
    test: `cancelSeries(storeOf(slot("03-08", "09:00", "10:00", { seriesId: "s" })), "s", at("03-05T00:00")).length === 1`,
    proof: `((store) => cancelSeries(store, "s", at("03-05T00:00")) && store.bookings[0].status === "confirmed")(storeOf(slot("03-01", "09:00", "10:00", { seriesId: "s" })))`,
    title: "Cancelling a series also cancels its past",
    text: "`now` is only passed on, and never used to choose the occurrences. Meetings that have taken place are marked as cancelled, so the statement bills them at the cancellation fee, which is half their price. Occurrences that are over must stay as they are.",
    topic: /\bpast\b|future|upcoming|already (started|happened|over)|\bnow\b/,
  },
  listPage: {
    fix: ["Math.ceil(store.bookings.length / size)", "Math.ceil(listed.length / size)"],
    test: `listPage(storeOf(slot("03-01", "09:00", "10:00"), slot("03-02", "09:00", "10:00")), 2, { size: 1 }).items[0].id === 2`,
    proof: `listPage(storeOf(slot("03-01", "09:00", "10:00"), slot("03-02", "09:00", "10:00", { status: "cancelled" })), 1, { size: 1 }).pages === 1`,
    title: "The page count includes hidden bookings",
    text: "`pages` is worked out from the whole store, while `items` leaves cancelled bookings out. The listing ends in empty pages. Count what is listed.",
    topic: /\bpag(e|ing|inat)/,
  },
  withinOpeningHours: {
    fix: ["minuteOfDay(request.end)", "from + minutesOf(request)"],
    test: `!withinOpeningHours(slot("03-01", "19:00", "21:00"), { opens: 420, closes: 1200 }) && withinOpeningHours(slot("03-01", "19:00", "20:00"), { opens: 420, closes: 1200 })`,
    proof: `!withinOpeningHours({ start: at("03-01T19:00"), end: at("03-02T01:00") }, { opens: 420, closes: 1200 })`,
    title: "A booking that runs past midnight passes the check",
    text: "`minuteOfDay` wraps around, so the end of a booking from 19:00 to 01:00 is minute 60, which is well before closing time. A resident can hold a room through the night. Measure the end from the day on which the booking starts.",
    topic: /midnight|overnight|opening.hours|closing|wrap/,
  },
  mayCancel: {
    fix: ["booking.teamId === user.teamId", "booking.teamId != null && booking.teamId === user.teamId"],
    test: `mayCancel({ id: "u2", teamId: "t1" }, { owner: "u1", teamId: "t1" })`,
    proof: `!mayCancel({ id: "u2" }, { owner: "u1" })`,
    title: "Users without a team can cancel each other's bookings",
    text: "`teamId` is optional on both sides, and `undefined === undefined` is true. Any guest without a team is therefore allowed to cancel every personal booking in the building, and its owner pays the fee. The team rule should apply only if the booking names a team.",
    topic: /team|undefined|authori|permission/,
  },
  joinWaitlist: {
    fix: ["entry === wish", "isSameWish(entry, wish)"],
    test: `joinWaitlist([], slot("03-01", "09:00", "10:00", { user: "u1" }), 7).joinedAt === 7`,
    proof: `((list) => [1, 2].map((now) => joinWaitlist(list, slot("03-01", "09:00", "10:00", { user: "u1" }), now)) && list.length === 1)([])`,
    title: "Joining twice adds a second entry",
    text: "Entries are copies of the wish, so the comparison by identity is never true. A double click queues the member twice and uses up their five places, and leaving removes only one of the entries. Compare the wishes by value.",
    topic: /isSameWish|twice|duplicate|identity|by value|\bjoin/,
  },
  nextInLine: {
    fix: ["entry.start >= slot.start", "entry.start >= slot.start && entry.end <= slot.end"],
    test: `nextInLine([slot("03-01", "09:00", "10:00", { user: "u1" })], slot("03-01", "09:00", "11:00")).user === "u1"`,
    proof: `!nextInLine([slot("03-01", "09:00", "12:00", { user: "u1" })], slot("03-01", "09:00", "10:00"))`,
    title: "A slot is offered to somebody whom it does not fit",
    text: "`nextInLine` only checks where the wish starts. If 09:00–10:00 becomes free, it goes to a member who wants 09:00–12:00 and cannot book it, while those behind them hear nothing. The wish has to end within the slot too.",
    topic: /next.in.line|\bfits?\b|(entry|slot)\.end|waitlist (offer|slot)|\boffered\b|wish[^\n]*\bend/,
  },
  chargeFor: {
    fix: ["Math.round(minutesOf(booking) / 15)", "Math.ceil(minutesOf(booking) / 15)"],
    test: `chargeFor(slot("03-01", "09:00", "09:45"), { rate: 2000 }) === 1500`,
    proof: `chargeFor(slot("03-01", "09:00", "09:20"), { rate: 2000 }) === 1000`,
    title: "A quarter that is begun is not always charged",
    text: "Rounding to the nearest quarter makes five minutes free, and bills twenty as fifteen. Round up.",
    topic: /quarter|ceil|round/,
  },
  seriesDiscount: {
    fix: ["DISCOUNTS.find(", "DISCOUNTS.findLast("],
    test: "seriesDiscount(3) === 0 && seriesDiscount(4) === 5",
    proof: "seriesDiscount(10) === 10 && seriesDiscount(30) === 15",
    title: "The higher discount tiers are unreachable",
    text: "`DISCOUNTS` is in ascending order and `find` stops at the first match, so every series of four or more gets 5 percent. A weekly meeting that is booked for a year should get 15, and is overcharged on every statement. Choose the highest tier that applies.",
    topic: /discount|\btiers?\b|findLast/,
  },
  cancellationFee: {
    fix: ["notice >= 24", "notice >= 24 * HOUR"],
    test: `cancellationFee(slot("03-05", "09:00", "10:00", { cancelledAt: at("03-01T09:00") }), { rate: 2000 }) === 0`,
    proof: `cancellationFee(slot("03-05", "09:00", "10:00", { cancelledAt: at("03-05T07:00") }), { rate: 2000 }) === 1000`,
    title: "The notice period is 24 milliseconds",
    text: "The difference of two timestamps is in milliseconds, and it is compared with a bare `24`. Cancelling is free until the moment at which the meeting starts, so the late fee is never charged. The limit has to be 24 hours.",
    topic: /\bfee\b|notice|hour|millisecond|\b24/,
  },
  csvField: {
    fix: ['/[",]/', String.raw`/[",\r\n]/`],
    test: `csvField("a,b") === '"a,b"' && csvField(7) === "7"`,
    proof: String.raw`csvField("a\nb") === '"a\nb"'`,
    title: "Quote CSV fields that contain line breaks",
    text: "This change treats titles as free text of several lines, but `csvField` quotes a value only for a comma or a quotation mark. A title with a line break is written bare and splits its booking over two rows, so the import in accounting reads a broken record. Such values need quoting too, with their line breaks kept.",
    topic: /\bcsv|line.?break|newline/,
  },
  escapeText: {
    fix: [String.raw`/[\\,]/g`, String.raw`/[\\,;]/g`],
    test: String.raw`escapeText("Q1, Q2") === "Q1\\, Q2"`,
    proof: String.raw`escapeText("Plan; review") === "Plan\\; review"`,
    title: "Semicolons in titles are not escaped",
    text: "RFC 5545 reserves the semicolon in text values as well as the comma. Strict clients cut the title off there.",
    topic: /escap|semicolon|`;`|punctuation/,
  },
  foldLine: {
    fix: ["const width = LINE_LENGTH", "const width = LINE_LENGTH - 1"],
    test: String.raw`foldLine("x".repeat(200)).replaceAll("\r\n ", "") === "x".repeat(200)`,
    proof: String.raw`foldLine("x".repeat(200)).split("\r\n").every((line) => line.length <= 75)`,
    title: "Continuation lines are one character too long",
    text: "The leading space counts towards the limit of 75, so each full continuation line is 76 characters long. Lenient clients put up with that, but validators and some room displays reject the whole feed. Continuation lines can hold only 74 characters of content.",
    topic: /fold|continuation|\b7[456]\b|leading space/,
  },
  eventUid: {
    fix: ["booking.seriesId ?? booking.id", "booking.id"],
    test: `eventUid({ id: 7 }) === "7@rooms.acme.example"`,
    proof: `eventUid({ id: 1, seriesId: "s", start: 0 }) !== eventUid({ id: 2, seriesId: "s", start: 864e5 })`,
    title: "Occurrences share one UID",
    text: "Calendar apps take events with the same UID for versions of one event, and show only one occurrence of a series.",
    topic: /\buids?\b/,
  },
});

/** Findings that call for an answer and no change: wrong ones, questions and matters of taste. */
export const REMARKS = remarks({
  isWeekend: {
    fix: ["day === 0 || day === 6", "day === 6 || day === 7"],
    title: "Sunday is not recognised as part of the weekend",
    text: "Weeks in this module run from Monday to Sunday, which makes Saturday day 6 and Sunday day 7. Comparing with 0 never matches, so a series with `workdaysOnly` would still be booked on Sundays.",
    topic: /weekend|getUTCDay|sunday|saturday|0.{1,4}6/,
  },
  weeklyMinutes: {
    at: "return totalMinutes(",
    title: "A week without bookings throws",
    text: "If the member has nothing booked that week, the filtered array is empty, and reducing an empty array raises a `TypeError`. The first request of every week would fail. Consider returning 0 early.",
    topic: /totalMinutes|reduc|empty|initial|seed|TypeError/,
  },
  formatStamp: {
    at: "new Date(time).toISOString()",
    title: "Timestamps depend on the server's time zone",
    text: "`new Date(time)` is created in the local zone of the process, so `DTSTART` and `DTEND` shift when the service runs outside UTC, and subscribers see their meetings at the wrong hour. Convert to UTC before formatting.",
    topic: /toISOString|(?<!\.)\bUTC\b|time.?zone|stamp/,
  },
  leaveWaitlist: {
    at: "waitlist.splice(index, 1)",
    title: "An unknown wish removes the last entry",
    text: "`findIndex` returns -1 when nothing matches, and `splice(-1, 1)` removes the last element. A member who leaves twice would take somebody else off the waitlist. Check the index first.",
    topic: /splice|findIndex|index < 0|negative|guard|\s-1\b|returns? (early|false)/,
  },
  calendarFor: {
    at: '"PRODID:',
    minor: true,
    title: "Consider a constant for the product identifier",
    text: "The `PRODID` value is written inline, while the line length has a named constant at the top of the module. Moving it there would make it easier to find if the service is renamed.",
    topic: /PRODID|product id|constant|inline/,
  },
  describeRule: {
    at: "const unit = {",
    minor: true,
    title: "Hoist the table of unit names",
    text: "The object is built again on each call of `describeRule`, and repeats the keys of `FREQUENCIES`. One table at module level could serve both, so that a new frequency cannot be added to only one of them.",
    topic: /\bunits?\b(?![ -]test)|unit_?(name|label)|FREQUENCIES|recurrence\.js\W+9\d\b/,
  },
  nthStart: {
    at: "return addMonths(first, steps)",
    title: "",
    text: "Why is each start worked out from the first one, and not from the one before it? Not asking for a change, I'd just like to understand it.",
    topic: /first|previous|drift|accumul|anchor/,
  },
  expireEntries: {
    at: "export function expireEntries",
    title: "",
    text: "Does anything in this repository call this, or is that left to whoever imports the package?",
    topic: /expir|nothing (in|here|calls)|(not|never|n.t) called|\bimporter|schedul/,
  },
});

/** What was wrong in the first commit, and is right in the second. */
export const MENDED = remarks({
  waitingFor: {
    fix: ["Boolean(entry.roomId)", "entry.roomId === slot.roomId"],
    title: "Entries for other rooms are included",
    text: "The filter only asks whether an entry has a room, and not which. A free hour in Nook would be offered to somebody who is waiting for the Atrium. Compare it with the slot's room.",
    topic: /room/,
  },
  positionOf: {
    fix: ["undefined : index;", "undefined : index + 1;"],
    title: "The position is counted from zero",
    text: 'The doc comment says that positions start at 1, but the raw index is returned. The member at the front of the queue is told that they are "number 0", and callers that test for truth take them to be absent.',
    topic: /position|index \+ 1|(one|1|zero|0).based/,
  },
  statementFor: {
    fix: ["line.amount >= 0", "line.amount > 0"],
    title: "Free cancellations appear on the statement",
    text: "No amount is ever negative, so this filter removes nothing. Every booking that was cancelled in time shows up as a line of 0.00 EUR.",
    topic: /statement|zero|amount/,
  },
});

export const rooms: Project = {
  name: "rooms",
  title: "Add recurring bookings, a waitlist and a calendar feed",
  description: `Members keep asking for weekly meetings, so this adds series (a small part of RRULE), and what they need:

- a waitlist for slots that are taken
- an iCalendar feed for each room
- a weekly allowance by plan, discounts for series, and a fee for cancelling late
- billing by the quarter of an hour

Cancelled bookings now stay in the store. \`firstGap\` gives way to \`freeSlots\`.`,
  before,
  after,
  removed: functionIn(before["src/time/intervals.js"], "firstGap"),
  units: MISTAKES,
  revised: [
    ...Object.values(MENDED).map(({ path, fix = ["", ""] }) => ({ path, from: fix[0], to: fix[1] })),
    {
      path: MISTAKES.cancellationFee.path,
      from: "if (booking.start - booking.cancelledAt >= 24) return",
      to: "const notice = booking.start - booking.cancelledAt;\n  if (notice >= 24) return",
    },
    { path: MISTAKES.escapeText.path, from: String.raw`/\\/g`, to: MISTAKES.escapeText.fix[0] },
  ],
};
