import { join } from "node:path";
import type { IBufferCell } from "@xterm/headless";
import { samplePull } from "../sample/pull";
import { Sandbox } from "../stand-in/sandbox";
import { ROOT } from "./root";
import { type Emulator, PseudoTerminal } from "./terminal";

const [COLUMNS, ROWS] = [120, 31];
// The font's own proportions, at which its box-drawing characters join.
const [SIZE, CELL_WIDTH, CELL_HEIGHT, BASELINE, PADDING] = [25, 15, 29, 23, 24];
const [BACKGROUND, TEXT, DIM] = ["#0d1117", "#e6edf3", "#7d8590"];
const PALETTE = ["#484f58", "#ff7b72", "#56d364", "#e3b341", "#79c0ff", "#d2a8ff", "#56d4dd", TEXT];

function colourOf(cell: IBufferCell) {
  if (cell.isFgDefault()) return cell.isDim() ? DIM : TEXT;
  return cell.getFgColor() < 16 ? PALETTE[cell.getFgColor() % 8] : PALETTE[4];
}

function drawCell(cell: IBufferCell, column: number, row: number) {
  const [x, y] = [PADDING + column * CELL_WIDTH, PADDING + row * CELL_HEIGHT];
  const box = `<rect x="${x}" y="${y}" width="${CELL_WIDTH}" height="${CELL_HEIGHT}" fill="${colourOf(cell)}"/>`;
  const character = Bun.escapeHTML(cell.getChars().trim());
  const style = `fill="${cell.isInverse() ? BACKGROUND : colourOf(cell)}" font-weight="${cell.isBold() ? 700 : 400}"`;
  return (
    (cell.isInverse() ? box : "") + (character && `<text x="${x}" y="${y + BASELINE}" ${style}>${character}</text>`)
  );
}

function svgOf({ xterm }: Emulator) {
  const buffer = xterm.buffer.active;
  const cells = Array.from({ length: ROWS * COLUMNS }, (_, at) => {
    const [row, column] = [Math.floor(at / COLUMNS), at % COLUMNS];
    return drawCell(buffer.getLine(row)?.getCell(column) ?? buffer.getNullCell(), column, row);
  });
  const size = `width="${COLUMNS * CELL_WIDTH + 2 * PADDING}" height="${ROWS * CELL_HEIGHT + 2 * PADDING}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono" font-size="${SIZE}">
    <rect ${size} rx="14" fill="${BACKGROUND}"/>${cells.join("")}</svg>`;
}

const sandbox = await new Sandbox().start();
try {
  const { pull, limit } = samplePull(sandbox);
  pull.reply(limit, { author: "maintainer", body: "Agreed. The failing test says the same." });
  using screen = new PseudoTerminal(sandbox, [join(ROOT, "gh-prr"), "review", "browse"], COLUMNS, ROWS);
  await screen.shows("5 open");
  await screen.press("3/console.log<enter><esc>cThis logs on every lookup. Is it meant to stay?<ctrl+s>", "1 in draft");
  await screen.press("n", "r reply", /^──/m);
  await Bun.$`rsvg-convert --output ${join(ROOT, "docs/browse.png")} ${sandbox.write("../screen.svg", svgOf(screen))}`;
} finally {
  sandbox.close();
}
