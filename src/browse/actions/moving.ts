import { type OpenPull, TABS, type Tab } from "../state/open-pull";
import { fileKey } from "../state/pull-pages";
import type { Session } from "../state/session";
import { type FileSection, rowOn, type Unit, type UnitOf } from "../state/units";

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

export function showFile(session: Session, pull: OpenPull, file: FileSection): void {
  session.above = [];
  pull.rangeStart = undefined;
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

/** Goes that many open items on, or back, and round at either end. */
export function nextOpenItem(session: Session, pull: OpenPull, steps: number): void {
  const { openItems } = pull;
  const direction = steps > 0 ? 1 : -1;
  const beyond = openItemBeyond(pull, direction);
  const wanted = (beyond ? openItems.indexOf(beyond) : steps > 0 ? openItems.length : -1) + steps - direction;
  const item = openItems.at(wanted % openItems.length);
  pull.rangeStart = undefined;
  if (item) pull.show(item.tab, item.unit);
  if (!item) session.say("info", "Nothing is open.");
  else if (!openItems[wanted]) session.say("info", `Went round to the ${steps > 0 ? "first" : "last"} open item.`);
}

/** Goes that many files or hunks on, or back. From another page, it starts at the diff's cursor. */
export function nextInDiff(session: Session, pull: OpenPull, kind: "file" | "hunk", steps: number): void {
  const list = pull.lists.diff;
  const direction = steps > 0 ? 1 : -1;
  const isStop = (unit: Unit): boolean =>
    unit.kind === kind || (kind === "hunk" && unit.kind === "line" && unit.hunk.starts.has(rowOn(unit, "LEFT")));
  let [index, left] = [-1, Math.abs(steps)];
  for (let at = list.cursor + (pull.tab === "diff" ? direction : 0); left > 0 && list.units[at]; at += direction)
    if (isStop(list.units[at] as Unit)) [index, left] = [at, left - 1];
  pull.tab = "diff";
  pull.rangeStart = undefined;
  if (index < 0) session.say("info", `There is no ${steps > 0 ? "later" : "earlier"} ${kind}.`);
  else if (kind === "file") list.jumpToTop(index);
  else list.jumpTo(index, list.units.length);
}

export function toggleFold(pull: OpenPull, unit: UnitOf<"file" | "comment">): void {
  pull.fold(unit.kind === "file" ? unit.key : unit.card.id, !unit.folded);
  pull.lists[pull.tab].showCurrent();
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
