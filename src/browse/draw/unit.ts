import { showInline } from "../../base/controls";
import { placeLabel, plural, shortSha } from "../../base/text";
import { diffRows, done, line, nested, place, prose, toned } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { drawSpans, wrap } from "../../output/terminal/spans";
import type { ViewedMark } from "../../pull/changes/viewed";
import type { InboxRow } from "../../status/inbox";
import type { Status } from "../../status/status";
import { logsView } from "../../views/logs";
import { reviewerTable } from "../../views/status";
import { linesEnding } from "../../views/threads";
import { countItems, titleOf } from "../data/cards";
import { type FileSection, isInPull, type Unit, type UnitOf } from "../state/units";
import { drawComment, drawUnsent, SEVERITY_TONES } from "./card";
import { drawGap, drawLine, drawUndone } from "./code";
import { cutEnd, cutStart, drawBlocks, inline, spread } from "./text";

const KEYS_WIDTH = 11;

export type Marks = ReadonlyMap<string, ViewedMark> | undefined;

/** A unit's lines, none wider than the screen. */
export function drawUnit(unit: Unit, screen: Screen, marks: Marks): string[] {
  switch (unit.kind) {
    case "line":
      return drawLine(unit, screen);
    case "comment":
      return drawComment(unit, screen);
    case "hunk":
      return [drawGap(unit, screen)];
    case "undone":
      return drawUndone(unit.text, screen);
    case "item":
      return drawItem(unit, screen);
    case "unsent":
      return drawUnsent(unit, screen);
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
      const lines = linesEnding(code_context, last && start_line ? last - start_line + 1 : 1);
      return [
        "",
        ...drawBlocks(
          [
            line(
              place(placeLabel(path, last, start_line)),
              unit.answers && toned("dim", `in reply to ${unit.answers}`),
            ),
            diffRows(code_context, { path }),
            nested(prose(body, { path, lines })),
          ],
          screen,
        ),
      ];
    }
  }
}

function drawItem({ card, gone }: UnitOf<"item">, screen: Screen): string[] {
  const { path, line: last, originalLine, startLine, comments, item, state } = card;
  const severity = item?.severity ?? card.severity;
  const copies = item?.duplicates.length ?? 0;
  const facts = drawSpans(
    [
      place(path ? placeLabel(path, last ?? originalLine, startLine) : "conversation"),
      toned("dim", comments[0]?.author ?? ""),
      copies > 0 && toned("dim", `(and ${plural(copies, "duplicate")})`),
      state === "answered" && toned("good", "answered"),
      item?.unsure && toned("dim", "may ask for nothing"),
      gone && toned("dim", "its code is gone"),
    ],
    screen,
  );
  const lead = paint(screen, severity && SEVERITY_TONES[severity], (severity ?? "").padEnd(9));
  return [lead + showInline(titleOf(card)), " ".repeat(9) + facts].map((text) => cutEnd(text, screen.width()));
}

function fileFacts(file: FileSection, screen: Screen, marks: Marks): string {
  const { diff, additions, deletions, cards, path } = file;
  const { open } = countItems(cards);
  const status = diff ? diff.status !== "modified" && diff.status : "not in this diff";
  return drawSpans(
    [
      open > 0 && toned("warn", `${open} open`),
      marks?.get(path) === "changed" && toned("warn", "changed since viewed"),
      diff?.generated && toned("dim", "generated"),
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
