import type { CodeMask } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { dropComments, htmlToMarkdown, isUpload, replaceBetween, replaceImages, tidy } from "../../markdown/html";
import { isSuggestion } from "../../markdown/suggestion";
import type { Bot } from "./bot";

const PROMPT =
  /^\W*(?:(?:AI )?Agent Prompt|Prompt (?:for|to fix)\b.*\b(?:AI|agents?|LLMs?)|Fix all issues with AI|.*\bAI Prompt|Fix it for me)\b/i;
const FOOTER =
  /^\W*(?:(?:Was this (?:\w+ )?|Is this )?(?:helpful|useful)\? (?:React|Reply|👍)|React with 👍|(?:Review g|G)enerated (?:with|by) .{0,30}Claude Code|See Issue in \w+$|Suppress$|Fix (?:it |all |this )?(?:in|with) \w+\W*$)/i;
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
    return bot?.folded?.test(name) ? "" : undefined;
  });
  const isFooter = (text: string): boolean => {
    if (text.length > LONGEST_FOOTER) return false;
    const words = text.replace(/<[^<>]*>|\]\([^()[\s]*\)|[[*_]/g, "").trim();
    return FOOTER.test(words) || bot?.footer?.test(words) === true;
  };
  const bare = replaceImages(unfolded, (alt, source) => (isUpload(source) ? `![${alt}](${source})` : ""));
  const lines = replaceBetween(bare, "<sub>", "</sub>", (small) => (isFooter(small) ? "" : small))
    .split("\n")
    .filter((line) => !isFooter(line) && !/^\[(?:\/\/|vc)\]: #|^#+ *$/.test(line));
  return {
    prose: trimRules(htmlToMarkdown(lines.join("\n")).replace(/^&nbsp;$/gm, "")),
    prompt: prompts.join("\n\n") || undefined,
  };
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
