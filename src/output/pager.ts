import { shellCommand } from "../base/spawn";
import type { System } from "../base/system";
import type { GhConfig } from "../config/gh";

/** Shows `text` through the pager that gh would use, or directly when there is none. */
export async function page(system: System, config: GhConfig, text: string): Promise<void> {
  const pager = system.env.GH_PAGER ?? config.get("pager") ?? system.env.PAGER;
  if (pager && pager !== "cat" && system.isTerminal("stdout")) {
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
