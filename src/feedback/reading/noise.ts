import { loginKey } from "../../base/login";
import { isAcknowledgement } from "../../review/remarks/acknowledgement";
import { isPleasantry } from "../../review/remarks/pleasantry";
import { makesRequest, namesFault, sentencesOf } from "../../review/remarks/requests";
import { isReporter } from "../bots/reporters";
import type { Post } from "../finding";
import type { Bot } from "./bot";
import { isAllClear, isNotice, isReport, makesDemand } from "./notices";
import { isCommand, isStatusNote, isTestReport } from "./reports";

/** Whether a person's text asks for nothing. */
export function isPersonNoise(text: string, { kind, own = false }: Post): boolean {
  if (kind === "inline") return isPleasantry(text, true);
  if (isPleasantry(text) || isCommand(text) || isTestReport(text)) return true;
  // A tool that runs under the viewer's login posts its reports there too.
  return kind !== "reply" && (isStatusNote(text, own) || (own && text.startsWith("#") && isReport(text)));
}

/** Whether a bot's cleaned text is a notice, a report, or its acceptance of an answer. */
export function isBotNoise(text: string, post: Post, bot: Bot | undefined): boolean {
  const { kind, author, body } = post;
  if (kind === "inline") return isPleasantry(text, true);
  if (isPleasantry(text) || isCommand(text) || (kind === "reply" && isAcknowledgement(text))) return true;
  if (kind === "comment" && isStatusNote(text, false)) return true;
  if (kind === "comment" && isReporter(loginKey(author)) && !makesDemand(text)) return true;
  const plain = bot?.notice && text.replace(/\]\([^()[\s]*\)|\[!\w+\]|[*`[\]]/g, "");
  const rest = plain && bot?.notice ? plain.replace(bot.notice, " ") : plain;
  if (rest !== undefined && rest !== plain && isNotice(rest, true)) return true;
  return (
    isNotice(text, bot?.signals?.some(([, pattern]) => pattern.test(body)) === true) ||
    isReport(text) ||
    isAllClear(text)
  );
}

/** The identifiers in those sentences of a verdict that name a fault. Undefined if no sentence does. */
export function faultNamesIn(verdict: string): string[] | undefined {
  // "This pull request fixes a leak" describes the change.
  const isDescription = (sentence: string): boolean =>
    /^\W*(?:This|The) (?:pull request|PR)\b/.test(sentence) &&
    !/\b(?:but|however|although|contains|has)\b/i.test(sentence);
  const faults = sentencesOf(verdict).filter(
    (sentence) => !isDescription(sentence) && (namesFault(sentence) || makesRequest(sentence)),
  );
  const names = faults.join(" ").match(/(?<=`)[\w./-]{3,80}(?=[`(])|\b[A-Za-z][a-z]+(?:[A-Z_][a-z\d]+)+\b/g) ?? [];
  return faults.length > 0 ? [...new Set(names)] : undefined;
}
