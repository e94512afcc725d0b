// What is certain to ask for nothing: courtesies, and the templates of known bots. Whatever is in doubt is listed.

import { CodeMask } from "../markdown/code-mask";
import { isAcknowledgement } from "../threads/remarks/acknowledgement";
import { isPleasantry } from "../threads/remarks/pleasantry";
import { namesFault, sentencesOf } from "../threads/remarks/requests";
import { BOTS } from "./bots";
import { quotesTicket } from "./bots/reporters";
import type { Bot } from "./bots/shared/bot";
import type { PostText } from "./finding";
import { topicOf } from "./structure/headings";
import { DEMAND } from "./structure/sentences";
import { describesChange } from "./structure/summaries";

const NAMES = BOTS.flatMap(({ logins, command }) => [...logins.map((login) => `@${login}`), command ?? []].flat());
/** An agent may be told anything, so only the call for its review counts. */
const CALLS_REVIEWER = new RegExp(
  String.raw`^(?:${NAMES.join("|")})(?:\[bot\])?,? (?:please )?(?:(?:full |re-)?review(?: this(?: PR)?)?|run|summary|pause|resume)[.!]?$`,
  "i",
);
const APPROVES = /^\/(?:lgtm|approve)$/;

/** Markup, and a link with a line to itself, such as "View job". */
const DRESSING = /^\W{0,9}\[[\w ]{1,20}\]\(\S+\)$|\]\([^()[\s]*\)|\[!\w+\]|[*`[\]]/gm;
const LONGEST_NOTICE = 6000;

/** Beside a count of none, the mark is only a column's heading. */
const FAILURE_MARK = /(?<!\b0 )(?:❌|✗|✘|🚫|⛔|⚠|:x:|:warning:|:no_entry\w*:)(?!\uFE0F? 0\b)/u;
const OBJECTS = /^\W*(?:however|but)\b|\b(?:should|consider)\b|^\W*please\b/i;

/** Whether a cleaned text is a courtesy or one of its bot's stock notices, with not a word besides. */
export function asksNothing(text: string, post: PostText, bot: Bot | undefined): boolean {
  if (post.kind === "inline") return isPleasantry(text, true);
  if (isCourtesy(text) || quotesTicket(post)) return true;
  return (post.bot && post.kind === "reply" && isAcknowledgement(text)) || isStockNotice(text, bot?.notice);
}

function isCourtesy(text: string): boolean {
  if (isPleasantry(text)) return true;
  const lines = text.length > 500 ? [] : text.split("\n").flatMap((line) => line.trim() || []);
  return (
    lines.length > 0 && lines.every((line) => CALLS_REVIEWER.test(line) || APPROVES.test(line) || isPleasantry(line))
  );
}

function isStockNotice(text: string, phrases: RegExp | undefined): boolean {
  if (!phrases || text.length > LONGEST_NOTICE) return false;
  const plain = text.replace(DRESSING, "");
  const rest = plain.replace(phrases, "\n");
  return rest !== plain && sentencesOf(rest.replace(/^[> ]+|:[a-z_]{1,20}:/gm, "")).every((each) => isPleasantry(each));
}

/**
 * A template that is filled in with free prose may hold more: a failed check, a demand or a concern. This gives the
 * first sign of one.
 */
export function concernIn(template: string, bot: Bot | undefined): string | undefined {
  const mask = new CodeMask();
  const prose = mask.replaceFences(mask.hide(template), () => "").replace(/\]\([^()[\s]*\)|https?:\S+|\[/g, "");
  const plain = prose.replace(/^\*\*([^*\n]+)\*\*:?$/gm, "# $1").replaceAll("**", "");
  const lines = (bot?.notice ? plain.replace(bot.notice, "") : plain).split("\n");
  const failed = lines.filter((line) => FAILURE_MARK.test(line));
  const concern =
    failed.find((line) => line.startsWith("|")) ?? failed[0] ?? lines.values().map(concernInLine).find(Boolean);
  return concern && mask.show(concern.replaceAll("|", " "));
}

/** Tables and lists describe the change, and so name the faults that it mends. */
function concernInLine(line: string): string | undefined {
  if (line.startsWith("|")) return undefined;
  if (line.startsWith("#") && topicOf(line) === "findings") return line;
  const describes = (sentence: string): boolean => /^\s*(?:[-*+•]|\d+\.) /.test(line) || describesChange(sentence);
  return sentencesOf(line.replace(/^[> ]+/, "")).find(
    (sentence) => DEMAND.test(sentence) || OBJECTS.test(sentence) || (namesFault(sentence) && !describes(sentence)),
  );
}
