import { showInline } from "../../base/controls";
import { shortSha } from "../../base/text";
import { present, toned } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { drawSpans } from "../../output/terminal/spans";
import { chosenLines } from "../actions/moving";
import { isOpen } from "../data/cards";
import { type OpenPull, TABS } from "../state/open-pull";
import type { Measure } from "../state/scroll-list";
import type { Session } from "../state/session";
import type { FileSection, Unit } from "../state/units";
import { drawFooter } from "./footer";
import { cutEnd, cutStart, inline, inverse, markMatch, narrowed, spread } from "./text";
import { drawUnit } from "./unit";

const HEADER_LINES = 2;
const FOOTER_LINES = 2;
/** From this many columns on, the list of files stands beside the diff. */
const WIDE = 120;
const SIDEBAR_WIDTH = 30;

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Draws a session as lines of text, and tells it how tall things came out. */
export class Frame implements Measure {
  height: number;
  private readonly drawn = new WeakMap<Unit, { width: number; lines: string[] }>();

  constructor(
    private readonly session: () => Session,
    private readonly screen: Screen,
    private readonly size: Size,
  ) {
    this.height = Math.max(1, size.rows - HEADER_LINES - FOOTER_LINES);
  }

  heightOf(unit: Unit): number {
    return this.linesOf(unit).length;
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
    const sidebar = this.hasSidebar && session.pull ? drawSidebar(session.pull, screen, this.height) : [];
    const body = page.map((text, at) => (sidebar[at] ?? "") + text);
    // On a tiny screen, what is being typed matters most.
    return [...drawHeader(session, screen), ...body, ...footer].slice(-rows);
  }

  private get hasSidebar(): boolean {
    return this.size.columns >= WIDE && this.session().page.name === "diff";
  }

  private linesOf(unit: Unit): string[] {
    // One column is the cursor's, and one keeps text off it.
    const width = this.size.columns - 2 - (this.hasSidebar ? SIDEBAR_WIDTH + 1 : 0);
    const known = this.drawn.get(unit);
    if (known?.width === width) return known.lines;
    const lines = drawUnit(unit, narrowed(this.screen, width), this.session().pull?.viewed);
    this.drawn.set(unit, { width, lines: lines.length > 0 ? lines : [""] });
    return this.linesOf(unit);
  }

  private drawPage({ page: { list }, shownPull: pull, search }: Session): string[] {
    const { screen } = this;
    const range = new Set<Unit>(pull?.rangeStart ? chosenLines(pull) : []);
    const page = list.visible().flatMap(({ unit, index, top }) => {
      const inRange = range.has(unit) ? "┃" : " ";
      const sign = paint(screen, "accent", index === list.cursor ? "▌" : inRange);
      const lines = this.linesOf(unit);
      return lines.slice(Math.max(0, -top), this.height - top).map((text, at) => {
        const isSpacing = text === "" && at === 0 && top >= 0 && lines.length > 1;
        return isSpacing ? "" : `${sign} ${markMatch(screen, text, search)}`;
      });
    });
    return Array.from({ length: this.height }, (_, at) => page[at] ?? "");
  }
}

function drawHeader(session: Session, screen: Screen): string[] {
  const { pull, page } = session;
  const width = screen.width();
  const { units, cursor } = page.list;
  const rule = paint(screen, "dim", "─");
  const position = units.length > 1 ? paint(screen, "dim", ` ${Math.round((100 * cursor) / (units.length - 1))}%`) : "";
  const top =
    pull && page.name !== "inbox"
      ? spread(
          `${inline(screen, "accent", pull.pull.label)} ${inline(screen, "bold", pull.description.title)}`,
          drawCounts(pull, screen),
          width,
        )
      : paint(screen, "bold", "gh prr");
  const where = session.shownPull
    ? drawTabs(session.shownPull, screen)
    : page.title
      ? `${rule} ${inline(screen, "bold", page.title)} `
      : "";
  return [top, spread(where, position, width, rule)];
}

function drawCounts(pull: OpenPull, screen: Screen): string {
  const { cards, draftCount, pushed, changes } = pull;
  const open = cards.filter(isOpen).length;
  return present([
    pushed !== undefined && toned("bad", "new push: R reads it"),
    changes.since !== undefined && toned("accent", `since ${shortSha(changes.since)}`),
    draftCount > 0 && toned("accent", `${draftCount} in draft`),
    pull.discussion.status !== undefined && toned(open > 0 ? "warn" : "good", `${open} open`),
  ])
    .map((span) => drawSpans([span], screen))
    .join(paint(screen, "dim", " · "));
}

function drawTabs({ tab: current, changes: { files }, viewed, lists }: OpenPull, screen: Screen): string {
  const seen = files.filter(({ path }) => viewed.get(path) === "viewed").length;
  const names = { overview: "Overview", files: `Files ${seen}/${files.length}`, diff: "Diff" };
  const tabs = TABS.map((tab, at) => {
    const name = `${at + 1} ${names[tab]}`;
    if (tab !== current) return paint(screen, "dim", ` ${name} `);
    return screen.color ? inverse(screen, ` ${name} `) : `[${name}]`;
  }).join("");
  const path = current === "diff" ? lists.diff.current?.file?.path : undefined;
  return path ? `${tabs} ${cutStart(showInline(path), screen.width() - Bun.stringWidth(tabs) - 8)} ` : `${tabs} `;
}

/** The files under their folders, scrolled so that the cursor's is in sight. */
function drawSidebar({ sections, lists, viewed }: OpenPull, screen: Screen, height: number): string[] {
  const current = lists.diff.current?.file;
  const folderOf = (file: FileSection | undefined): string => file?.path.slice(0, file.path.lastIndexOf("/") + 1) ?? "";
  const entries = sections.flatMap((file, at) =>
    folderOf(file) === folderOf(sections[at - 1]) ? [file] : [folderOf(file) || "./", file],
  );
  const middle = (current ? entries.indexOf(current) : 0) - Math.floor(height / 2);
  const first = Math.max(0, Math.min(middle, entries.length - height));
  const drawFile = (file: FileSection): string => {
    const open = file.cards.filter(isOpen).length;
    const name = cutEnd(showInline(file.path.slice(folderOf(file).length)), SIDEBAR_WIDTH - 7);
    const tick = viewed.get(file.path) === "viewed" ? paint(screen, "good", "✓") : " ";
    const shown = file === current ? paint(screen, "accent", `›${name}`) : ` ${name}`;
    return spread(tick + shown, open > 0 ? paint(screen, "warn", `${open} `) : "", SIDEBAR_WIDTH);
  };
  return Array.from({ length: height }, (_, at) => {
    const entry = entries[first + at] ?? "";
    const text =
      typeof entry === "string"
        ? spread(paint(screen, "dim", cutStart(showInline(entry), SIDEBAR_WIDTH - 1)), "", SIDEBAR_WIDTH)
        : drawFile(entry);
    return text + paint(screen, "dim", "│");
  });
}
