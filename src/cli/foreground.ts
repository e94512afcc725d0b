import type { System } from "../base/system";

/** Runs a program that has the terminal until it ends, and returns its exit status. */
export function runInForeground(system: System, argv: string[]): Promise<number> {
  return system.lendTerminal(
    () => Bun.spawn(argv, { cwd: system.cwd, env: system.env, stdio: ["inherit", "inherit", "inherit"] }).exited,
  );
}
