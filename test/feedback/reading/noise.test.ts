import { describe, expect, test } from "bun:test";
import { folded, inline, read } from "./posts";

const KINDS = ["review", "comment", "reply"] as const;

function kept(author: string, body: string, kinds: readonly (typeof KINDS)[number][] = KINDS): void {
  for (const kind of kinds) expect(read(author, kind, body)).toMatchObject({ findings: [{}], noise: [] });
}

function noise(author: string, body: string, kinds: readonly (typeof KINDS)[number][] = KINDS): void {
  for (const kind of kinds) expect(read(author, kind, body)).toMatchObject({ findings: [], noise: [{}] });
}

describe("a person", () => {
  test.each([
    "Verified this deadlocks under load",
    "I verified that this leaks the API key to the logs",
    "Tested with an empty cart → NullPointerException",
    "Pushed a test that reproduces the data loss",
    "Thanks for the PR — add a changelog entry",
    "Thanks for the fix (remember to bump the version)",
    "Better fix that",
    "Verified the injection works on the new commit too",
    "Thanks for the fix and update the docs",
    "Thanks, now fix the tests",
    "Good idea to test this",
    "Nice to fix this too",
    "Looks good, test it",
    "Is this ok",
    "You better review this again",
    "Fixed in abc1234, the other caller remains",
    "Done with half of it",
    "Rebased and the build is red",
    "Addressed nothing",
    "Tested on Windows: segfault",
    "LGTM ⚠️",
    "LGTM 🐛",
    "LGTM modulo the typo",
    "~~LGTM~~",
    "LGTM `rm -rf` though",
    "Thanks! 请添加测试",
    "> [!WARNING]\n> This drops the table.\n\nThanks!",
    "praise: tidy parser. Rename the flag",
    "@claude the token ends up in the logs",
    "/tmp is world writable",
    "/hold",
    "ok fix",
    "Correct docs",
    "praise: leaks the key",
    "ACK abc1234 pending the release note",
    "@author",
  ])("is heard in %j", (body) => kept("reviewer", body));

  test.each([
    "LGTM",
    "Thanks!",
    "Done",
    "Done ✅",
    "Fixed in abc1234",
    "Fixed in `abc1234`.",
    "Fixed in https://example.com/o/r/commit/abc1234def",
    "LGTM 🚀 Thanks for the quick turnaround!",
    "Concept ACK",
    "utACK abc1234",
    "Good catch, fixed.",
    "Thanks for cleaning this up!",
    "Thank you so much for the fix and the tests 🙏🏽",
    "The changes look good to me now, approving.",
    "Tested locally, works as expected.",
    "Addressed all the comments",
    "Rebased onto main and squashed",
    "No further comments from me.",
    "> Could this be shorter?\n\nDone",
    "+1",
    "@dependabot squash and merge",
    "@claude please review this PR",
    "/retest",
    "bugbot run",
  ])("asks nothing in %j", (body) => noise("reviewer", body));
});

describe("any bot", () => {
  test.each([
    "The happy path is working, but `pay.ts:12` charges the card twice on retry. This must be fixed before merge.",
    "The retry loop is running forever when the server returns 429. Add a cap.",
    "**Claude finished reviewing @author's PR**\n\n1. **Critical**: SQL injection in `find`.",
    "No bugs found, but the migration drops the `users` table and must be reverted.",
    "No issues found. The key is in the logs.",
    "## Coverage report\n\n| File | Lines |\n|---|---|\n| a.ts | 10% |\n\nYou must add tests for `a.ts`.",
    "## Coverage report\n\nNo tests cover `pay.ts`.",
    "No bugs found. Change the url in a.ts",
    "Review complete\n\n| Critical | a.ts:12 |",
    "The job is running for each commit.",
    "The deploy preview exposes the admin page.",
    "Rate limit exceeded errors are swallowed in `get`.",
    "Rate Limit Exceeded\nis never handled.",
    "Unable to review `big.ts`; split it up.",
    "Claude Code is working…\n\nSo far: the lock is never released.",
  ])("is heard in %j", (body) => {
    for (const author of ["claude[bot]", "helper[bot]"]) kept(author, body);
  });

  test.each([
    "Claude Code is working…\n\nI'll analyze this and get back to you.\n\n[View job run](https://example.com/1)",
    "**Claude finished @author's task in 2m 3s** —— [View job](https://example.com/1)",
    "Helper AI is reviewing your PR.",
    "## Code review\n\nNo issues found. Checked for bugs and CLAUDE.md compliance.",
    "No bugs found. Nice work!",
    "Rate limit exceeded. Please try again in 5 minutes.",
    "Your trial has expired. [Upgrade your plan](https://example.com) to continue.",
    "✅ Deploy Preview for *shop* ready!\n\n| Name | Link |\n|---|---|\n| Latest commit | abc1234 |",
    "## Coverage report\n\n| File | Lines | Branches |\n|---|---|---|\n| src/a.ts | 91.2% | 80% |\n| core | 99% | 98% |",
  ])("asks nothing in %j", (body) => noise("helper[bot]", body));
});

