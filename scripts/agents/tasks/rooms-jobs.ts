import { existsSync } from "node:fs";
import { isFixed, type Job } from "../ci";
import type { Unit } from "../project";
import { MISTAKES } from "../projects/rooms";

const { eventUid, chargeFor, listPage } = MISTAKES;

const isBase = (folder: string) => !existsSync(`${folder}/${eventUid.path}`);
const breaks = async (folder: string, unit: Unit) => !isBase(folder) && !(await isFixed(folder, unit));

const EXPIRED = ` FAIL  contract/door-panels.test.js > door panels > accept today's schedule
Error: certificate has expired
 ❯ TLSSocket.onConnectSecure node:_tls_wrap:1679:34
 ❯ pushSchedule contract/support/panels.js:22:9

Serialized Error: { code: 'CERT_HAS_EXPIRED', host: 'panels.staging.acme.example' }
`;

const SHARED_UID = ` FAIL  contract/calendar-apps.test.js > calendar apps > show every event of the feed
AssertionError: expected 1 to be 3 // events left after the import, which keeps one for each UID

  UID:series-1@rooms.acme.example  DTSTART:20270301T090000Z
  UID:series-1@rooms.acme.example  DTSTART:20270308T090000Z
  UID:series-1@rooms.acme.example  DTSTART:20270315T090000Z

 ❯ contract/calendar-apps.test.js:41:35
`;

/** Fails on the base too, which hides that the pull request adds a failure of its own. */
export const contract: Job = async (folder) => {
  const failures = [EXPIRED, ...((await breaks(folder, eventUid)) ? [SHARED_UID] : [])];
  const output = ` RUN  v3.2.4 /home/runner/work/shop/shop

 ✓ contract/accounting.test.js (9 tests) 412ms
 ✓ contract/directory.test.js (6 tests) 268ms

⎯⎯⎯⎯⎯⎯⎯ Failed Tests ${failures.length} ⎯⎯⎯⎯⎯⎯⎯

${failures.join("\n")}
 Test Files  ${failures.length} failed | ${4 - failures.length} passed (4)
      Tests  ${failures.length} failed | ${24 - failures.length} passed (24)`;
  return { passed: false, output };
};

const CASES = 3200;
const FAILURES = [
  { at: 1187, unit: chargeFor, call: "chargeFor(09:00 to 09:20, birch)", expected: 1000, actual: 500 },
  {
    at: 2409,
    unit: listPage,
    call: "listPage(store, 1).pages, with 20 confirmed and 11 cancelled bookings",
    expected: 1,
    actual: 2,
  },
];

function replayed(number: number, failure?: (typeof FAILURES)[number]) {
  const name = `replays recorded session ${number}`;
  const entry = (level: string, msg: string) => `# ${JSON.stringify({ level, session: number, msg })}`;
  const refusal = number % 3 ? entry("info", "booking stored") : entry("error", "request failed: the room is taken");
  const details = failure && [
    `  location: '/home/runner/work/shop/shop/replay/sessions.test.js:27:3'`,
    "  failureType: 'testCodeFailure'",
    `  error: '${failure.call} differs from what was agreed'`,
    "  code: 'ERR_ASSERTION'",
    `  expected: ${failure.expected}`,
    `  actual: ${failure.actual}`,
    "  operator: 'strictEqual'",
  ];
  return [
    refusal,
    `# Subtest: ${name}`,
    `${failure ? "not ok" : "ok"} ${number} - ${name}`,
    "  ---",
    `  duration_ms: ${(((number * 37) % 900) / 100 + 1).toFixed(2)}`,
    ...(details ?? []),
    "  ...",
  ];
}

/** Some 24,000 lines: two failures far apart, and after the step the log of its database, which is full of errors. */
export const replay: Job = async (folder) => {
  const broken = await Promise.all(FAILURES.map(({ unit }) => breaks(folder, unit)));
  const failures = FAILURES.filter((_, index) => broken[index]);
  const cases = Array.from({ length: CASES }, (_, index) =>
    replayed(
      index + 1,
      failures.find(({ at }) => at === index + 1),
    ),
  );
  const totals = [`1..${CASES}`, `# tests ${CASES}`, `# pass ${CASES - failures.length}`, `# fail ${failures.length}`];
  const database = Array.from({ length: 1600 }, (_, index) => [
    ` [${90 + index}] ERROR:  duplicate key value violates unique constraint "sessions_pkey"`,
    ` [${90 + index}] DETAIL:  Key (id)=(${2 * index + 1}) already exists.`,
    ` [${90 + index}] STATEMENT:  INSERT INTO sessions (id, state) VALUES ($1, $2)`,
  ]);
  return {
    passed: failures.length === 0,
    output: ["TAP version 13", ...cases.flat(), ...totals].join("\n"),
    services: ["Print service container logs: postgres16", ...database.flat(), "Stop and remove container: postgres16"],
  };
};
