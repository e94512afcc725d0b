import { COPILOT, fenced, folded, GEMINI, nested, paragraphs, RABBIT } from "./bots";

// Made-up posts of five bots, as long as the real ones, and with their markers, buttons and footers.

export const CODEX = "chatgpt-codex-connector[bot]";
export const BUGBOT = "cursor[bot]";

/** Something that a reviewer says about a function. */
export interface Finding {
  name: string;
  path: string;
  title: string;
  text: string;
  topic: RegExp;
  /** The change that it proposes. */
  fix?: [wrong: string, right: string];
  /** The code that it is about, if it proposes none. */
  at?: string;
  minor?: boolean;
}

/** A finding on a commit. */
export interface Found extends Finding {
  commit: string;
  line: number;
  source: string;
  /** The line as it should be. */
  fixed?: string;
}

/** What a review covers. */
export interface Scope {
  title: string;
  base: string;
  commit: string;
  paths: string[];
}

/** What a review has in its body alone. */
export interface Buried<T> {
  outside?: T[];
  nitpicks?: T[];
}

const hash = (text: string) => Bun.CryptoHasher.hash("sha256", text, "hex");
const uuid = (text: string) => hash(text).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const suggestion = ({ fixed }: Found) => fixed && fenced("suggestion", fixed);
const changeIn = (path: string) =>
  `${path.startsWith("test") ? "Covers the new behaviour of" : "Extends"} the ${path.replace(/^.*\/|\..*$/g, "")} module for this feature, keeping to the conventions of the package.`;

const rabbitLabels = ({ minor }: Found) =>
  minor
    ? "_📐 Maintainability & Code Quality_ | _🔵 Trivial_"
    : "_🎯 Functional Correctness_ | _🟠 Major_ | _⚡ Quick win_";
const rabbitDiff = ({ source, fixed }: Found) =>
  fixed && folded("🐛 Proposed fix", fenced("diff", `-${source}\n+${fixed}`));
const rabbitTask = ({ path, line, name, text }: Found) =>
  `In \`@${path}\` at line ${line}, in ${name}: ${text.replaceAll("`", "")}`
    .replace(/(.{1,80})(?: |$)/g, "$1\n")
    .trim();
const rabbitPrompt = (title: string, found: Found[]) =>
  folded(
    title,
    fenced(
      "",
      paragraphs(
        "Check each finding against the code as it is now. Change only what is still\nwrong, say briefly why you skip the rest, and run the tests.",
        ...found.map(rabbitTask),
      ),
    ),
  );

const COMMIT_WARNING = `> ‼️ **IMPORTANT**
> Read this before you commit it. Make sure that it replaces exactly the highlighted lines, leaves none out and is indented correctly, and test that the result does what you need.`;

function cursorButton(label: string, seed: string, length: number) {
  const data = Array.from({ length: length / 64 }, (_, index) => hash(seed + label + index)).join("");
  const image = `https://cursor.com/assets/images/${label.toLowerCase().replaceAll(" ", "-")}`;
  const sources = ["dark", "light"].map(
    (scheme) => `<source media="(prefers-color-scheme: ${scheme})" srcset="${image}-${scheme}.png">`,
  );
  return `<a href="https://cursor.com/open?data=${data}" target="_blank" rel="noopener noreferrer"><picture>${sources.join("")}<img alt="${label}" width="115" height="28" src="${image}-dark.png"></picture></a>`;
}

const bugbotFooter = (commit: string) =>
  `<sup>Reviewed by [Cursor Bugbot](https://cursor.com/bugbot) for commit ${commit}. Configure [here](https://www.cursor.com/dashboard/bugbot).</sup>`;

function codexFinding({ minor, title, text }: Found) {
  const [level, colour] = minor ? ["P2", "yellow"] : ["P1", "orange"];
  return `**<sub><sub>![${level} Badge](https://img.shields.io/badge/${level}-${colour}?style=flat)</sub></sub>  ${title}**\n\n${text}`;
}

