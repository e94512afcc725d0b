import { isRemoved } from "../../diff/model";
import { type OpenPull, TABS, type Tab } from "../state/open-pull";
import { fileKey } from "../state/pull-pages";
import type { Session } from "../state/session";
import { type FileSection, textOf, type Unit, type UnitOf } from "../state/units";

type MoveDirection = 1 | -1;

export function showTab(session: Session, pull: OpenPull, tab: Tab): void {
  const { files, diff } = pull.lists;
  const file = pull.tab === "diff" ? diff.current?.file : undefined;
  session.above = [];
  pull.tab = tab;
  pull.rangeStart = undefined;
  if (tab === "files" && file) files.jumpTo(files.indexOf(fileKey(file)));
}

export function nextTab(session: Session, pull: OpenPull, direction: MoveDirection): void {
  showTab(session, pull, TABS.at((TABS.indexOf(pull.tab) + direction) % TABS.length) ?? "overview");
}

export function showFile(pull: OpenPull, file: FileSection): void {
  pull.tab = "diff";
  pull.fold(fileKey(file), false);
  pull.lists.diff.jumpToTop(pull.lists.diff.indexOf(fileKey(file)));
}

/** The nearest open item in that direction from the cursor. */
export function openItemBeyond(pull: OpenPull, direction: MoveDirection): OpenPull["openItems"][number] | undefined {
  const { current } = pull.lists[pull.tab];
  const key = current?.kind === "comment" ? current.card.id : current?.key;
  const known = pull.openItems.find(({ unit }) => unit.key === key);
  const here = known?.index ?? pull.unitsOf(pull.tab).findIndex((unit) => unit.key === key);
  return (direction > 0 ? pull.openItems : pull.openItems.toReversed()).find(
    ({ tab, index }) => direction * (TABS.indexOf(tab) - TABS.indexOf(pull.tab) || index - here) > 0,
  );
}

/** Goes round at either end. */
export function nextOpenItem(session: Session, pull: OpenPull, direction: MoveDirection): void {
  const beyond = openItemBeyond(pull, direction);
  const item = beyond ?? pull.openItems.at(direction > 0 ? 0 : -1);
  pull.rangeStart = undefined;
  if (item) pull.show(item.tab, item.unit);
  if (!item) session.say("info", "Nothing is open.");
  else if (!beyond) session.say("info", `Went round to the ${direction > 0 ? "first" : "last"} open item.`);
}

/** From another page, it starts at the diff's cursor. */
export function nextInDiff(session: Session, pull: OpenPull, kind: "file" | "hunk", direction: MoveDirection): void {
  const list = pull.lists.diff;
  const from = pull.tab === "diff" ? list.cursor : list.cursor - direction;
  const fits = (unit: Unit, at: number): boolean => unit.kind === kind && direction * (at - from) > 0;
  const index = direction > 0 ? list.units.findIndex(fits) : list.units.findLastIndex(fits);
  pull.tab = "diff";
  pull.rangeStart = undefined;
  if (index < 0) session.say("info", `There is no ${direction > 0 ? "later" : "earlier"} ${kind}.`);
  else if (kind === "file") list.jumpToTop(index);
  else list.jumpTo(index, list.units.length);
}

/** Looks through the page, folded parts included, and goes round at either end. */
export function nextMatch(session: Session, direction: MoveDirection): void {
  const { shownPull: pull, page, search } = session;
  const units = pull?.unitsOf(pull.tab) ?? page.list.units;
  const key = page.list.current?.key;
  const here = units.findIndex((unit) => unit.key === key);
  const sought = search.toLowerCase();
  for (let step = 1; step <= units.length; step++) {
    const index = (here + direction * step + units.length) % units.length;
    const unit = units[index];
    if (!unit || !textOf(unit).toLowerCase().includes(sought)) continue;
    if (pull) pull.show(pull.tab, unit);
    else page.list.jumpTo(index);
    return;
  }
  session.say("info", `"${search}" is not on this page.`);
}

export function toggleFold(pull: OpenPull, unit: UnitOf<"file" | "comment">): void {
  pull.fold(unit.kind === "file" ? unit.key : unit.card.id, !unit.folded);
  pull.lists[pull.tab].showCurrent();
}

/** The lines that a comment would be on: from the start of the range to the cursor, or the cursor's alone. */
export function chosenLines(pull: OpenPull): UnitOf<"line">[] {
  const list = pull.lists.diff;
  const start = pull.rangeStart === undefined ? -1 : list.indexOf(pull.rangeStart);
  const from = start < 0 ? list.cursor : start;
  const first = list.units[from];
  if (pull.tab !== "diff" || first?.kind !== "line") return [];
  // GitHub takes no range that leaves its hunk.
  return list.units
    .slice(Math.min(from, list.cursor), Math.max(from, list.cursor) + 1)
    .filter((unit): unit is UnitOf<"line"> => unit.kind === "line" && unit.hunk === first.hunk);
}

/** Those of the chosen lines that a suggestion can replace. */
export function chosenNewLines(pull: OpenPull): UnitOf<"line">[] {
  return chosenLines(pull).filter(({ row }) => !isRemoved(row));
}

/** Undoes the latest thing that is in the way. */
export function goBack(session: Session): void {
  const { pull } = session;
  if (session.failures.length > 0) session.failures = [];
  else if (session.above.length > (pull ? 0 : 1)) session.above.pop();
  else if (pull?.rangeStart) pull.rangeStart = undefined;
  else session.search = "";
}

/** Waits for the writes under way, and stays if one of them fails. */
export function leave(session: Session): void {
  const known = session.failures.length;
  if (session.writing.length === 0) session.host.finish();
  else
    session.hold(
      "Finishing",
      async () => {
        if (session.failures.length === known) session.host.finish();
      },
      true,
    );
}
