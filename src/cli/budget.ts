import { PrrError } from "../base/errors";
import type { Budget } from "../output/budget";
import { flag } from "./flags";

export function maxBytesFlag(what: string): number | undefined {
  return flag.integer("--max-bytes", `Print only as many ${what} as fit, and say how to go on`);
}

export function skipFlag(what: string): number | undefined {
  return flag.integer("--skip", `Pass over the first N ${what}, to go on after --max-bytes`, 0);
}

/** For a command whose other formats have no place to count what was left out. */
export function refuseBudgetUnlessCompact({ maxBytes, skip }: Budget, format: string): void {
  if (format === "compact" || (maxBytes === undefined && skip === undefined)) return;
  throw new PrrError("usage", "Here, --max-bytes and --skip work only on compact output.", "Add --format compact.");
}
