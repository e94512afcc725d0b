import { messageOf } from "../../base/errors";
import { unique } from "../../base/lists";
import { linesAtHead } from "../../feedback/head-lines";
import type { Card } from "../data/cards";
import { readCode } from "../data/read";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import type { Unit } from "../state/units";
import { openItemBeyond } from "./moving";
import { refreshDiscussion } from "./reading";

/**
 * Starts reading what the screen lacks: a status that reflects the latest writes, and the code of the cards in the files
 * in sight or next in line. A large pull request has hundreds of those over dozens of commits, so they are read file by file.
 */
export function readAhead(session: Session): void {
  const pull = session.shownPull;
  if (!pull || session.holding) return;
  if (pull.tab === "overview" && pull.writes.reflected < pull.writes.made)
    session.follow(refreshDiscussion(session, pull));
  if (pull.tab !== "diff") return;
  const list = pull.lists.diff;
  const lacksCode = (unit: Unit | undefined): boolean =>
    unit?.kind === "comment" && unit.needsCode && !unit.folded && !pull.codes.has(unit.card.id);
  const near = [
    ...list.visible().map(({ unit }) => unit),
    list.current?.kind === "comment" ? openItemBeyond(pull, 1)?.unit : undefined,
  ];
  const files = new Set(near.map((unit) => unit?.file));
  const units = list.units.filter((unit) => unit.kind === "comment" && files.has(unit.file) && lacksCode(unit));
  const cards = unique(units.flatMap((unit) => (unit.kind === "comment" ? [unit.card] : [])));
  if (cards.length > 0) session.follow(loadCode(pull, cards));
}

/** A finding from an earlier round goes under its line if that is still there. The others get their code then and now. */
async function loadCode(pull: OpenPull, cards: readonly Card[]): Promise<void> {
  const { codes, headLines, target, head } = pull;
  for (const { id } of cards) codes.set(id, {});
  const earlier = cards.flatMap(({ isThread, originalLine, entry }) =>
    !isThread && originalLine && entry ? [entry] : [],
  );
  try {
    for (const [id, span] of await linesAtHead(pull.pull, target.git, earlier, head)) {
      headLines.set(id, span);
      // If its line is outside the diff, it is asked for again, and then for its code.
      codes.delete(id);
    }
    const rest = cards.filter(({ id }) => codes.has(id));
    for (const [id, code] of await readCode(target, rest, head)) codes.set(id, code);
  } catch (error) {
    for (const { id } of cards) codes.set(id, { failure: messageOf(error) });
  }
  pull.rebuild();
}
