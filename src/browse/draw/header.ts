import { showInline } from "../../base/controls";
import { shortSha } from "../../base/text";
import { present, toned } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { drawSpans } from "../../output/terminal/spans";
import { countItems } from "../data/cards";
import { type OpenPull, TABS, type Tab } from "../state/open-pull";
import type { Session } from "../state/session";
import { cutStart, inline, inverse, spread } from "./text";

export function drawHeader(session: Session, screen: Screen): string[] {
  const { pull, page } = session;
  const width = screen.width();
  const { units, cursor } = page.list;
  const rule = paint(screen, "dim", "─");
  const position = units.length > 1 ? paint(screen, "dim", ` ${Math.round((100 * cursor) / (units.length - 1))}%`) : "";
  const top =
    pull && page.name !== "inbox"
      ? spread(
          `${inline(screen, "accent", pull.pull.label)} ${inline(screen, "bold", pull.description.title)}`,
          drawCounts(pull, screen, session.prompt?.kind === "compose"),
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

function drawCounts(pull: OpenPull, screen: Screen, isWriting: boolean): string {
  const { cards, draftCount, pushed, changes, unsent } = pull;
  const { open, unanswered } = countItems(cards);
  const items = `${open} open${unanswered < open ? `, ${unanswered} to answer` : ""}`;
  return present([
    pushed !== undefined && toned("bad", "new push: R reads it"),
    changes.since !== undefined && toned("accent", `since ${shortSha(changes.since)}`),
    pull.layout.hidesSpace && toned("accent", "white space hidden"),
    unsent.length > 0 && !isWriting && toned("warn", `${unsent.length} not sent`),
    draftCount > 0 && toned("accent", `${draftCount} in draft`),
    pull.discussion.status !== undefined && toned(open > 0 ? "warn" : "good", items),
  ])
    .map((span) => drawSpans([span], screen))
    .join(paint(screen, "dim", " · "));
}

function tabNames({ changes: { files }, viewed }: OpenPull): string[] {
  const seen = files.filter(({ path }) => viewed.get(path) === "viewed").length;
  return ["1 Overview", `2 Files ${seen}/${files.length}`, "3 Diff"];
}

export function tabAt(pull: OpenPull, column: number): Tab | undefined {
  const names = tabNames(pull);
  return TABS.find((_, at) => column < names.slice(0, at + 1).reduce((sum, name) => sum + name.length + 2, 0));
}

function drawTabs(pull: OpenPull, screen: Screen): string {
  const tabs = tabNames(pull)
    .map((name, at) => {
      if (TABS[at] !== pull.tab) return paint(screen, "dim", ` ${name} `);
      return screen.color ? inverse(screen, ` ${name} `) : `[${name}]`;
    })
    .join("");
  const path = pull.tab === "diff" ? pull.lists.diff.current?.file?.path : undefined;
  return path ? `${tabs} ${cutStart(showInline(path), screen.width() - Bun.stringWidth(tabs) - 8)} ` : `${tabs} `;
}
