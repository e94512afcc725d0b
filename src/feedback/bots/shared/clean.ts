import type { CodeMask } from "../../../markdown/code-mask";
import { replaceDetails } from "../../../markdown/details";
import { dropComments, htmlToMarkdown, isUpload, replaceBetween, replaceImages, tidy } from "../../../markdown/html";
import { isSuggestion } from "../../../markdown/suggestion";
import type { Bot } from "./bot";
import { dropButtons, dropClosingLines, isFooter } from "./footers";

const PROMPT =
  /^\W*(?:(?:AI )?Agent Prompt|Prompt (?:for|to fix)\b.*\b(?:AI|agents?|LLMs?)|Fix all issues with AI|.*\bAI Prompt|Fix it for me|Prompt proposal)\b/i;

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
    prose: dropClosingLines(dropButtons(htmlToMarkdown(lines.join("\n"))).replace(/^&nbsp;$/gm, ""), mask),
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

/** Several suggestions are alternatives that the text around them explains, so they also stay where they are. */
export function liftSuggestion(prose: string, mask: CodeMask): { prose: string; suggestion?: string } {
  const [first, second] = mask.fences(prose).filter(isSuggestion);
  if (!first) return { prose };
  const rest = second ? prose : tidy(mask.replaceFences(prose, (fence) => (fence === first ? "" : undefined)));
  return { prose: rest, suggestion: first.lines.join("\n") };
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
