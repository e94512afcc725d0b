import type { Rgb, Screen } from "../screen";

export type TokenKind = "keyword" | "string" | "constant" | "name" | "comment";

/** Each style is the parameters of one SGR sequence. */
export interface ChangeStyles {
  /** The sign before the line. */
  sign: string;
  /** A background for the whole line. */
  tint?: string;
  /** A colour for all of its text, in place of syntax colours. */
  text?: string;
  /** The words that changed within it. */
  words: string;
}

export interface Palette {
  syntax: Record<TokenKind, string>;
  added: ChangeStyles;
  removed: ChangeStyles;
}

/**
 * Reads on any background, as it uses the terminal's own colours and no tint. Red and green are kept for changes. Blue
 * is too dark on many dark themes, and yellow too pale on light ones.
 */
const BASIC: Palette = {
  syntax: { keyword: "35", string: "36", constant: "36", name: "1", comment: "2" },
  added: { sign: "32;7", words: "22;32;1;4" },
  removed: { sign: "31;7", text: "31", words: "1;4" },
};

/** Numbers are from the table of 256 colours. A tint is the line's, then its changed words'. */
const THEMES = {
  dark: {
    syntax: { keyword: 219, string: 117, constant: 222, name: 153, comment: 248 },
    // The darkest green of the 256 is too bright for whole lines.
    added: { sign: 114, tints: [235, 22], mix: [46, 160, 67] },
    removed: { sign: 210, tints: [52, 88], mix: [248, 81, 73] },
  },
  light: {
    syntax: { keyword: 90, string: 24, constant: 94, name: 19, comment: 241 },
    added: { sign: 22, tints: [194, 157], mix: [46, 190, 87] },
    removed: { sign: 124, tints: [224, 217], mix: [255, 81, 73] },
  },
} as const;

/** How much red or green goes into the background, where any colour can be had. */
const SHARES = [0.15, 0.36] as const;

/** Tints need more than 16 colours, and a background that is known. */
export function paletteOf({ colorDepth = 4, background }: Screen): Palette {
  if (colorDepth === 4 || !background) return BASIC;
  const [red, green, blue] = background;
  const theme = 0.3 * red + 0.59 * green + 0.11 * blue > 128 ? THEMES.light : THEMES.dark;
  const styles = ({ sign, tints, mix }: (typeof theme)["added" | "removed"]): ChangeStyles => {
    const tint = (at: 0 | 1): string =>
      colorDepth === 24 ? `48;2;${mixed(background, mix, SHARES[at]).join(";")}` : `48;5;${tints[at]}`;
    // Coloured text is hard to read on the stronger tint.
    return { sign: `38;5;${sign};1`, tint: tint(0), words: `39;${tint(1)}` };
  };
  const syntax = Object.entries(theme.syntax).map(([kind, color]) => [kind, `38;5;${color}`]);
  return { syntax: Object.fromEntries(syntax), added: styles(theme.added), removed: styles(theme.removed) };
}

function mixed(base: Rgb, other: Rgb, share: number): number[] {
  return base.map((value, at) => Math.round(value + ((other[at] ?? 0) - value) * share));
}
