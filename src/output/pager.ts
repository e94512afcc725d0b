import { shellCommand } from "../base/spawn";
import type { System } from "../base/system";
import type { GhConfig } from "../config/gh";

/** A short confirmation must not vanish with a pager's screen. */
const MOST_UNPAGED_LINES = 12;

interface Terminal {
  system: System;
  ghConfig: GhConfig;
  interactive: boolean;
}

/** Shows long text through the pager that gh would use, or else through `less`. */
export async function page(terminal: Terminal, text: string): Promise<void> {
  const { system } = terminal;
  const long = text.split("\n", MOST_UNPAGED_LINES + 1).length > MOST_UNPAGED_LINES;
  const pager = long && system.isTerminal("stdout") && pagerOf(terminal);
  if (pager && pager !== "cat") {
    const status = await system.lendTerminal(
      () =>
        Bun.spawn(shellCommand(system, pager), {
          cwd: system.cwd,
          env: { LESS: "FRX", LV: "-c", ...system.env, PAGER: undefined },
          stdio: [Buffer.from(text), "inherit", "inherit"],
        }).exited,
    );
    // The shell says 126 or 127 when the pager never started.
    if (status !== 126 && status !== 127) return;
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
