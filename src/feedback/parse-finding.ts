import type { CodeMask } from "../markdown/code-mask";
import { gist, plainLine } from "../markdown/gist";
import { dropComments, tidy, trimRules } from "../markdown/html";
import type { Bot, Passage } from "./bots/shared/bot";
import { cleanBotText, liftSuggestion } from "./bots/shared/clean";
import { isMarkedFixed } from "./bots/shared/fixed";
import { dropSignature } from "./bots/shared/footers";
import type { Finding, Severity } from "./finding";
import { saysMore } from "./structure/headings";
import { readBadge, readGravestLabel, readLabel } from "./structure/label";
import { preferLevel } from "./structure/level";
import { heedGraverWords, reconsider } from "./structure/reach";
import { levelOf, type Rating, rateByKeywords } from "./structure/severity";
import { tellingTitle } from "./structure/titles";

/** A heading, a bold line, or a bold sentence that the text follows on the same line. */
const TITLE =
  /^[^\p{L}\p{N}\n*#>\uE000-\uE002]{0,4}(?:#{1,6} +(.{1,400})(?:\n|$)|\*\*((?:[^*\n]|\*(?!\*)){1,400})\*\*(?: *(?:\n|$)|(?<=\S+ \S+ \S+ \S+[^:]\*\*) +(?![a-z:–—-])))/u;
const ADDRESSED_NOTE =
  /^✅ (?:(?:Addressed|Resolved|Fixed) in (?:commits? )?[\da-f]{7,40}(?: to [\da-f]{7,40})?|Confirmed as addressed by \S+)$/gm;

/** One finding, and its whole cleaned text: title, label and suggestion included. */
export interface Read {
  finding: Finding;
  whole: string;
}

export function readPerson(prose: string, mask: CodeMask): Read {
  const text = dropSignature(tidy(dropComments(prose)));
  const { prose: rest, suggestion } = liftSuggestion(text, mask);
  const rating = preferLevel(readGravestLabel(text), text, mask) ?? rateByKeywords(text);
  const { marker, severity } = reconsider(rating, text) ?? {};
  const whole = mask.show(text);
  const body = mask.show(rest) || undefined;
  return { finding: { severity, marker, ...tellingTitle(gist(whole), body), body, suggestion }, whole };
}

export function readBot(passage: Passage, mask: CodeMask, bot: Bot | undefined): Read {
  const { prose, implied, remark: _, ...known } = { ...passage, ...bot?.markers?.(passage.prose, mask) };
  const cleaned = cleanBotText(prose.replace(ADDRESSED_NOTE, ""), mask, bot);
  const { prose: text, suggestion } = liftSuggestion(cleaned.prose, mask);
  const badge = known.marker === undefined ? readBadge(dropComments(prose)) : undefined;
  const { title, rest, label } = splitHead(text, mask, known);
  const rated = ratingOf(known.severity ? known : (badge ?? preferLevel(label, text, mask)), implied, text);
  // A bot with a template posts one finding at a time, so its label covers all of the text.
  const rating = (bot && !bot.freeForm) || known.partOfBody ? rated : heedGraverWords(rated, text);
  const body = mask.show(trimRules(rest).replace(/^ (?! )/, ""));
  const whole = mask.show(cleaned.prose);
  const titles = tellingTitle(title || gist(body) || gist(whole) || gist(mask.show(passage.prose)), body);
  // A heading or a label that was taken off goes back if it has words of its own.
  const opening = [titles.rawTitle && title && saysMore(title) ? title : "", wordyLabel(label)].filter(
    (words) => !body.includes(words),
  );
  const finding: Finding = {
    ...known,
    severity: rating?.severity,
    marker: known.marker ?? rating?.marker,
    ...titles,
    body: [...opening, body].join("\n\n").trimEnd() || undefined,
    prompt: cleaned.prompt,
    suggestion,
    addressed: known.addressed || isMarkedFixed(prose, mask) || undefined,
  };
  return { finding, whole };
}

/** "Unrelated naming nit" says more than the severity that it stands for. */
function wordyLabel({ marker = "" }: Rating = {}): string {
  return /^\S+ [^\s(]+ \w/.test(marker) ? marker : "";
}

function ratingOf(stated: Rating | undefined, implied: Severity | undefined, text: string): Rating | undefined {
  if (stated?.severity) return stated;
  return implied ? { severity: implied } : (stated ?? rateByKeywords(text));
}

/** Takes the title and the label off the top of a text. The label may stand before, inside or under the title. */
function splitHead(
  text: string,
  mask: CodeMask,
  known: Partial<Finding>,
): { title?: string; rest: string; label?: Rating } {
  // Once a bot has rated a finding, a word such as "Critical:" is part of its title.
  const before = known.severity ? undefined : readLabel(text);
  const labelled = before?.severity ? before.rest.trimStart() : text;
  if (known.title) return { title: known.title, rest: labelled, label: before };
  // A label at the start of a heading takes the heading's mark with it.
  const source = before?.severity && /^#{1,6} .{0,40}[:\]].*\w/.test(text.slice(0, 100)) ? `# ${labelled}` : labelled;
  const heading = TITLE.exec(source);
  if (!heading) return { rest: labelled, label: before };
  const title = plainLine(mask.show(heading[1] ?? heading[2] ?? ""));
  const rest = source.slice(heading[0].length).trimStart();
  const under = known.severity ? undefined : readLabel(rest);
  return under && levelOf(under.marker ?? "")
    ? { title, rest: under.rest, label: under }
    : { title, rest, label: before };
}
