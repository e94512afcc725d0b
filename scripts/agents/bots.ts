import type { Unit } from "./project";

// Made-up posts, laid out as the bots lay out theirs.

export const RABBIT = "coderabbitai[bot]";
export const COPILOT = "copilot-pull-request-reviewer[bot]";
export const GEMINI = "gemini-code-assist[bot]";

export const GEMINI_REVIEW = "## Code Review\n\nThe earlier points have been dealt with. I have no further feedback.";

type Finding = Pick<Unit, "title" | "text" | "path">;

export const fenced = (language: string, code: string) => `\`\`\`${language}\n${code}\n\`\`\``;
export const folded = (summary: string, content: string) =>
  `<details>\n<summary>${summary}</summary>\n\n${content}\n\n</details>`;
export const nested = (summary: string, content: string) =>
  `<details>\n<summary>${summary}</summary><blockquote>\n\n${content}\n\n</blockquote></details>`;
export const paragraphs = (...parts: (string | undefined)[]) => parts.filter(Boolean).join("\n\n");

/** A comment in a thread. `fixed` is the line as it should be. */
export function inlineBody(author: string, { title, text, path }: Finding, line: number, fixed?: string) {
  const suggestion = fixed && fenced("suggestion", fixed);
  if (author === COPILOT) return paragraphs(`${title}. ${text}`, suggestion);
  if (author === GEMINI)
    return paragraphs(
      "![high](https://www.gstatic.com/codereviewagent/high-priority.svg)",
      `${title}. ${text}`,
      suggestion,
    );
  if (author !== RABBIT) return text;
  return paragraphs(
    "_⚠️ Potential issue_ | _🟠 Major_",
    `**${title}.**`,
    text,
    suggestion &&
      `<!-- suggestion_start -->\n\n${folded("📝 Committable suggestion", suggestion)}\n\n<!-- suggestion_end -->`,
    folded("🤖 Prompt for AI Agents", fenced("", `In ${path} around line ${line}: ${text}`)),
    "<!-- This is an auto-generated comment by CodeRabbit -->",
  );
}

export type Placed = Finding & { line: number };

export function rabbitReview(
  inline: number,
  files: string[],
  { outside, nitpick }: { outside?: Placed; nitpick?: Placed } = {},
) {
  const section = (name: string, { path, line, title, text }: Placed, label = "") =>
    nested(`${name} (1)`, nested(`${path} (1)`, `\`${line}-${line}\`: ${label}**${title}.**\n\n${text}`));
  const caution = (finding: Placed) =>
    `[!CAUTION]\nSome comments are outside the diff and can’t be posted inline due to platform limitations.\n\n${section("⚠️ Outside diff range comments", finding, "_⚠️ Potential issue_ | _🟠 Major_\n\n")}`;
  return paragraphs(
    `**Actionable comments posted: ${inline}**`,
    outside && caution(outside).replace(/^/gm, "> "),
    nitpick && section("🧹 Nitpick comments", nitpick),
    folded(
      "📜 Review details",
      paragraphs(
        "**Configuration used**: CodeRabbit UI\n\n**Review profile**: CHILL\n\n**Plan**: Pro",
        folded(
          `📒 Files selected for processing (${files.length})`,
          files.map((path) => `* \`${path}\` (1 hunks)`).join("\n"),
        ),
      ),
    ),
    "<!-- This is an auto-generated comment by CodeRabbit for review status -->",
  );
}

const RATE_LIMIT = `<!-- This is an auto-generated comment: rate limited by coderabbit.ai -->

> [!WARNING]
> ## Rate limit exceeded
>
> @author has exceeded the limit for the number of commits or files that can be reviewed per hour. Please wait **52 minutes and 10 seconds** before requesting another review.

<!-- end of auto-generated comment: rate limited by coderabbit.ai -->`;

export function rabbitSummary(title: string, files: string[], rateLimited = false) {
  const rows = files.map((path) => `| \`${path}\` | ${path.startsWith("test") ? "Adds tests." : "Adds functions."} |`);
  return paragraphs(
    "<!-- This is an auto-generated comment: summarize by coderabbit.ai -->",
    rateLimited ? RATE_LIMIT : undefined,
    `<!-- walkthrough_start -->\n\n## Walkthrough\n\n${title}.\n\n## Changes`,
    `| Cohort / File(s) | Summary |\n|---|---|\n${rows.join("\n")}`,
    "## Estimated code review effort\n\n🎯 2 (Simple) | ⏱️ ~10 minutes\n\n<!-- walkthrough_end -->",
  );
}

export function copilotReview(title: string, files: number, inline: number, suppressed?: Placed) {
  return paragraphs(
    `## Pull request overview\n\n${title}.\n\n### Reviewed changes`,
    `Copilot reviewed ${files} out of ${files} changed files in this pull request and generated ${inline || "no new"} comment${inline === 1 ? "" : "s"}.`,
    suppressed &&
      folded(
        "Comments suppressed due to low confidence (1)",
        `**${suppressed.path}:${suppressed.line}**\n* ${suppressed.title}. ${suppressed.text}`,
      ),
  );
}
