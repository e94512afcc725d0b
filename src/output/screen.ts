import type { System } from "../base/system";
import type { Tone } from "./blocks";

/** The terminal as gh would see it. */
export interface Screen {
  terminal: boolean;
  color: boolean;
  /** Unlimited off a terminal. */
  width(): number;
  now(): number;
}

export function screenOf(system: System, stream: "stdout" | "stderr"): Screen {
  const { env } = system;
  const forced = env.GH_FORCE_TTY;
  const terminal = Boolean(forced) || system.isTerminal(stream);
  const colorOff = Boolean(env.NO_COLOR) || env.CLICOLOR === "0" || env.TERM === "dumb";
  return {
    terminal,
    color: Boolean(env.CLICOLOR_FORCE && env.CLICOLOR_FORCE !== "0") || (terminal && !colorOff),
    width(): number {
      if (!terminal) return Number.POSITIVE_INFINITY;
      const [, amount, percent] = /^(\d+)(%?)$/.exec(forced ?? "") ?? [];
      // GH_FORCE_TTY=1 is commonly meant as "yes", not as one column.
      if (amount && !percent && Number(amount) >= 20) return Number(amount);
      const columns = system.columns() || 80;
      return Math.max(20, percent ? Math.floor((columns * Number(amount)) / 100) : columns);
    },
    now: () => system.now(),
  };
}

const STYLES: Record<Tone, string> = { dim: "2", bold: "1", good: "32", bad: "31", warn: "33", accent: "36" };

export function paint(screen: Screen, tone: Tone | undefined, text: string): string {
  if (!screen.color || !tone || !text) return text;
  return `\x1b[${STYLES[tone]}m${text}\x1b[${tone === "dim" || tone === "bold" ? 22 : 39}m`;
}
