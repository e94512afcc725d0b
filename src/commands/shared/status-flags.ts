import { flag } from "../../cli/flags";
import { durationOf } from "../../cli/values";
import type { Patience } from "../../status/looks";

const SHORTEST_INTERVAL_MS = 100;

export function timeoutFlag(): string | undefined {
  return flag.string("--timeout", "DURATION", "How long to wait, such as 90 (seconds) or 15m (default 10m)");
}

export function intervalFlag(): string | undefined {
  return flag.string("--interval", "DURATION", "The first pause between looks, which grows to 30s (default 2s)");
}

export function requiredFlag(): boolean {
  return flag.switch("--required", "Count only required checks, where the base requires any");
}

export function ignoreUnsureFlag(): boolean {
  return flag.switch(
    "--ignore-unsure",
    "Pass over posts that may ask for nothing: for CI, where nobody can dismiss them",
  );
}

export function patienceOf({ timeout = "10m", interval = "2s" }: { timeout?: string; interval?: string }): Patience {
  return {
    timeoutMs: durationOf("--timeout", timeout),
    intervalMs: Math.max(SHORTEST_INTERVAL_MS, durationOf("--interval", interval)),
  };
}
