import { PrrError } from "../base/errors";
import { findChoice, suggest } from "../base/nearest";

/** `--flag a,b --flag c` as one list. */
export function commaSeparated(values: readonly string[] | undefined): string[] | undefined {
  return values?.flatMap((value) => value.split(",").map((part) => part.trim())).filter(Boolean);
}

export function choicesOf<T extends string>(
  name: string,
  values: readonly string[] | undefined,
  choices: readonly T[],
): T[] | undefined {
  return commaSeparated(values)?.map((value) => {
    const choice = findChoice(value, choices);
    if (choice === undefined)
      throw new PrrError("usage", `${name}: "${value}" is not a choice.`, suggest(value, choices));
    return choice;
  });
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** `90`, `90s`, `1m30s` or `2h`, in milliseconds. */
export function durationOf(name: string, value: string): number {
  const text = /^[\d.]+$/.test(value) ? `${value}s` : value.toLowerCase();
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?)(ms|s|m|h)/g)];
  if (parts.length === 0 || parts.map(([part]) => part).join("") !== text) {
    throw new PrrError("usage", `${name}: "${value}" is not a duration.`, "Write seconds, or 90s, 10m, 1h.");
  }
  const total = parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * (UNIT_MS[unit ?? "s"] ?? 0), 0);
  // Timers overflow, and fire at once, past 24 days.
  return Math.min(total, 2 ** 31 - 1);
}

/** Refuses more than one of the named flags. A value of undefined or false means the flag was not given. */
export function atMostOne(given: Record<string, unknown>): void {
  const names = Object.keys(given).filter((name) => given[name] !== undefined && given[name] !== false);
  if (names.length > 1)
    throw new PrrError("usage", `${names.join(" and ")} cannot be used together.`, "Keep one of them.");
}
