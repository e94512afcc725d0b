import { inSlices, nextTurn } from "../../base/steps";
import { plural } from "../../base/text";
import { isRemoved } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import { fileContents } from "../../pull/versions/file-text";
import type { OpenPull } from "../state/open-pull";
import { fileKey } from "../state/pull-pages";
import type { Session } from "../state/session";
import type { FileSection } from "../state/units";

// How much of the code is shown, and how.

/** How many lines one Enter reveals. */
const STEP = 20;
/** A gap up to this long opens at once, since what would be left is not worth a second key. */
const SHORT_GAP = 30;
/** Below this, each half is too narrow for code. */
export const SIDE_BY_SIDE_COLUMNS = 100;

/** Goes on with the file's text at the head, which is read once. */
function withLines(
  session: Session,
  pull: OpenPull,
  { path }: FileSection,
  go: (lines: readonly string[]) => void,
): void {
  const known = pull.layout.linesOf(path);
  if (known) go(known);
  else
    session.hold(`Reading ${path}`, async () => {
      const content = (await fileContents(pull.pull, pull.target.git, pull.head, [path])).get(path);
      const { text } = content ?? {};
      if (text !== undefined) go(text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/));
      else if (!content) session.say("info", `${path} is not a file at this commit.`);
      else if (content.isBinary) session.say("info", `${path} is binary.`);
      else session.say("info", `${path} is too large for GitHub to give. A checkout that has the commit shows it.`);
    });
}

/** Reveals lines next to the code above and below. The cursor stays on what is left of the gap. */
export function openGap(session: Session, pull: OpenPull, file: FileSection, hidden: LineSpan): void {
  withLines(session, pull, file, (lines) => {
    const [first, last] = [hidden.startLine, Math.min(hidden.line, lines.length)];
    const [above, below] = sharesOf(first, last, lines.length);
    const spans = [
      { startLine: first, line: first + above - 1 },
      { startLine: last - below + 1, line: last },
    ].filter(({ startLine, line }) => startLine <= line);
    pull.layout.reveal(file.path, lines, spans);
    pull.rebuild();
    const list = pull.lists.diff;
    const rest = list.units.findIndex(
      (unit) => unit.kind === "hunk" && unit.file === file && unit.hunk.hidden?.startLine === first + above,
    );
    if (rest >= 0) list.select(rest, above);
    else list.select(list.indexOf(pull.unitAt(file, Math.min(first, last))?.key));
    if (last < first) session.say("info", "The file ends here.");
  });
}

/** How many lines to reveal at a gap's start, and at its end. */
function sharesOf(first: number, last: number, total: number): [number, number] {
  if (last - first < SHORT_GAP) return [last - first + 1, 0];
  if (last === total) return [STEP, 0];
  return first === 1 ? [0, STEP] : [STEP / 2, STEP / 2];
}

export function toggleWhole(session: Session, pull: OpenPull, file: FileSection): void {
  withLines(session, pull, file, (lines) => {
    const isWhole = !pull.layout.isWhole(file.path);
    pull.layout.showWhole(file.path, lines, isWhole);
    pull.rangeStart = undefined;
    pull.layOut();
    pull.fold(fileKey(file), false);
    session.say(
      "info",
      isWhole ? `The whole file, ${plural(lines.length, "line")}. z goes back.` : "Only the changes.",
    );
  });
}

function toggle(session: Session, pull: OpenPull, setting: "hidesSpace" | "sideBySide", on: string, off: string): void {
  pull.layout[setting] = !pull.layout[setting];
  const rest = pull.layOutAll();
  if (rest) session.follow(nextTurn().then(() => inSlices(rest)));
  session.say("info", pull.layout[setting] ? on : off);
}

export function toggleSpace(session: Session, pull: OpenPull): void {
  toggle(session, pull, "hidesSpace", "Changes to white space alone are hidden.", "All changes are shown.");
}

export function toggleSideBySide(session: Session, pull: OpenPull): void {
  toggle(session, pull, "sideBySide", "Side by side. ← and → choose the side to comment on.", "One column.");
}

/** A line of the new file, which is revealed if need be. A deleted file has only its old lines. */
export function goToLine(session: Session, pull: OpenPull, file: FileSection, line: number): void {
  const show = (wanted: number): boolean => {
    const unit = pull.unitAt(file, file.diff?.status === "removed" ? -wanted : wanted);
    if (unit?.kind !== "line") return false;
    pull.side = isRemoved(unit.row) ? "LEFT" : "RIGHT";
    pull.show("diff", unit);
    return true;
  };
  const tooFar = (count: number): void => session.say("info", `${file.path} has only ${plural(count, "line")}.`);
  if (show(line)) return;
  if (file.diff?.status === "removed") tooFar(file.deletions);
  else
    withLines(session, pull, file, (lines) => {
      const wanted = Math.min(line, lines.length);
      pull.layout.reveal(file.path, lines, [{ startLine: wanted - STEP / 2, line: wanted + STEP / 2 }]);
      pull.rebuild();
      show(wanted);
      if (wanted < line) tooFar(lines.length);
    });
}

export function askForLine(session: Session, pull: OpenPull, file: FileSection): void {
  session.ask(`Go to line of ${file.path.split("/").at(-1)} :`, (text) => {
    if (/^0*[1-9]\d*$/.test(text.trim())) goToLine(session, pull, file, Number(text));
    else if (text) session.say("info", `"${text}" is not a line number.`);
  });
}
