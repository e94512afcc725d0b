import { showControls, showInline } from "../../base/controls";
import { perObject } from "../../base/memo";
import { placeLabel, shortSha } from "../../base/text";
import { type Hunk, isAdded, isRemoved } from "../../diff/model";
import { diffRows, done, line, nested, place, prose, toned } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { drawSpans, fold, wrap } from "../../output/terminal/spans";
import type { ViewedMark } from "../../pull/changes/viewed";
import type { InboxRow } from "../../status/inbox";
import type { Status } from "../../status/status";
import { logsView } from "../../views/logs";
import { reviewerTable } from "../../views/status";
import { isOpen } from "../data/cards";
import { type FileSection, isInPull, type Unit, type UnitOf } from "../state/units";
import { drawComment } from "./card";
import { cutStart, drawBlocks, inline, spread } from "./text";

const NUMBER_WIDTH = 4;
const KEYS_WIDTH = 11;
/** A minified file can be one line of megabytes. */
const MOST_CHARACTERS = 5000;

export type Marks = ReadonlyMap<string, ViewedMark> | undefined;

/** A unit's lines, none wider than the screen. */
export function drawUnit(unit: Unit, screen: Screen, marks: Marks): string[] {
  switch (unit.kind) {
    case "line":
      return drawRow(unit, screen);
    case "comment":
      return drawComment(unit, screen);
    case "hunk":
      return [spread(inline(screen, "dim", `${"⋯".padStart(NUMBER_WIDTH)} ${unit.hunk.header}`), "", screen.width())];
    case "undone":
      return fold(`${" ".repeat(NUMBER_WIDTH)} ${visibleCode(unit.text)}`, screen.width()).map((part) =>
        paint(screen, "dim", part),
      );
    case "file":
      return [drawFileHeader(unit, screen, marks)];
    case "listedFile":
      return [drawListedFile(unit.file, screen, marks)];
    case "heading":
      return ["", inline(screen, "bold", unit.text)];
    case "note":
      return drawBlocks([line(toned(unit.warning ? "warn" : "dim", unit.text))], screen);
    case "prose":
      return drawBlocks([prose(unit.markdown)], screen);
    case "status":
      return unit.status
        ? drawStatus(unit.status, screen)
        : drawBlocks(
            [line(toned("bold", unit.description.title)), line(toned("dim", unit.description.author))],
            screen,
          );
    case "check":
      return drawBlocks([line(toned("bad", "✗"), unit.name)], screen);
    case "log":
      return [...drawBlocks(logsView([unit.job]), screen), ""];
    case "pull":
      return drawInboxRow(unit.row, screen);
    case "help":
      return wrap(unit.text, screen.width() - KEYS_WIDTH).map(
        (text, at) => paint(screen, "accent", (at === 0 ? unit.keys : "").padEnd(KEYS_WIDTH)) + text,
      );
    case "draft": {
      const { path, line: last, start_line, code_context, body } = unit.comment;
      return [
        "",
        ...drawBlocks(
          [line(place(placeLabel(path, last, start_line))), diffRows(code_context), nested(prose(body))],
          screen,
        ),
      ];
    }
  }
}

function visibleCode(text: string): string {
  const more = text.length > MOST_CHARACTERS ? ` … and ${text.length - MOST_CHARACTERS} more characters` : "";
  return showControls(text.slice(0, MOST_CHARACTERS)).replaceAll("\t", "    ") + more;
}

const hasMixedEndings = perObject(
  ({ rows }: Hunk): boolean => rows.some(({ ending }) => ending === "crlf") && rows.some(({ ending }) => !ending),
);

/** Without it, a line whose ending alone has changed would be removed and added for no reason that shows. */
function endingMark({ row, hunk }: UnitOf<"line">): string {
  if (row.ending === "none") return isAdded(row) || isRemoved(row) ? " (no newline at the end)" : "";
  return row.ending === "crlf" && hasMixedEndings(hunk) ? "^M" : "";
}

function drawRow(unit: UnitOf<"line">, screen: Screen): string[] {
  const { row } = unit;
  const code = visibleCode(row.text) + paint(screen, "dim", endingMark(unit));
  const [mark, tone] = isAdded(row) ? (["+", "good"] as const) : isRemoved(row) ? (["-", "bad"] as const) : [" "];
  const number = String(row.right ?? row.left).padStart(NUMBER_WIDTH);
  return fold(code, screen.width() - number.length - 3).map((part, at) =>
    at === 0
      ? `${paint(screen, "dim", number)} ${paint(screen, tone, `${mark} ${part}`)}`
      : `${" ".repeat(number.length)} ${paint(screen, "dim", "↪")} ${paint(screen, tone, part)}`,
  );
}

function fileFacts(file: FileSection, screen: Screen, marks: Marks): string {
  const { diff, additions, deletions, cards, path } = file;
  const open = cards.filter(isOpen).length;
  const status = diff ? diff.status !== "modified" && diff.status : "not in this diff";
  return drawSpans(
    [
      open > 0 && toned("warn", `${open} open`),
      marks?.get(path) === "changed" && toned("warn", "changed since viewed"),
      status && toned("dim", status),
      diff && toned("good", `+${additions}`),
      diff && toned("bad", `-${deletions}`),
    ],
    screen,
  );
}

function drawFileHeader({ file, folded }: UnitOf<"file">, screen: Screen, marks: Marks): string {
  const viewed = marks?.get(file.path) === "viewed" ? `${paint(screen, "good", "✓ viewed")} ` : "";
  const facts = ` ${viewed}${fileFacts(file, screen, marks)}`;
  const name = showInline(file.diff?.previousPath ? `${file.diff.previousPath} → ${file.path}` : file.path);
  const title = paint(screen, "bold", cutStart(name, screen.width() - Bun.stringWidth(facts) - 4));
  return spread(`${folded ? "▸" : "▾"} ${title} `, facts, screen.width(), paint(screen, "dim", "━"));
}

function drawListedFile(file: FileSection, screen: Screen, marks: Marks): string {
  const box = !isInPull(file) ? "   " : marks?.get(file.path) === "viewed" ? `[${paint(screen, "good", "✓")}]` : "[ ]";
  const facts = fileFacts(file, screen, marks);
  const width = Math.min(screen.width(), 120);
  return spread(`${box} ${cutStart(showInline(file.path), width - Bun.stringWidth(facts) - 5)}`, facts, width);
}

function drawStatus({ pr, ready, blockers, reviewers, checks, untrusted_authors }: Status, screen: Screen): string[] {
  const state = pr.draft ? "draft" : pr.state.toLowerCase();
  return drawBlocks(
    [
      line(toned("bold", pr.title)),
      line(toned("dim", `${pr.author} into ${pr.base} at ${shortSha(pr.head)} · ${state} · checks: ${checks.state}`)),
      ready && done("Ready."),
      ...blockers.map(({ message }) => line(toned("warn", "•"), message)),
      untrusted_authors && line(toned("warn", `Words by untrusted authors not shown: ${untrusted_authors.join(", ")}`)),
      reviewerTable(reviewers),
    ],
    screen,
  );
}

function drawInboxRow(row: InboxRow, screen: Screen): string[] {
  const reasons = row.reasons.map((reason) => reason.replaceAll("_", " ")).join(", ");
  return drawBlocks(
    [
      line(place(`${row.repository}#${row.number}`), toned("bold", row.title), row.draft && toned("dim", "(draft)")),
      nested(line(toned("warn", reasons), toned("dim", `· ${row.author} ·`), { time: row.updated_at })),
    ],
    screen,
  );
}