const INLINE: Record<string, (found: Found) => string> = {
  [RABBIT]: (found) =>
    paragraphs(
      rabbitLabels(found),
      `**${found.title}.**`,
      found.text,
      rabbitDiff(found),
      found.fixed &&
        `<!-- suggestion_start -->\n\n${folded("📝 Committable suggestion", paragraphs(COMMIT_WARNING, suggestion(found)))}\n\n<!-- suggestion_end -->`,
      rabbitPrompt("🤖 Prompt for AI Agents", [found]),
      `<!-- cr-comment:v1:${hash(found.title + found.name).slice(0, 24)} -->`,
      "<!-- This is an auto-generated comment by CodeRabbit -->",
    ),
  [COPILOT]: (found) => paragraphs(found.text, suggestion(found)),
  [GEMINI](found) {
    const level = found.minor ? "medium" : "high";
    const badge = `![${level}](https://www.gstatic.com/codereviewagent/${level}-priority.svg)`;
    return paragraphs(badge, `${found.title}. ${found.text}`, suggestion(found));
  },
  [CODEX]: (found) => paragraphs(codexFinding(found), "Useful? React with 👍 / 👎."),
  [BUGBOT]: ({ title, text, minor, name, path, line, commit }) =>
    paragraphs(
      `### ${title}`,
      `**${minor ? "Low" : "High"} Severity**`,
      `<!-- DESCRIPTION START -->\n${text}\n<!-- DESCRIPTION END -->`,
      `<!-- BUGBOT_BUG_ID: ${uuid(name + title)} -->`,
      `<!-- LOCATIONS START\n${path}#L${line}-L${line}\nLOCATIONS END -->\n${cursorButton("Fix in Cursor", name + title, 704)}&nbsp;${cursorButton("Fix in Web", name + title, 896)}`,
      bugbotFooter(commit),
    ),
};

/** A person writes the text alone. */
export const threadBody = (author: string, found: Found) => INLINE[author]?.(found) ?? found.text;

function rabbitSection(name: string, found: Found[]) {
  const entry = (each: Found) =>
    paragraphs(
      `\`${each.line}-${each.line}\`: ${rabbitLabels(each)}`,
      `**${each.title}.**`,
      each.text,
      rabbitDiff(each),
    );
  const files = [...Map.groupBy(found, ({ path }) => path)].map(([path, inFile]) =>
    nested(`${path} (${inFile.length})`, inFile.map(entry).join("\n\n---\n\n")),
  );
  return found.length > 0 ? nested(`${name} (${found.length})`, files.join("\n")) : undefined;
}

function rabbitReview({ base, commit, paths }: Scope, inline: Found[], { outside = [], nitpicks = [] }: Buried<Found>) {
  const all = [...inline, ...outside, ...nitpicks];
  const beyond = rabbitSection("⚠️ Outside diff range comments", outside);
  const caution =
    "[!CAUTION]\nSome comments are outside the diff and can’t be posted inline due to platform limitations.";
  const quiet = paths.filter((path) => !all.some((each) => each.path === path)).slice(0, 4);
  const praise = quiet.map((path) => nested(`${path} (1)`, `\`1-8\`: **LGTM!**\n\n${changeIn(path)}`));
  return paragraphs(
    `**Actionable comments posted: ${inline.length}**`,
    beyond && paragraphs(caution, beyond).replace(/^/gm, "> "),
    rabbitSection("🧹 Nitpick comments", nitpicks),
    all.length > 0 ? rabbitPrompt("🤖 Prompt for all review comments with AI agents", all) : undefined,
    folded(
      "📜 Review details",
      paragraphs(
        "**Configuration used**: Organization UI\n\n**Review profile**: CHILL\n\n**Plan**: Pro",
        folded("📥 Commits", `Reviewing files that changed from the base of the PR and between ${base} and ${commit}.`),
        folded(`📒 Files selected for processing (${paths.length})`, paths.map((path) => `* \`${path}\``).join("\n")),
        praise.length > 0 ? nested(`🔇 Additional comments (${praise.length})`, praise.join("\n")) : undefined,
      ),
    ),
    "<!-- This is an auto-generated comment by CodeRabbit for review status -->",
  );
}

