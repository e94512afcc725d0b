export interface Difference {
  /** Such as `.out.items[ID].severity`. Rows go by their ids, or without any by position. */
  at: string;
  was: unknown;
  now: unknown;
}

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Where a script that was written for `was` would see something else. New keys are no difference. */
export function differences(was, now, at = ""): Difference[] {
  if (Array.isArray(was) && Array.isArray(now)) return rowDifferences(was, now, at);
  if (isObject(was) && isObject(now))
    return Object.keys(was).flatMap((key) => differences(was[key], now[key], `${at}.${key}`));
  return Bun.deepEquals(was, now) ? [] : [{ at, was, now }];
}

/** A row that came or went is one difference, and so is a change in the order of the others. */
function rowDifferences(was: unknown[], now: unknown[], at: string): Difference[] {
  const [before, after] = [byName(was), byName(now)];
  const common = (rows, others) => [...rows.keys()].filter((name) => others.has(name)).join(" ");
  return [
    ...differences(common(before, after), common(after, before), `${at} order`),
    ...[...new Set([...before.keys(), ...after.keys()])].flatMap((name) =>
      before.has(name) && after.has(name)
        ? differences(before.get(name), after.get(name), `${at}[${name}]`)
        : [
            {
              at: `${at}[${name}]`,
              was: before.has(name) ? "present" : "absent",
              now: after.has(name) ? "present" : "absent",
            },
          ],
    ),
  ];
}

function byName(rows) {
  const names = rows.map((row) => (typeof row === "string" ? row : (row?.id ?? row?.threadId ?? row?.code)));
  const named = !names.includes(undefined) && new Set(names).size === rows.length;
  return new Map(rows.map((row, index) => [named ? names[index] : index, row]));
}
