import { NOT_STARTED, runInForeground, shellCommand } from "../base/spawn";
import type { System } from "../base/system";
import type { GhConfig } from "../config/gh";
import { screenOf } from "./screen";

/** A short confirmation must not vanish with a pager's screen. */
const MOST_UNPAGED_LINES = 12;
/** How a pager ends that refused its flags, and what `sh` and `cmd` say of one that never started. */
const NEVER_SHOWN = [1, 126, NOT_STARTED, 255];

interface Terminal {
  system: System;
  ghConfig: GhConfig;
  interactive: boolean;
}

/** Shows long text through the pager that gh would use, or else through `less`. */
export async function page(terminal: Terminal, text: string): Promise<void> {
  const { system } = terminal;
  const long = text.split("\n", MOST_UNPAGED_LINES + 1).length > MOST_UNPAGED_LINES;
  const pager = long && screenOf(system, "stdout").terminal && pagerOf(terminal);
  if (pager && pager !== "cat") {
    const env = { LESS: system.env.LESS ?? "FRX", LV: system.env.LV ?? "-c", PAGER: undefined };
    if (!NEVER_SHOWN.includes(await runInForeground(system, shellCommand(system, pager), { input: text, env }))) return;
  }
  system.writeOut(text);
}

/** A pager that nobody asked for starts only where somebody can leave it. */
function pagerOf({ system: { env }, ghConfig, interactive }: Terminal): string | undefined {
  const chosen = env.GH_PAGER ?? ghConfig.get("pager") ?? env.PAGER;
  if (chosen !== undefined || !interactive || !env.TERM || env.TERM === "dumb") return chosen;
  // -K leaves on Ctrl-C. That key ends gh, and a pager that stayed would take keys from the shell.
  return Bun.which("less", { PATH: env.PATH ?? "" }) ? "less -FRXK" : undefined;
}