const ABOUT_CODEX = `<details> <summary>ℹ️ About Codex in GitHub</summary>
<br/>

[Your team has set up Codex to review pull requests in this repo](http://chatgpt.com/codex/settings/general). Reviews are triggered when you
- Open a pull request for review
- Mark a draft as ready
- Comment "@codex review".

If Codex has suggestions, it will comment; otherwise it will react with 👍.

</details>`;

const reviewedByCodex = (commit: string) => `**Reviewed commit:** \`${commit.slice(0, 10)}\``;
const fileRows = (paths: string[]) => paths.map((path) => `| \`${path}\` | ${changeIn(path)} |`).join("\n");

const REVIEWS: Record<string, (scope: Scope, inline: Found[], buried: Buried<Found>) => string> = {
  [RABBIT]: rabbitReview,
  [COPILOT]: ({ title, paths }, inline, { nitpicks = [] }) =>
    paragraphs(
      `## Pull request overview\n\n${title}, with the rules and tests that go with them.\n\n### Reviewed changes`,
      `Copilot reviewed ${paths.length} out of ${paths.length} changed files in this pull request and generated ${plural(inline.length, "comment")}.`,
      folded("Show a summary per file", `| File | Description |\n| ---- | ----------- |\n${fileRows(paths)}`),
      nitpicks.length > 0
        ? folded(
            `Comments suppressed due to low confidence (${nitpicks.length})`,
            paragraphs(
              ...nitpicks.map((each) => `**${each.path}:${each.line}**\n* ${each.text}\n${fenced("", each.source)}`),
            ),
          )
        : undefined,
      '---\n\n💡 <a href="/acme/shop/new/main/.github/instructions" class="Link--inTextBlock">Add Copilot custom instructions</a> for smarter, more guided reviews.',
    ),
  [GEMINI]: (_, inline) =>
    `## Code Review\n\nThis pull request is a substantial addition, and it is well organised: the new modules are small, and follow the conventions of the existing ones. I have left ${plural(inline.length, "comment")} inline, on ${[...new Set(inline.map(({ name }) => `\`${name}\``))].join(", ")}.`,
  [CODEX]: ({ commit }, inline, { outside = [] }) =>
    paragraphs(
      "\n### 💡 Codex Review",
      ...outside.map(
        (each) => `http://github.localhost/acme/shop/blob/${commit}/${each.path}#L${each.line}\n${codexFinding(each)}`,
      ),
      inline.length > 0 ? "Here are some automated review suggestions for this pull request." : undefined,
      reviewedByCodex(commit),
      ABOUT_CODEX,
    ),
  [BUGBOT]: ({ commit }, { length }) =>
    paragraphs(
      length > 0
        ? `<!-- BUGBOT_REVIEW -->\nCursor Bugbot has reviewed your changes and found ${plural(length, "potential issue")}.\n\n<!-- BUGBOT_FIX_ALL -->\n${cursorButton("Fix All in Cursor", commit, 320)}\n<!-- /BUGBOT_FIX_ALL -->`
        : "<!-- BUGBOT_REVIEW -->\n✅ Bugbot reviewed your changes and found no new issues!\n\n_Comment `@cursor review` or `bugbot run` to trigger another review on this PR_",
      bugbotFooter(commit),
    ),
};

export const reviewBody = (author: string, scope: Scope, inline: Found[], buried: Buried<Found>) =>
  REVIEWS[author]?.(scope, inline, buried) ?? "";

