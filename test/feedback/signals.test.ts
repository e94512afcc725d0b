import { expect, test } from "bun:test";
import { reactionSignal, reviewerSignal } from "../../src/feedback/signals";

const signal = (author, body, kind = "comment") =>
  reviewerSignal({ kind, author, bot: author !== "reviewer", body }, "2026-01-01T10:00:00Z");
const LIMITED = "> [!WARNING]\n> ## Review limit reached\n>";

test.each([
  ["coderabbitai", "> [!NOTE]\n> Currently processing new changes in this PR.\n\n## Walkthrough\nOld.", "working"],
  ["coderabbitai", "> [!IMPORTANT]\n> ## Review skipped\n>\n> Draft detected.", "skipped"],
  ["coderabbitai", "> [!CAUTION]\n> ## Review failed\n>\n> The head commit changed.", "failed"],
  ["coderabbitai", "## Walkthrough\nRate limit exceeded errors are retried.", undefined],
  ["Copilot", "Copilot encountered an error and was unable to review this pull request.", "failed"],
  ["Copilot", "Copilot wasn't able to review any files in this pull request.", "skipped"],
  [
    "Copilot",
    "Copilot was unable to review this pull request because the user has reached their quota limit.",
    "rate_limited",
  ],
  ["Copilot", "Copilot reviewed 2 out of 2 changed files in this pull request and generated no comments.", "clean"],
  ["Copilot", "Copilot reviewed 2 out of 2 changed files in this pull request and generated 3 comments.", undefined],
  ["chatgpt-codex-connector", "You have reached your Codex usage limits for code reviews.", "rate_limited"],
  ["cursor", "<h3>Bugbot couldn't run - usage limit reached</h3>\n\nAn admin can raise it.", "rate_limited"],
  ["cursor", "✅ Bugbot reviewed your changes and found no bugs!", "clean"],
  ["greptile-apps", "Too many files changed for review. (`101 files found`, `100 file limit`)", "skipped"],
  ["sourcery-ai", "Sorry @author, you have reached your weekly rate limit of 500000 diff characters.", "rate_limited"],
  ["claude", "Claude Code is working…\n\n- [x] Read the diff\n- [ ] Check for bugs", "working"],
  ["claude", "**Claude encountered an error** —— [View job](https://example.com)", "failed"],
  ["helper", "Helper AI is reviewing your PR.", "working"],
  ["helper", "## Review failed\n\nPlease try again.", "failed"],
  ["helper", "Review skipped: this PR is a draft.", "skipped"],
  ["helper", "No issues found. The key is in the logs.", undefined],
  ["helper", "Rate limit exceeded errors are swallowed in `get`.", undefined],
  ["reviewer", "No issues found.", undefined],
])("%s: %j is %p", (author, body, kind) => {
  expect(signal(author, body)?.kind).toBe(kind);
});

test.each([
  [
    "coderabbitai",
    `${LIMITED} Please wait **10 minutes and 21 seconds** before requesting another review.`,
    "2026-01-01T10:10:21Z",
  ],
  ["coderabbitai", `${LIMITED} **Next review available in:** **1 hour**`, "2026-01-01T11:00:00Z"],
  ["coderabbitai", `${LIMITED} 3 attempts over the past 7 days.`, undefined],
  [
    "gemini-code-assist",
    "> [!WARNING]\n> You have reached your daily quota limit. Please wait up to 24 hours and I will start processing your requests again!",
    "2026-01-02T10:00:00Z",
  ],
  ["helper", "## Monthly limit reached\n\nQuota resets on May 31, 2026", "2026-05-31T00:00:00Z"],
])("the limit of %s in %j lifts at %p", (author, body, until) => {
  expect(signal(author, body)).toEqual({ kind: "rate_limited", until });
});

test.each([
  [
    "chatgpt-codex-connector",
    "Codex Review: Didn't find any major issues. Nice one.\n\n**Reviewed commit:** `1a2b3c4`",
    "clean",
  ],
  [
    "chatgpt-codex-connector",
    "## Codex Review Summary\n\n| 📝 **Code Review** | 🔄 **Running** | `1a2b3c4` | Push |",
    "working",
  ],
  [
    "coderabbitai",
    "No actionable comments were generated.\n\nFiles that changed between 9f8e7d6 and 1a2b3c4.",
    "clean",
  ],
  ["helper", "No issues found in commit `1a2b3c4`.", "clean"],
])("%s names the commit in %j", (author, body, kind) => {
  expect(signal(author, body)).toEqual({ kind, commit: "1a2b3c4" });
});

test("a reply in a thread says nothing of the review", () => {
  expect(signal("helper", "No issues found.", "reply")).toBeUndefined();
});

test("eyes mean working, and a thumbs-up is an all-clear only where the bot means it so", () => {
  const meanings = (login) => ["EYES", "THUMBS_UP"].map((content) => reactionSignal(login, content));
  expect(meanings("chatgpt-codex-connector[bot]")).toEqual(["working", "clean"]);
  expect(meanings("helper[bot]")).toEqual(["working", undefined]);
});
