import type { Side } from "../../diff/model";
import { paint, type Rgb, type Screen } from "../../output/screen";
import { chosenLines } from "../actions/choosing";
import type { Tab } from "../state/open-pull";
import type { Measure } from "../state/scroll-list";
import type { Session } from "../state/session";
import { type FileSection, sideOf, type Unit } from "../state/units";
import { DIVIDER, leftHalfOf } from "./code";
import { drawFooter } from "./footer";
import { drawHeader, tabAt } from "./header";
import { LaterSyntax } from "./later-syntax";
import { Sidebar } from "./sidebar";
import { markMatches, narrowed } from "./text";
import { drawUnit } from "./unit";

const HEADER_LINES = 2;
const FOOTER_LINES = 2;
/** One column is the cursor's, and one keeps text off it. */
const MARGIN = 2;
/** From this many columns on, the list of files stands beside the diff. */
const WIDE = { oneColumn: 120, sideBySide: 200 };

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** What is drawn at a point. `top` is the page's line on which that unit starts. */
export type Spot = { index: number; top: number; side: Side } | { file: FileSection } | { tab: Tab };

/** `awaits` is set for lines that were drawn without their syntax colours: how many snippets had them by then. */
interface Drawn {
  screen: Screen;
  lines: string[];
  awaits?: number;
}

/** Draws a session as lines of text, and tells it how tall things came out. */
export class Frame implements Measure {
  height: number;
  readonly sidebar = new Sidebar();
  private readonly drawn = new WeakMap<Unit, Drawn>();
  private readonly syntax = new LaterSyntax(() => this.session().host.redraw());
  /** By width. */
  private screens = new Map<number, Screen>();

  constructor(
    private readonly session: () => Session,
    private screen: Screen,
    private readonly size: Size,
  ) {
    this.height = Math.max(1, size.rows - HEADER_LINES - FOOTER_LINES);
    this.screen = { ...screen, tokensOf: (snippet) => this.syntax.tokensOf(snippet) };
  }

  get columns(): number {
    return this.size.columns;
  }

  setBackground(background: Rgb): void {
    this.screen = { ...this.screen, background };
    this.screens = new Map();
  }

  heightOf(unit: Unit): number {
    return this.linesOf(unit, false).length;
  }

  draw(): string[] {
    const session = this.session();
    const { columns, rows } = this.size;
    const screen = narrowed(this.screen, columns);
    const footer = drawFooter(session, screen, rows);
    const before = this.height;
    this.height = Math.max(1, rows - HEADER_LINES - footer.length);
    if (this.height < before) session.page.list.showCurrent();
    const page = this.drawPage(session);
    const sidebar = this.pageStart > 0 && session.pull ? this.sidebar.draw(session.pull, screen, this.height) : [];
    const body = page.map((text, at) => (sidebar[at] ?? "") + text);
    // On a tiny screen, what is being typed matters most.
    return [...drawHeader(session, screen), ...body, ...footer].slice(-rows);
  }

  isOverSidebar(column: number): boolean {
    return column < this.pageStart;
  }

  spotAt(column: number, row: number): Spot | undefined {
    const { shownPull: pull, page } = this.session();
    const line = row - HEADER_LINES;
    const tab = line === -1 && pull && tabAt(pull, column);
    if (tab) return { tab };
    if (line < 0 || line >= this.height) return undefined;
    const file = this.sidebar.fileAt(line);
    if (this.isOverSidebar(column)) return file && { file };
    const found = page.list.visible().find(({ unit, top }) => line < top + this.heightOf(unit));
    const side = column - this.pageStart - MARGIN <= leftHalfOf(this.pageWidth) ? "LEFT" : "RIGHT";
    return found && { index: found.index, top: found.top, side };
  }

  private get pageStart(): number {
    const { page, pull } = this.session();
    const isWide = this.size.columns >= (pull?.layout.sideBySide ? WIDE.sideBySide : WIDE.oneColumn);
    return isWide && page.name === "diff" ? this.sidebar.width : 0;
  }

  private get pageWidth(): number {
    return this.size.columns - MARGIN - this.pageStart;
  }

  private linesOf(unit: Unit, wantsColors: boolean): string[] {
    const { syntax, pageWidth } = this;
    const screen = this.screens.get(pageWidth) ?? narrowed(this.screen, pageWidth);
    this.screens.set(pageWidth, screen);
    const known = this.drawn.get(unit);
    if (known?.screen === screen && !(wantsColors && (known.awaits ?? syntax.done) < syntax.done)) return known.lines;
    const { misses } = syntax;
    const drawn = drawUnit(unit, screen, this.session().pull?.viewed);
    const lines = drawn.length > 0 ? drawn : [""];
    this.drawn.set(unit, { screen, lines, awaits: syntax.misses > misses ? syntax.done : undefined });
    return lines;
  }

  private drawPage({ page: { list }, shownPull: pull, search }: Session): string[] {
    const { screen } = this;
    const range = new Set<Unit>(pull?.rangeStart ? chosenLines(pull).units : []);
    const page = list.visible().flatMap(({ unit, index, top }) => {
      const sign = paint(screen, "accent", index === list.cursor ? "▌" : range.has(unit) ? "┃" : "");
      const isInHalves = unit.kind === "line" && unit.halves !== undefined;
      const isOnRight = isInHalves && sideOf(unit, pull?.side ?? "RIGHT") === "RIGHT";
      const [edge, middle] = [(!isOnRight && sign) || " ", (isOnRight && sign) || paint(screen, "dim", "│")];
      const lines = this.linesOf(unit, true);
      return lines.slice(Math.max(0, -top), this.height - top).map((text, at) => {
        const isSpacing = text === "" && at === 0 && top >= 0 && lines.length > 1;
        return isSpacing
          ? ""
          : `${edge} ${markMatches(screen, isInHalves ? text.replace(DIVIDER, middle) : text, search)}`;
      });
    });
    return Array.from({ length: this.height }, (_, at) => page[at] ?? "");
  }
}
