import { showFile, showTab } from "./actions/moving";
import type { Spot } from "./draw/frame";
import { pressOnPage } from "./keys";
import type { Session } from "./state/session";

/** A second click on these does what Enter does. On code and comments, a double click selects a word. */
const OPENED_BY_CLICK = ["listedFile", "file", "hunk", "item", "pull", "check", "draft", "unsent"];

/** The page can be scrolled at any time, also under a box that is being typed in. */
export function turnWheel(session: Session, lines: number): void {
  if (!session.holding || session.holding.letsMove) session.page.list.scroll(lines);
}

export function click(session: Session, spot: Spot): void {
  const { pull, prompt, holding } = session;
  if ((prompt && prompt.kind !== "filter") || (holding && !holding.letsMove)) return;
  session.clearNotices();
  session.count = undefined;
  if ("index" in spot) select(session, spot);
  else if (pull && "file" in spot) showFile(session, pull, spot.file);
  else if (pull && "tab" in spot) showTab(session, pull, spot.tab);
  if (prompt?.kind === "filter" && session.page.name !== "choices") session.prompt = undefined;
}

function select(session: Session, { index, top, side }: Extract<Spot, { index: number }>): void {
  const { pull, page, prompt, holding } = session;
  const unit = page.list.units[index];
  const opens = OPENED_BY_CLICK.includes(unit?.kind ?? "") || (unit?.kind === "comment" && unit.folded);
  const isSecond = index === page.list.cursor;
  page.list.select(index, 0, top);
  if (pull && unit?.kind === "line" && unit.halves) pull.side = side;
  if (opens && !holding && (isSecond || prompt)) pressOnPage(session, "enter");
}
