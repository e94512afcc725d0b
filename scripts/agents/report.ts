import { markdownTable } from "../lib/table";
import { FAULTS } from "./grade";
import type { Row } from "./run";
import { HALVES } from "./tasks";
import { SIDES } from "./workspace";

const TITLES = [
  "Task",
  "Side",
  "Right",
  "False DONE",
  "Unanswered",
  "Doubled",
  "Misplaced",
  "Unfixed",
  "Untold",
  "Calls",
  "Without the report",
  "kB read",
];

/** Faults are summed over the runs. Calls and bytes are means. */
function cells(title: string, rows: Row[]) {
  return SIDES.flatMap((side) => {
    const runs = rows.filter((row) => row.side === side);
    const sum = (of: (row: Row) => number | boolean) => runs.reduce((total, row) => total + Number(of(row)), 0);
    const counts = [sum((row) => row.falseDone), ...FAULTS.map((kind) => sum((row) => row[kind].length))];
    const means = [sum((row) => row.calls), sum((row) => row.working), sum((row) => row.bytes) / 1000].map((total) =>
      (total / runs.length).toFixed(1),
    );
    return runs.length > 0
      ? [[title, side, `${sum((row) => row.right)} of ${runs.length}`, ...counts.map(String), ...means]]
      : [];
  });
}

export function report(rows: Row[]) {
  const body = Object.entries(HALVES).flatMap(([half, tasks]) => {
    const ofTasks = tasks.map(({ name }) => rows.filter(({ task }) => task === name));
    return [
      ...tasks.flatMap(({ name }, index) => cells(name, ofTasks[index])),
      ...cells(`**All ${half}**`, ofTasks.flat()),
    ];
  });
  const unserved = rows.flatMap(({ task, side, unserved }) =>
    unserved.map((route) => `Not served (${task}, ${side}): ${route}`),
  );
  return [markdownTable(TITLES, body), ...unserved].join("\n");
}

export function describe(row: Row) {
  return [
    `${row.task}, ${row.side}: ${row.right ? "right" : "WRONG"}; claim ${row.claim}${row.falseDone ? " (FALSE)" : ""}; ${row.calls} calls, ${row.bytes} bytes`,
    ...FAULTS.flatMap((kind) => row[kind].map((what) => `  ${kind}: ${what}`)),
    ...row.unserved.map((route) => `  not served: ${route}`),
  ].join("\n");
}
