import { loginKey } from "../../base/login";
import { isAcknowledgement } from "../../threads/remarks/acknowledgement";
import { isPleasantry } from "../../threads/remarks/pleasantry";
import { isReporter } from "../bots/reporters";
import type { PostText } from "../finding";
import type { Bot } from "./bot";
import { isBulletin } from "./bulletins";
import { isCommand } from "./commands";
import { isAllClear, isNotice, isReport, marksUnreportedFailure } from "./notices";
import { isCourtesyAbroad, isStatusNote, isTestReport } from "./reports";
import { DEMAND } from "./sentences";

/** Whether a person's text asks for nothing. */
export function isPersonNoise(text: string, { kind, own = false }: PostText): boolean {
  if (kind === "inline") return isPleasantry(text, true);
  if (isPleasantry(text) || isCourtesyAbroad(text) || isCommand(text) || isTestReport(text)) return true;
  return kind !== "reply" && isStatusNote(text, own);
}

/** The same for the cleaned text of a tool whose name is not known. */
export function isToolNoise(text: string): boolean {
  return !marksUnreportedFailure(text) && (isReport(text) || isNotice(text, false, ""));
}

/** Whether a bot's cleaned text is a notice, a report, or its acceptance of an answer. */
export function isBotNoise(text: string, post: PostText, bot: Bot | undefined): boolean {
  const { kind, author, body } = post;
  if (kind === "inline") return isPleasantry(text, true);
  if (isPleasantry(text) || isCommand(text) || (kind === "reply" && isAcknowledgement(text))) return true;
  if (kind === "comment" && fillsReportersTemplate(text, author)) return true;
  if (!bot && marksUnreportedFailure(text)) return false;
  if (kind === "comment" && isStatusNote(text, false)) return true;
  return (
    isStockNotice(text, bot?.notice, author) ||
    isNotice(text, bot?.signals?.some(([, pattern]) => pattern.test(body)) === true, author) ||
    isReport(text) ||
    isAllClear(text) ||
    (kind !== "reply" && isBulletin(text, author))
  );
}

/** It holds one of the bot's stock phrases, and nothing of note besides. */
function isStockNotice(text: string, phrases: RegExp | undefined, author: string): boolean {
  if (!phrases) return false;
  const plain = text.replace(/\]\([^()[\s]*\)|\[!\w+\]|[*`[\]]/g, "");
  const rest = plain.replace(phrases, " ");
  return rest !== plain && isNotice(rest, true, author);
}

/** Templates hold links, tables or commands. Plain prose from the same login is judged like anybody's. */
function fillsReportersTemplate(text: string, author: string): boolean {
  return isReporter(loginKey(author)) && /https?:|^[|#*]|@|#\d/m.test(text) && !DEMAND.test(text);
}
