import { fuzzyFilter } from "@earendil-works/pi-tui";
import { perObject } from "../../base/memo";
import { nextTurn } from "../../base/steps";
import { plural } from "../../base/text";
import { findLocally } from "../../feedback/local";
import { type Card, inListOrder } from "../data/cards";
import { type OpenPull, TABS } from "../state/open-pull";
import { listedFile } from "../state/pull-pages";
import type { Session } from "../state/session";
import { type FileSection, note, rowOn, textOf, type Unit, type UnitOf } from "../state/units";

// Getting somewhere by typing: a search, a file's name, or words of an open item.

export function askForSearch(session: Session): void {
  session.ask("/", (text) => {
    session.search = text || session.search;
    if (session.search) nextMatch(session, 1);
  });
}

let lastSearch: { units: readonly Unit[]; search: string; matches: number[] } | undefined;

function matchesIn(units: readonly Unit[], search: string): number[] {
  if (lastSearch?.units === units && lastSearch.search === search) return lastSearch.matches;
  const sought = search.toLowerCase();
  const matches: number[] = [];
  for (let index = 0; index < units.length; index++)
    if (
      textOf(units[index] as Unit)
        .toLowerCase()
        .includes(sought)
    )
      matches.push(index);
  lastSearch = { units, search, matches };
  return matches;
}

/** Goes that many matches on, or back. It looks through folded parts too, and goes round at either end. */
export function nextMatch(session: Session, steps: number): void {
  const { shownPull: pull, page, search } = session;
  const units = pull?.unitsOf(pull.tab) ?? page.list.units;
  const matches = matchesIn(units, search);
  const { current } = page.list;
  const here = current?.kind === "line" ? units.indexOf(current) : units.findIndex(({ key }) => key === current?.key);
  const passed = matches.filter((index) => (steps > 0 ? index <= here : index < here)).length;
  const wanted = passed + (steps > 0 ? steps - 1 : steps);
  const at = ((wanted % matches.length) + matches.length) % matches.length;
  const index = matches[at] ?? -1;
  const unit = units[index];
  if (!unit) {
    session.say("info", `"${search}" is not on this page.${pull && pull.tab !== "diff" ? " 3 shows the diff." : ""}`);
    return;
  }
  if (pull && unit.kind === "line" && unit.halves)
    pull.side = rowOn(unit, "RIGHT").text.toLowerCase().includes(search.toLowerCase()) ? "RIGHT" : "LEFT";
  if (pull) pull.show(pull.tab, unit);
  else page.list.jumpTo(index);
  session.say("info", `Match ${at + 1} of ${matches.length} for "${search}".${at === wanted ? "" : " Went round."}`);
}

/** Opens a list that is narrowed as the user types. */
function openFiltered(
  session: Session,
  label: string,
  listed: (text: string) => { title: string; units: Unit[] },
): () => void {
  const field = session.host.newField("", label);
  const refresh = (): void => {
    // Elsewhere a slash starts a search, and no path starts with one.
    const { title, units } = listed(field.text.replace(/^\//, "").trim().toLowerCase());
    session.open("choices", title, units.length > 0 ? units : [note("Nothing fits.")]);
  };
  session.prompt = { kind: "filter", field, refresh };
  refresh();
  return refresh;
}

function hasAll(text: string, words: string): boolean {
  const lower = text.toLowerCase();
  return words.split(/\s+/).every((word) => lower.includes(word));
}

function counted(shown: number, all: number, noun: string): string {
  return `${shown === all ? "" : `${shown} of `}${plural(all, noun)}`;
}

/** Those whose own name has the words come first. If no path has them, their letters in order will do. */
export function findFile(session: Session, { sections }: OpenPull): void {
  openFiltered(session, "File: ", (words) => {
    const nameOf = ({ path }: FileSection): string => path.slice(path.lastIndexOf("/") + 1).toLowerCase();
    const rank = (file: FileSection): number =>
      words && hasAll(nameOf(file), words) ? nameOf(file).length - (nameOf(file).startsWith(words) ? 2000 : 1000) : 0;
    const exact = sections.filter(({ path }) => hasAll(path, words)).sort((a, b) => rank(a) - rank(b));
    const files = exact.length > 0 ? exact : fuzzyFilter(sections, words, ({ path }) => path);
    return { title: counted(files.length, sections.length, "file"), units: files.map(listedFile) };
  });
}

export function listItems(session: Session, pull: OpenPull): void {
  const wordsOf = perObject(({ severity, item, state, path, comments }: Card): string =>
    [item?.severity ?? severity, state, path, ...comments.flatMap(({ author, body }) => [author, body])].join(" "),
  );
  const listed = perObject((_: object) =>
    inListOrder(pull.cards, pull.gone).map(
      (card): UnitOf<"item"> => ({ kind: "item", key: card.id, card, gone: pull.gone?.has(card.id) }),
    ),
  );
  const refresh = openFiltered(session, "Filter: ", (words) => {
    const all = listed(pull.gone ?? pull);
    const units = all.filter(({ card }) => words === "" || hasAll(wordsOf(card), words));
    return { title: `${counted(units.length, all.length, "open item")}, most severe first`, units };
  });
  if (!pull.gone) session.follow(findGone(session, pull, refresh));
}

/** As in `feedback list`, items whose code has left the working tree go last. That takes git, so the list does not wait. */
async function findGone(session: Session, pull: OpenPull, refresh: () => void): Promise<void> {
  pull.gone = new Set();
  await nextTurn();
  const entries = inListOrder(pull.cards).flatMap(({ entry }) => entry ?? []);
  const local = await findLocally(pull.pull, pull.target.git, entries, pull.head).catch(() => []);
  const gone = new Set([...local].filter(([, place]) => place.gone).map(([{ id }]) => id));
  pull.gone = gone;
  if (gone.size === 0 || session.prompt?.kind !== "filter" || session.prompt.refresh !== refresh) return;
  const { cursor, current } = session.page.list;
  refresh();
  if (cursor > 0) session.page.list.jumpTo(session.page.list.indexOf(current?.key));
}

export function showCard(session: Session, pull: OpenPull, { id }: Card): void {
  session.above = [];
  for (const tab of TABS) {
    const unit = pull.unitsOf(tab).find(({ key }) => key === id);
    if (unit) pull.show(tab, unit);
  }
}
