import type { IBufferCell } from "@xterm/headless";
import type { Emulator } from "./terminal";

// The font's own proportions, at which its box-drawing characters join.
const [SIZE, CELL_WIDTH, CELL_HEIGHT, BASELINE, PADDING] = [25, 15, 29, 23, 24];

export const THEMES = {
  dark: {
    background: "#0d1117",
    text: "#e6edf3",
    palette: ["#484f58", "#ff7b72", "#56d364", "#e3b341", "#79c0ff", "#d2a8ff", "#56d4dd", "#e6edf3"],
  },
  light: {
    background: "#ffffff",
    text: "#1f2328",
    palette: ["#24292f", "#cf222e", "#116329", "#9a6700", "#0969da", "#8250df", "#1b7c83", "#6e7781"],
  },
};
type Theme = (typeof THEMES)["dark"];

/** One of the 240 colours that are the same in every terminal. */
export function rgbOf(index: number) {
  if (index >= 232) return Array<number>(3).fill(8 + 10 * (index - 232));
  return [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6).map((level) => level && 55 + 40 * level);
}

function colourOf(value: number, isRgb: number | boolean, { palette }: Theme) {
  if (isRgb) return `#${value.toString(16).padStart(6, "0")}`;
  return value < 16 ? palette[value % 8] : `rgb(${rgbOf(value)})`;
}

function drawCell(cell: IBufferCell, column: number, row: number, theme: Theme) {
  const [x, y] = [PADDING + column * CELL_WIDTH, PADDING + row * CELL_HEIGHT];
  const colours = [
    cell.isFgDefault() ? theme.text : colourOf(cell.getFgColor(), cell.isFgRGB(), theme),
    cell.isBgDefault() ? theme.background : colourOf(cell.getBgColor(), cell.isBgRGB(), theme),
  ];
  const [ink, paper] = cell.isInverse() ? colours.reverse() : colours;
  const box = (top: number, height: number, fill: string) =>
    `<rect x="${x}" y="${top}" width="${CELL_WIDTH}" height="${height}" fill="${fill}" shape-rendering="crispEdges"/>`;
  const character = Bun.escapeHTML(cell.getChars().trim());
  const style = `fill="${ink}" opacity="${cell.isDim() ? 0.55 : 1}" font-weight="${cell.isBold() ? 700 : 400}"`;
  return [
    paper !== theme.background && box(y, CELL_HEIGHT, paper),
    cell.isUnderline() && box(y + BASELINE + 3, 2, ink),
    character && `<text x="${x}" y="${y + BASELINE}" ${style}>${character}</text>`,
  ]
    .filter(Boolean)
    .join("");
}

export function svgOf(screen: Emulator, theme: Theme) {
  const { rows, cols } = screen.xterm;
  const cells = Array.from({ length: rows * cols }, (_, at) => {
    const [row, column] = [Math.floor(at / cols), at % cols];
    return drawCell(screen.cellAt({ row, column }), column, row, theme);
  });
  const size = `width="${cols * CELL_WIDTH + 2 * PADDING}" height="${rows * CELL_HEIGHT + 2 * PADDING}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono" font-size="${SIZE}">
    <rect ${size} rx="14" fill="${theme.background}"/>${cells.join("")}</svg>`;
}