export const codexAllClear = (commit: string) =>
  paragraphs("Codex Review: Didn't find any major issues. Nice work!", reviewedByCodex(commit), ABOUT_CODEX);

export const BUGBOT_LIMIT = `<h3>Bugbot couldn't run - usage limit reached</h3>

Bugbot counts towards this team's Cursor usage, and this run met its spend limit. An admin can raise the limit in the [Cursor dashboard](https://www.cursor.com/dashboard/spending).`;

export const CODEX_LIMIT =
  "You have reached your Codex usage limits for code reviews. You can see your limits in the [Codex usage dashboard](https://chatgpt.com/codex/settings/usage).";

export const RABBIT_THANKS = `\`@author\`, thank you for the reply. That settles this one for me. 🐇

<!-- This is an auto-generated reply by CodeRabbit -->`;

export function rabbitWalkthrough({ title, paths, commit }: Scope) {
  const state = Array.from({ length: 60 }, (_, index) => Bun.CryptoHasher.hash("sha384", commit + index, "base64"));
  const checks = ["Title check", "Description check", "Docstring Coverage"].map(
    (name) => `| ${name} | ✅ Passed | Nothing in the pull request falls short of this check. |`,
  );
  return paragraphs(
    "<!-- This is an auto-generated comment: summarize by coderabbit.ai -->\n<!-- walkthrough_start -->",
    `## Walkthrough\n\n${title}. New modules hold the added logic, existing ones are adapted to use it, and the entry point exports the result.`,
    `## Changes\n\n| Cohort / File(s) | Summary |\n|---|---|\n${fileRows(paths)}`,
    "## Estimated code review effort\n\n🎯 4 (Complex) | ⏱️ ~50 minutes",
    "## Poem\n\n> I hopped through the diff from the top to the end,\n> with a carrot for every new line that you send. 🥕",
    "<!-- walkthrough_end -->\n\n<!-- pre_merge_checks_walkthrough_start -->\n\n## Pre-merge checks and finishing touches",
    folded("✅ Passed checks (3 passed)", `| Check name | Status | Explanation |\n|:-:|:--|:--|\n${checks.join("\n")}`),
    "<!-- pre_merge_checks_walkthrough_end -->\n\n<!-- finishing_touch_checkbox_start -->",
    folded("✨ Finishing touches", `- [ ] <!-- {"checkboxId": "${uuid(title)}"} --> 📝 Generate docstrings`),
    "<!-- finishing_touch_checkbox_end -->\n\n<!-- tips_start -->\n\n---",
    "<sub>Comment `@coderabbitai help` to get the list of available commands and usage tips.</sub>\n\n<!-- tips_end -->",
    `<!-- internal state start -->\n\n<!-- ${state.join("")} -->\n\n<!-- internal state end -->`,
  );
}

export function geminiSummary({ title, paths }: Scope) {
  const commands = [
    "Code Review | `/gemini review` | Reviews the pull request as it is now.",
    "Pull Request Summary | `/gemini summary` | Summarises the pull request as it is now.",
    "Comment | @gemini-code-assist | Answers when it is named in a comment.",
    "Help | `/gemini help` | Lists the commands.",
  ];
  return paragraphs(
    "## Summary of Changes",
    "Hello @author, I'm Gemini Code Assist[^1]! My review of this pull request will follow shortly. Until then, here is a summary for you and the other reviewers.",
    `### Highlights\n\n* **Purpose**: ${title}.\n* **Tests**: The new functions come with unit tests.`,
    folded("<b>Changelog</b>", paths.map((path) => `* **${path}**\n    * ${changeIn(path)}`).join("\n")),
    folded(
      "<b>Using Gemini Code Assist</b>",
      `Feature | Command | Description\n--- | --- | ---\n${commands.join("\n")}`,
    ),
    "[^1]: Gemini can make mistakes, so check what it says and use its code with care.",
  );
}