test.each([
  ["coderabbitai", "**Actionable comments posted: 0**"],
  ["cubic-dev-ai", "**No issues found** across 2 files"],
  ["cursor", "✅ Bugbot reviewed your changes and found no bugs!"],
  ["greptile-apps", "2 files reviewed, no comments"],
  ["devin-ai-integration", "**Devin Review** found 2 potential issues."],
  ["sourcery-ai", "Hey - I've reviewed your changes and they look great!"],
  ["chatgpt-codex-connector", "Codex Review: Didn't find any major issues. Keep it up!"],
  ["Copilot", "Copilot reviewed 2 out of 2 changed files in this pull request and generated no comments."],
  ["DrahtBot", "### Conflicts\nNo conflicts as of last run."],
  ["codecov[bot]", "Coverage is 80%."],
])("a notice of %s does not cover what follows it", (author, notice) => {
  noise(author, notice, ["comment"]);
  kept(author, `${notice}\n\nThe migration must be reverted.`, ["review", "comment"]);
});

describe("a bot's reply to an answer", () => {
  test.each([
    `\`@author\`, thanks for confirming!\n\n${folded("✏️ Learnings added", "The cache must not expire.")}`,
    "@author Understood. Keeping the old name makes sense for this release. I'll remember that.",
    "`@author`, thanks for the update! Closing in `finally` ensures that the handle is released.\n\n🐇",
    "@author, you're right. The caller checks it, but I read it otherwise, so this finding is withdrawn.",
  ])("accepts it in %j", (body) => noise("coderabbitai", body, ["reply"]));

  test.each([
    "@author, thanks for the update. The second caller passes null.",
    "@author, thanks! That addresses the read path, but the write path races.",
    "@author, understood. However, the lock is held across the call.",
    "@author, thanks for confirming. Shall I open an issue?",
    "@author, that makes sense; the key ends up in the logs.",
    "@author, thanks. The guard looks good, add a test.",
    "@author, you're right. `b.ts` still leaks, though this comment is withdrawn.",
  ])("pushes back in %j", (body) => kept("coderabbitai", body, ["reply"]));
});

test.each([
  ["nit: spacing\n\nMore importantly, this drops all rows when id is empty and must be fixed before merge.", undefined],
  ["nit: spacing. More importantly, it drops rows.", undefined],
  ["nit: spacing\n\nAn empty id drops every row.", undefined],
  ["One nit on spacing.\n\nAn empty id drops every row.", undefined],
  ["- nit: spacing\n- an empty id drops every row", undefined],
  ["nit: spacing\n\nThe leak is blocking.", "high"],
  ["nit: spacing\n\nnit: naming\n\nThanks!", "low"],
  ["nit: shorter as\n\n```\na\n```", "low"],
  ["nit: a longer name?\n\nIt would read better.", "low"],
  ["nit: spacing\n\nAlso, the lock is held too long.", undefined],
  ["**Minor**\n\nThe name is long.", "low"],
] as const)("the label of %j leaves it rated %p", (body, severity) => {
  expect(inline("reviewer", body)?.severity).toBe(severity);
});

describe("CodeRabbit's boilerplate", () => {
  test("a transcript behind a stray fence", () => {
    const chain = folded("🧩 Analysis chain", "**A stub.**", "```", "---", "🏁 Script executed:", "```shell\nls\n```");
    expect(inline("coderabbitai", chain, "**Finish it.**", "It throws.")?.body).toBe("It throws.\n\n**A stub.**");
  });

  test("the name of a category", () => {
    expect(inline("coderabbitai", "**Title.**", "Say so.\n[ suggest_nitpick_refactor ]")?.body).toBe("Say so.");
  });

  test("an alert that only wraps a section", () => {
    const alert = "> [!CAUTION]\n> Some comments are outside the diff and can’t be posted inline.";
    const section = folded("⚠️ Outside diff range comments (1)", "`1-2`: **Leak.**");
    expect(read("coderabbitai", "review", alert, section)).toMatchObject({ findings: [{ title: "Leak." }], noise: [] });
  });
});
