import { minBy } from "../../base/lists";
import { SPAN } from "../../markdown/code-mask";
import { replaceImages } from "../../markdown/html";
import { SEVERITIES } from "../finding";
import { levelOf, type Rating, rate } from "./severity";

export interface RatedText extends Rating {
  /** The text without its label. */
  rest: string;
}

/** Emoji, `:shortcodes:`, heading marks and white space. */
const ORNAMENT = String.raw`(?:[\s#\p{Extended_Pictographic}\uFE0F]|:[a-z_]{3,20}:){0,12}`;
const WORDS = String.raw`[A-Za-z][\w -]{1,28}?`;

/** Each has the groups `label`, perhaps `notes` (decorations), and `bold` when a bold title goes on after the label. */
const FORMS = [
  String.raw`\*{0,2}(?:Severity|Priority)\*{0,2}:\*{0,2} ${ORNAMENT}(?<label>\w+)\*{0,2}`,
  String.raw`(?:\*\*)?[[(](?<label>${WORDS})[\])]:?\*\*:?`,
  String.raw`(?<bold>\*\*)?[[(](?<label>${WORDS})[\])](?!\():?`,
  String.raw`[*_]{1,2}${ORNAMENT}(?<label>${WORDS}) ?(?:\((?<notes>[\w ,-]{1,40})\))?(?::[*_]{1,2}|[*_]{1,2}:)`,
  String.raw`(?<bold>\*\*)?${ORNAMENT}(?<label>${WORDS}) ?(?:\((?<notes>[\w ,-]{1,40})\))?(?:!?:(?!\w|:)| [-–—] )`,
  String.raw`\*{0,2}(?<label>${WORDS})\*{0,2}(?= *(?:\n|$)|(?<=\*) ${SPAN})`,
  String.raw`(?<label>P[0-3]|[Nn]it)\b[,.]?(?= )`,
].map((form) => new RegExp(`^${ORNAMENT}${form} *`, "u"));

/** The label that opens a text: `nit:`, `[P1]`, `**High Severity**`, `issue (blocking):` and the like. */
export function readLabel(prose: string): RatedText | undefined {
  for (const form of FORMS) {
    const match = form.exec(prose);
    const { label = "", notes, bold = "" } = match?.groups ?? {};
    const rating = match && rateLabel(label, notes);
    if (rating) return { ...rating, rest: bold + prose.slice(match[0].length) };
    // `CRITICAL RACE:` rates and describes at once, so it stays in the text.
    if (/^CRITICAL [A-Z ]+$/.test(label)) return { marker: "CRITICAL", severity: "critical", rest: prose };
  }
  return undefined;
}

/** The opening label of a person's own words, or a graver one further down: a list may only begin with a nit. */
export function readGravestLabel(prose: string): Rating | undefined {
  const [first, ...later] = prose
    .split("\n")
    .filter((line) => line.trim() !== "" && !line.startsWith(">"))
    .map((line) => readLabel(line.replace(/^ *(?:[-*+]|\d+\.) /, "")));
  const labels = first ? [first, ...later.filter((label) => label?.severity && label.rest !== "")] : [];
  return minBy(labels, (label) => SEVERITIES.indexOf(label?.severity ?? "medium"));
}

/** The level on a badge in the opening lines, named by its file or its alternative text. */
export function readBadge(prose: string): Rating | undefined {
  const labels: string[] = [];
  replaceImages(prose.trimStart().slice(0, 1200).split("\n\n", 1)[0] ?? "", (alt, source) => {
    const file = source.split("?", 1)[0]?.split("/").at(-1) ?? "";
    const stated = alt.replace(/ Badge$/, "");
    labels.push(...(/^P\d$|^\w+ (?:required|recommended)$/.test(stated) ? [stated] : [file, stated]));
    return "";
  });
  return rate(labels.filter(levelOf));
}

/** Conventional Comments: a decoration such as `(blocking)` or `(security)` outranks the label before it. */
function rateLabel(label: string, notes: string | undefined): Rating | undefined {
  const plain = rate([label]);
  if (!plain || notes === undefined) return plain;
  const decisive = notes.split(",").filter((note) => levelOf(note) || /^ ?(?:security|typo|optional|nit)$/i.test(note));
  const severity = (levelOf(label) ? plain : (rate(decisive) ?? plain)).severity;
  return { marker: `${label} (${notes})`, severity };
}
