import type { System } from "../base/system";
import type { Tone } from "./blocks";
import type { Snippet, Token } from "./terminal/code-line";

export type Rgb = readonly [red: number, green: number, blue: number];

/** The terminal as gh would see it. */
export interface Screen {
  terminal: boolean;
  color: boolean;
  /** In bits: 16 colours, 256, or any. */
  colorDepth?: 4 | 8 | 24;
  /** Where the terminal has told. */
  background?: Rgb;
  /** Syntax colours, line by line, if they are to be had now. */
  tokensOf?(snippet: Snippet): Token[][] | undefined;
  /** Unlimited off a terminal. */
  width(): number;
  now(): number;
}

/** By the last number in COLORFGBG, which some terminals set. */
const BACKGROUNDS: Record<string, Rgb> = { 0: [0, 0, 0], 15: [255, 255, 255] };

export function screenOf(system: System, stream: "stdout" | "stderr"): Screen {
  const { env } = system;
  const forced = env.GH_FORCE_TTY;
  const terminal = Boolean(forced) || system.isTerminal(stream);
  const colorOff = Boolean(env.NO_COLOR) || env.CLICOLOR === "0" || env.TERM === "dumb";
  return {
    terminal,
    color: Boolean(env.CLICOLOR_FORCE && env.CLICOLOR_FORCE !== "0") || (terminal && !colorOff),
    colorDepth: /^(truecolor|24bit)$/.test(env.COLORTERM ?? "")
      ? 24
      : /256|kitty|ghostty|alacritty/.test(env.TERM ?? "")
        ? 8
        : 4,
    background: BACKGROUNDS[env.COLORFGBG?.split(";").at(-1) ?? ""],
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
