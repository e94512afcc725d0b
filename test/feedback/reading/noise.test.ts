import { describe, expect, test } from "bun:test";
import { readPost } from "../../../src/feedback/read-post";
import { folded, inline, read, sortOf } from "./posts";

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
    "/lgtm cancel",
    "/approve cancel",
    "@claude fix this",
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
    "/lgtm\n/approve",
    "レビューありがとうございます。修正しました。",
    "확인했습니다. 감사합니다!",
    "@claude please review this PR",
    "bugbot run",
  ])("asks nothing in %j", (body) => noise("reviewer", body));
});

describe("a post that nothing sets apart", () => {
  test.each([
    ["reviewer", "LGTM. I ran the migration and all orders were gone."],
    ["reviewer", "/lgtm cancel"],
    ["reviewer", "LG, cheers!"],
    ["reviewer", "Ping"],
    ["reviewer", "ACK 1a2b3c4. Tested on arm64, where it prints garbage."],
    ["reviewer", "Left some nits on the parser, which drops the last row."],
    ["reviewer", "Please add a test."],
    ["helper[bot]", "Helper is reviewing your PR."],
    ["helper[bot]", "## Coverage report\n\n| File | Lines |\n|---|---|\n| a.ts | 91% |\n| b.ts | 99% |"],
    ["claude[bot]", "Claude Code is working…\n\nSo far the key is in the logs."],
  ])("is unsure: %s, %j", (author, body) => {
    for (const kind of ["review", "comment"] as const) expect(sortOf(author, body, kind)).toBe("unsure");
  });

  test("is feedback in a thread, or when it requests changes", () => {
    expect(sortOf("reviewer", "Ping", "inline")).toBe("feedback");
    const body = "It is close.\n\n### Issues\n- It leaks.\n- It hangs.";
    const { findings } = readPost({ kind: "review", author: "a", bot: false, body, reviewState: "CHANGES_REQUESTED" });
    expect(findings.map(({ unsure }) => unsure)).toEqual([undefined, undefined, undefined]);
  });
});

test.each(["nit: a long name", "**[P1]** The key is logged", "Try:\n```suggestion\na\n```", "### Issues\n- It leaks."])(
  "a marker or a heading makes feedback of %j",
  (body) => {
    for (const author of ["reviewer", "helper[bot]"]) expect(sortOf(author, body)).toBe("feedback");
  },
);

describe("a template", () => {
  const CHECKS = "| Check name | Status |\n|---|---|\n| Title | ✅ Passed |";
  const TEMPLATES = [
    ["coderabbitai", `## Walkthrough\n\nAdds a cache, and fixes a leak.\n\n${CHECKS}`],
    ["gemini-code-assist", "## Summary of Changes\n\nThis pull request mends a crash.\n\n* **Fix**: A missing lock."],
    ["Copilot", "## Pull request overview\n\nThis PR adds a cache."],
    ["greptile-apps", "<h3>Greptile Summary</h3>\n\nAdds a cache.\n\n<h3>Confidence Score: 5/5</h3>\n\nSafe to merge."],
    ["sourcery-ai", "## Reviewer's Guide\n\nAdds a cache."],
    ["vercel[bot]", "The latest updates on your projects.\n\n| Project | Deployment |\n|---|---|\n| shop | Ready |"],
    ["codecov[bot]", "## Codecov Report\n:white_check_mark: All modified lines are covered by tests."],
    ["CLAassistant", "All committers have signed the CLA."],
  ];

  test.each(TEMPLATES)("of %s is noise, unless it holds more", (author, template) => {
    expect(sortOf(author, template)).toBe("noise");
    for (const [more, title] of [
      [`${CHECKS}\n| Docstrings | ⚠️ Warning |`, "Docstrings"],
      [":x: Patch coverage is 12%", "Patch coverage"],
      ["The migration must run first.", "migration"],
      ["However, the last page is skipped.", "last page"],
      ["The handle leaks when parsing throws.", "handle leaks"],
      ["Consider a lock around the cache.", "lock"],
    ]) {
      const { findings } = read(author, "comment", template, more);
      expect(findings).toMatchObject([{ unsure: true, title: expect.stringContaining(title) }]);
    }
  });

  test.each([
    ["CLAassistant", "Thank you for your submission! We ask that you [sign our agreement](https://example.com)."],
    ["vercel[bot]", "The latest updates on your projects.\n\n| Project | Deployment |\n|---|---|\n| shop | Error |"],
    ["sonarqubecloud[bot]", "## Quality Gate failed\n[4 New issues](https://example.com)"],
    ["changeset-bot[bot]", "### No Changeset found"],
    ["dependabot[bot]", "This branch has a [conflict](https://example.com)."],
    ["gemini-code-assist", "## Code Review\n\nThis pull request adds paging. The last page is skipped."],
  ])("of %s with other news is unsure", (author, body) => {
    expect(sortOf(author, body)).toBe("unsure");
  });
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
  ["claude", "**Claude finished @author's task in 2m 3s** —— [View job](https://example.com/1)"],
  [
    "claude",
    "Claude Code is working…\n\nI'll analyze this and get back to you.\n\n[View job run](https://example.com/1)",
  ],
  ["claude", "## Code review\n\nNo issues found. Checked for bugs and CLAUDE.md compliance."],
])("a notice of %s does not cover what follows it", (author, notice) => {
  noise(author, notice, ["comment"]);
  kept(author, `${notice}\n\nThe key is in the logs.`, ["review", "comment"]);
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
