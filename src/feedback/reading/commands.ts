import { isPleasantry } from "../../threads/remarks/pleasantry";
import { mayAsk } from "../../threads/remarks/requests";
import { BOTS } from "../bots";

const NAMES = BOTS.flatMap(({ logins, command }) => [...logins.map((login) => `@${login}`), command ?? []].flat());
/** An agent may be told anything, so only stock orders to it count. */
const AGENT = new RegExp(String.raw`^(?:${NAMES.join("|")})(?:\[bot\])?,?(?= |$)`, "i");
/** Other bots take a word and its arguments. `/hold` stops the merge, so it is feedback. */
const TOOL =
  /^(?:@[\w-]*(?:bot|bors|mergify|ci)(?:io)?(?:\[bot\])?,?|bors|[/!](?!hold$|hold (?!cancel))[a-z][\w-]*)(?= |$)/i;
const ORDER_WORD =
  "please|full|review|re-review|run|rerun|again|summary|summarize|resolve|pause|resume|ignore|help|configuration|" +
  "generate|docstrings|unit|tests|autofix|fix|address|rebase|recreate|squash|and|merge|close|reopen|approve|dismiss|" +
  String.raw`guide|this|that|the|these|all|my|latest|pr|changes?|comments?|feedback|major|minor|version|dependency|cancel|@[\w/-]+`;
const ORDER = new RegExp(`^(?: (?:${ORDER_WORD}))*[.!]?$`, "i");
/** `/kind bug`, `/azp run all-tests`, `@bors r+ rollup` */
const ARGUMENTS = /^(?: (?!(?:is|are|has|was|the|an?)\b)[\w@/.=+:-]+){1,2}$/;
/** A call for a reviewer or for a build, or a line for a robot to record. */
const CALL =
  /^(?:(?:also )?(?:\/?cc|fyi|r\?|ptal):?(?:,? @[\w/-]+)+|(?:\w+,? )?(?:(?:re)?test this please|ok to test)|recheck|(?:Reviewed|Acked|Tested)-by: .*|I have read the CLA Document and I hereby sign the CLA)\.?$/i;

/** "@helper please review the updated PR", "Please take another look." It names nothing to look at but the change. */
const REVIEW_CALL =
  /^(?:@[\w-]+(?:\[bot\])?,? )?(?:(?:please|pls|(?:can|could) you(?: please)?) )?(?:(?:re-?)?review|ptal|take a(?:nother)? look(?: at)?)(?: (?:this|the|my|it)(?: \w+)??(?: (?:PR|pull request|commits?|changes))?(?<=this|it|PR|request|commits?|changes))?(?: again| please){0,2}[.!?]?$/i;

export function callsForReview(sentence: string): boolean {
  return REVIEW_CALL.test(sentence);
}

/** Each line is a command to a bot that says nothing of the code. */
export function isCommand(text: string): boolean {
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return lines.some(isOrder) && lines.every((line) => isOrder(line) || isPleasantry(line));
}

function isOrder(line: string): boolean {
  if (line.length >= 100) return false;
  if (line.startsWith("@") && callsForReview(line)) return true;
  const agent = AGENT.exec(line)?.[0];
  const addressee = agent ?? TOOL.exec(line)?.[0];
  if (addressee === undefined) return CALL.test(line);
  const rest = line.slice(addressee.length);
  if (ORDER.test(rest)) return true;
  return !agent && ARGUMENTS.test(rest) && (line.startsWith("/") || !mayAsk(rest.trim()));
}
