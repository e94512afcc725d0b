import type { CodeMask } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { dropComments, htmlToMarkdown, isUpload, replaceBetween, replaceImages, tidy } from "../../markdown/html";
import { isSuggestion } from "../../markdown/suggestion";
import type { Bot } from "./bot";

const PROMPT =
  /^\W*(?:(?:AI )?Agent Prompt|Prompt (?:for|to fix)\b.*\b(?:AI|agents?|LLMs?)|Fix all issues with AI|.*\bAI Prompt|Fix it for me|Prompt proposal)\b/i;
const FOOTER = new RegExp(
  [
    String.raw`^\W*(?:(?:Was this (?:\w+ )?|Is this )?(?:helpful|useful)\? (?:React|Reply|👍)|React with 👍|See Issue in \w+$|Suppress$)`,
    String.raw`^\W*(?:Fix|Open) (?:it |all |this )?(?:in|with) \w+\W*$`,
    // A request for reactions.
    String.raw`^(?=.{0,250}$)(?=.*(?:👍|:\+1:))(?=.*(?:👎|:-1:))(?=.*\b(?:react\w*|feedback|useful|helpful|right|rate)\b)`,
    String.raw`^\W*(?:Thanks? (?:you )?for using \w|Share on (?:X|Twitter)\b|(?:Reddit|LinkedIn|Mastodon)\W*$|This comment was generated (?:because|by)\b|How was this review\?)`,
  ].join("|"),
  "iu",
);
/** `🤖 Generated with Some Tool`, or `— some-model via Some Tool`. */
const SIGNATURE =
  /^[^\p{L}\p{N}]{0,9}(?:(?:[Rr]eview g|G)enerated|Reviewed|Powered|Analy[sz]ed|Posted) (?:automatically )?(?:with|by) \p{Lu}[\w.-]*(?: [\p{Lu}\d][\w.-]*){0,3}\]?(?: [·•|] .{0,100})?\W*$|^[—–] ?\S+(?: \S+){0,3} via \S+(?: \S+){0,3}$/u;
/** A link this long carries a prompt or a state for the bot's own site. */
const BUTTON = /\[([^[\]\n]{0,100})\]\(https?:[^()[\s]{400,}\)/g;
const LONGEST_FOOTER = 2000;

/** A bot's text as plain Markdown, without badges, footers, hidden state and logs, and the prompt that it held. */
export function cleanBotText(prose: string, mask: CodeMask, bot: Bot | undefined): { prose: string; prompt?: string } {
  const prompts: string[] = [];
  const unfolded = replaceDetails(dropComments(prose), ({ summary, content }) => {
    const name = summary.replace(/<[^<>]*>/g, "");
    if (PROMPT.test(name)) {
      prompts.push(promptIn(content, mask));
      return "";
    }
    return bot?.folded?.test(name) || isHelp(name, mask.show(content)) ? "" : undefined;
  });
  const bare = replaceImages(unfolded, (alt, source) => (isUpload(source) ? `![${alt}](${source})` : ""));
  const lines = replaceBetween(bare, "<sub>", "</sub>", (small) => (isFooter(small, bot) ? "" : small))
    .split("\n")
    .filter((line) => !isFooter(line, bot) && !/^\[(?:\/\/|vc)\]: #|^#+ *$/.test(line));
  return {
    prose: trimRules(dropButtons(htmlToMarkdown(lines.join("\n"))).replace(/^&nbsp;$/gm, "")),
    prompt: prompts.join("\n\n") || undefined,
  };
}

/** A folded block on how to work the bot. */
export function isHelp(summary: string, content: string): boolean {
  const isTitled = /^\W*(?:\w+ guide\W+)?(?:options|tips|help|about|usage|how to|(?:available )?commands)\b/i.test(
    summary,
  );
  return isTitled && /\bcomment\w*\b.{0,60}(?:\bcommands?\b|[`"][@/][a-z])/i.test(content);
}

/** A line that signs a post, or asks for reactions to it. */
export function isFooter(line: string, bot?: Bot): boolean {
  if (line.length > LONGEST_FOOTER) return false;
  const words = withoutMarkup(line);
  return FOOTER.test(words) || SIGNATURE.test(words) || bot?.footer?.test(words) === true;
}

/** A person's text without the line that their tool signed it with. */
export function dropSignature(prose: string): string {
  const start = prose.lastIndexOf("\n");
  const last = prose.slice(start + 1);
  const signed =
    start > 0 && last.length < LONGEST_FOOTER && /^[^\p{L}\p{N}]/u.test(last) && SIGNATURE.test(withoutMarkup(last));
  return signed ? trimRules(prose.slice(0, start)) : prose;
}

function withoutMarkup(line: string): string {
  return line.replace(/<[^<>]*>|\]\([^()[\s]*\)|[[*_]/g, "").trim();
}

/** A line of nothing but buttons goes. Within a sentence, the button's words stay. */
function dropButtons(prose: string): string {
  return prose.replace(/^.{400,}$/gm, (line) => {
    const rest = line.replace(BUTTON, "");
    return rest === line || /[\p{L}\p{N}\uE000\uE001]/u.test(rest) ? line.replace(BUTTON, "$1") : "";
  });
}

/** Several suggestions are alternatives that the text around them explains, so they also stay where they are. */
export function liftSuggestion(prose: string, mask: CodeMask): { prose: string; suggestion?: string } {
  const [first, second] = mask.fences(prose).filter(isSuggestion);
  if (!first) return { prose };
  const rest = second ? prose : tidy(mask.replaceFences(prose, (fence) => (fence === first ? "" : undefined)));
  return { prose: rest, suggestion: first.lines.join("\n") };
}

/** Drops the rules left at either end once what they set apart is gone. */
export function trimRules(prose: string): string {
  const lines = tidy(prose).split("\n");
  const hasWords = (line: string): boolean => !/^\s*(?:(?:-{3,}|\*{3,}|_{3,})\s*)?$/.test(line);
  return lines.slice(Math.max(0, lines.findIndex(hasWords)), lines.findLastIndex(hasWords) + 1).join("\n");
}

function promptIn(content: string, mask: CodeMask): string {
  const [fence, second] = mask.fences(content);
  // A prompt that quotes code in a fence as long as its own falls into pieces; those are kept whole.
  return (fence && !second ? fence.lines.join("\n") : mask.show(htmlToMarkdown(content))).trim();
}

/** Whether a folded block's summary announces instructions for coding agents. */
export function isPrompt(summary: string): boolean {
  return PROMPT.test(summary);
}
