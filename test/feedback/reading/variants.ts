const link = (place: string) => `https://github.com/o/r/blob/0123456789abcdef0123456789abcdef01234567/${place}`;
const [BOT, ACTIONS, PERSON, ME] = ["helper[bot]", "github-actions[bot]", "reviewer", "author"];

/** Author, body, the items as `severity@path:line` (`*` is any severity, `-` none), and the kind of post. */
export type Variant = [string, string, string[], ("review" | "inline")?];

export const VARIANTS: Variant[] = [
  [
    ME,
    "## Review\n\nVerdict: changes requested\n\n### Blocking\n1. `src/a.ts:3` reads the file twice.\n2. `src/b.ts:9` ignores the error.",
    ["high@src/a.ts:3", "high@src/b.ts:9"],
  ],
  [
    ACTIONS,
    "### Lint\n\n`src/a.ts:4:1` error no-unused-vars: 'x' is assigned but not used\n`src/b.ts:9:2` warning eqeqeq: expected ===",
    ["*@src/a.ts:4", "*@src/b.ts:9"],
  ],
  // Layouts
  [BOT, "### Issues\n1. **Lock kept**\n   Location: `src/a.ts`\n2. **Key logged**", ["*@src/a.ts:undefined", "*"]],
  [BOT, "- `high` Lock is never released\n- `low` Name is unclear", ["high", "low"]],
  [BOT, "Finding #1 - Lock kept\nIt stays.\n\nFinding #2 - Key logged\nIt is printed.", ["*", "*"]],
  [BOT, "#### Lock kept\n`a.ts:3`\nIt stays.\n\n#### Key logged\n`b.ts:4`\nIt shows.", ["*@a.ts:3", "*@b.ts:4"]],
  [BOT, "- [ ] Release the lock in `a.ts:3`\n- [ ] Hide the key in `b.ts:4`", ["*@a.ts:3", "*@b.ts:4"]],
  [BOT, "## Problèmes critiques\n1. Le verrou reste pris\n2. La clé est journalisée", ["critical", "critical"]],
  // Summaries that name a fault
  [
    "gemini-code-assist[bot]",
    "## Code Review\n\nThis pull request adds a cache. The `evict` function removes the newest entry instead of the oldest.",
    ["*"],
    "review",
  ],
  [
    "gemini-code-assist[bot]",
    "## Code Review\n\nThis pull request adds a cache. Feedback focuses on a hardcoded timeout and on simplifying the eviction loop.",
    ["*"],
    "review",
  ],
  [
    "gemini-code-assist[bot]",
    "## Code Review\n\nこのプルリクエストはキャッシュを追加します。`evict` が最新のエントリを削除してしまいます。",
    ["*"],
    "review",
  ],
  [
    "gemini-code-assist[bot]",
    "## Code Review\n\nThis pull request adds a cache. The changes are well structured and correct. I have no feedback to provide.",
    [],
    "review",
  ],
  [
    "greptile-apps[bot]",
    "<h3>Greptile Summary</h3>\n\nAdds a cache.\n\n**Critical issues:**\n- `evict` removes the newest entry\n- The lock is never released\n\n<h3>Confidence Score: 2/5</h3>\n\n- Not safe to merge",
    ["critical", "critical"],
  ],
  [
    "greptile-apps[bot]",
    "<h3>Greptile Summary</h3>\n\nAdds a cache.\n\n<h3>Confidence Score: 4/5</h3>\n\nSafe to merge after fixing the leak in `close()`, which never frees the handle.",
    ["*"],
  ],
  [
    "greptile-apps[bot]",
    "<h3>Greptile Summary</h3>\n\nAdds a cache. However, `close()` leaks the handle and must be fixed before merge.",
    ["*"],
  ],
  [
    "copilot-pull-request-reviewer[bot]",
    "## Pull request overview\n\nAdds a cache.\n\n### Critical issues\n- `evict` removes the newest entry\n- The lock is never released\n\nCopilot reviewed 2 out of 2 changed files in this pull request and generated no comments.",
    ["critical", "critical"],
    "review",
  ],
  // Lists with places, and lists that are one argument
  [
    BOT,
    `### Code review\n\nFound 2 issues:\n\n1. Key is logged (CLAUDE.md says "never log keys")\n\n${link("src/a.ts#L3-L4")}\n\n2. Lock is not released\n\n${link("src/b.ts#L9")}\n\n🤖 Generated with [Claude Code](https://claude.ai/code)`,
    ["*@src/a.ts:4", "*@src/b.ts:9"],
  ],
  [
    BOT,
    `I noticed three things.\n\n1) The key is logged: ${link("src/a.ts#L3")}\n2) The lock stays held: ${link("src/b.ts#L9")}\n3) Off by one: ${link("src/c.ts#L1")}`,
    ["*@src/a.ts:3", "*@src/b.ts:9", "*@src/c.ts:1"],
  ],
  [BOT, `Found 1 issue:\n\n1. Key is logged\n\n${link("src/a.ts#L3-L4")}`, ["*@src/a.ts:4"]],
  [
    BOT,
    `**Issue 1: Key is logged**\n\nSee [a.ts](${link("src/a.ts#L3")}).\n\n**Issue 2: Lock is held**\n\nSee [b.ts](${link("src/b.ts#L9")}).`,
    ["*@src/a.ts:3", "*@src/b.ts:9"],
  ],
  [
    BOT,
    "Se encontraron 2 problemas:\n\n1. La clave se escribe en el registro (`src/a.ts:3`)\n2. El bloqueo nunca se libera (`src/b.ts:9`)",
    ["*@src/a.ts:3", "*@src/b.ts:9"],
  ],
  [
    BOT,
    "## Revisão\n\n### Problemas críticos\n1. A chave aparece no log\n2. O lock nunca é liberado\n\n### Pontos positivos\n- Nomes claros",
    ["critical", "critical"],
  ],
  [
    BOT,
    "## レビュー\n\n### 🔴 重大な問題\n1. キーがログに出力されます\n2. ロックが解放されません\n\n### 良い点\n- 命名が明確です",
    ["*", "*"],
  ],
  [
    PERSON,
    "A couple of things:\n\n- the key is logged\n- can we drop the retry loop?\n- needs a changelog entry",
    ["*", "*", "*"],
  ],
  [
    PERSON,
    "Thanks! Before merging:\n\n1. Add a test for the empty list\n2. Rename `foo` to `parse`\n3. Update the README",
    ["*", "*", "*"],
  ],
  [PERSON, "Looks close.\n\n- Please add a test for the empty list.\n- Could you rename `foo`?", ["*", "*"]],
  [PERSON, "This breaks. To reproduce:\n\n1. Open the page\n2. Add an item\n3. Remove it", ["*"]],
  [PERSON, "I think this is racy:\n\n1. A reads `src/a.ts:3`\n2. B writes it\n3. A writes back the stale value", ["*"]],
  [PERSON, "We could either:\n\n- Use a mutex\n- Make the field atomic", ["*"]],
  [PERSON, "I see two ways out:\n\n- Use a mutex\n- Make the field atomic", ["*"]],
  [
    BOT,
    "In `src/a.ts`:\n- Line 3: the key is logged\n- Line 9: the lock is never released\n\nIn `src/b.ts`:\n- Line 4: unused import",
    ["*@src/a.ts:3", "*@src/a.ts:9", "*@src/b.ts:4"],
  ],
  [
    BOT,
    "## Findings\n\n### `src/a.ts`\n- **L3**: the key is logged\n- **L9-L12**: the lock is never released",
    ["*@src/a.ts:3", "*@src/a.ts:12"],
  ],
  // Headings that rate
  [
    BOT,
    "## Review\n\n### 🚨 Critical Issues (Must Fix)\n\n#### 1. Key is logged\n**File:** `src/a.ts`\n**Line:** 3\n\nIt leaks.\n\n#### 2. Lock is held\n**Location:** `src/b.ts:9`\n\nForever.\n\n### ⚠️ Medium Priority\n\n#### 3. No tests\nAdd some.\n\n### ✅ Strengths\n- Clear",
    ["critical@src/a.ts:3", "critical@src/b.ts:9", "medium"],
  ],
  [
    BOT,
    "**High priority**\n- The key is logged\n- The lock is held\n\n**Low priority**\n- Typo in README",
    ["high", "high", "low"],
  ],
  [BOT, "Critical:\n- The key is logged\n\nMinor:\n- Typo in README\n- Long line", ["critical", "low", "low"]],
  [BOT, "Critical Issues\n---------------\n1. The key is logged\n2. The lock is held", ["critical", "critical"]],
  [
    BOT,
    "<details><summary>🔴 Critical (2)</summary>\n\n- The key is logged\n- The lock is held\n\n</details>\n<details><summary>🟢 Nitpicks (1)</summary>\n\n- Long line\n\n</details>",
    ["critical", "critical", "low"],
  ],
  [BOT, "<h3>Major issues</h3>\n<ul>\n<li>The key is logged</li>\n<li>The lock is held</li>\n</ul>", ["high", "high"]],
  [
    BOT,
    "## Security\n- The key is logged in `auth`, so mask it.\n- Input should be validated.\n\n## Performance\n- Consider caching the lookup.\n\n## Code quality\n- Names are clear.",
    ["*", "*", "*"],
  ],
  [
    BOT,
    "## Review\n\n### 1. Key is logged\nThe key should be masked.\n\n### 2. Lock is held\nConsider a `finally` block.\n\n### 3. No tests\nPlease add some.",
    ["*", "*", "*"],
  ],
  [
    BOT,
    "## Review\n\n🔴 The key is logged in `src/a.ts:3`.\n\n🟡 The lock is held too long in `src/b.ts:9`.",
    ["high@src/a.ts:3", "medium@src/b.ts:9"],
  ],
  [
    BOT,
    "> [!CAUTION]\n> The key is logged in `src/a.ts:3`.\n\n> [!WARNING]\n> The lock is held in `src/b.ts:9`.",
    ["*@src/a.ts:3", "*@src/b.ts:9"],
  ],
  [
    BOT,
    "### Should Fix\n1. The key is logged\n\n### Consider\n1. Caching the lookup\n2. A shorter name",
    ["medium", "*", "*"],
  ],
  [
    BOT,
    "**Claude finished @me's task** —— [View job](https://example.com/1)\n\n---\n### PR Review\n- [x] Read the diff\n- [x] Post review\n\n### Issues\n**1. Key is logged** (`src/a.ts:3`)\nMask it.\n\n**2. Lock is held** (`src/b.ts:9`)\nUse finally.\n\n### Verdict\nApprove after fixes.",
    ["*@src/a.ts:3", "*@src/b.ts:9"],
  ],
  [
    BOT,
    "<details><summary>`src/a.ts`</summary>\n\n> <sub>`line 3` HIGH RISK</sub>\n> The key is logged.\n\n</details>",
    ["high@src/a.ts:3"],
  ],
  [BOT, "## Second round\n**Status**: Fixed\n\n### High: The lock is never released\nSee `close`.", ["high"]],
  [
    PERSON,
    "### 1. Style\n- [FAIL] **Names:** Files are in capitals.\n- [PASS] **Types:** All set.\n- [WARN] **Size:** It is long.\n\n### 2. Tests\n- [FAIL] **Unit:** There are none.",
    ["*", "*", "*"],
  ],
  [
    BOT,
    "# Prüfung\n1. **Der Schlüssel steht im Log (Critical)**:\n   Jeder liest ihn.\n2. **Die Sperre bleibt**:\n   Für immer.",
    ["critical", "*"],
  ],
  [
    BOT,
    "### Critical issues\n1. The key is logged\n2. The lock is held\n\n### Files\n- Security: `src/a.ts:1-9`\n- Parser: `src/b.ts:1-9`",
    ["critical", "critical"],
  ],
  // Tables
  [
    BOT,
    "| Severity | File | Line | Issue |\n|---|---|---|---|\n| CRITICAL | `src/a.ts` | 3 | The key is logged |\n| WARNING | `src/b.ts` | 9 | The lock is held |\n| SUGGESTION | `src/c.ts` | 1 | ~~Long line~~ |",
    ["critical@src/a.ts:3", "medium@src/b.ts:9"],
  ],
  [
    BOT,
    "| # | Sev | Where | What |\n|---|---|---|---|\n| 1 | High | `src/a.ts:3` | The key is logged |\n| 2 | Low | `src/b.ts:9` | The line is too long |",
    ["high@src/a.ts:3", "low@src/b.ts:9"],
  ],
  [
    BOT,
    "| 重要度 | ファイル | 内容 |\n|---|---|---|\n| 高 | `src/a.ts:3` | キーがログに出力されます |\n| 低 | `src/b.ts:9` | 行が長すぎます |",
    ["*@src/a.ts:3", "*@src/b.ts:9"],
  ],
  [
    BOT,
    "| Issue | Severity | Status |\n|---|---|---|\n| The key is logged | High | ✅ Fixed in abc1234 |\n| The lock is held | High | Open |\n| Long line here | Low | Applied |",
    ["high"],
  ],
  [
    ACTIONS,
    "<table><thead><tr><th></th><th>2 Warnings</th></tr></thead><tbody><tr><td>:warning:</td><td>This PR is big, consider splitting it</td></tr><tr><td>:warning:</td><td>Please add a changelog entry</td></tr></tbody></table>\n<p>Generated by :no_entry_sign: dangerJS</p>",
    ["*", "*"],
  ],
  [
    BOT,
    `<table>\n<tr><td>🔒 <strong>Security concerns</strong><br><br>\n\nThe token ships in the client.</td></tr>\n<tr><td><strong>Focus areas</strong><br><br>\n\n${[3, 9].map((line) => `<details><summary><a href='https://github.com/o/r/pull/1/files#diff-${"a".repeat(64)}R${line}'><strong>Null at ${line}</strong></a>\n\nIt emits null.\n</summary>\n\ncode\n\n</details>`).join("\n\n")}\n</td></tr>\n</table>`,
    ["*", "*@undefined:3", "*@undefined:9"],
  ],
  // Labels
  ...(
    [
      ["**[P1]** Key is logged", "high"],
      ["P0: key is logged", "critical"],
      ["🔴 **Critical** — Key is logged", "critical"],
      ["[Severity: High] Key is logged", "high"],
      ["**Blocker:** key is logged", "high"],
      ["(minor) long line", "low"],
      ["Nit (optional): long line", "low"],
      ["Minor nit: long line", "low"],
      ["**Medium Risk** Key is logged", "medium"],
      ["**SUGGESTION:** cache it", "medium"],
      ["⚠️ **Warning**: key is logged", "medium"],
      ["<b>Major</b>: key is logged", "high"],
      ["[must] key is logged", "high"],
      ["[nits] long line", "low"],
      ["[imo] cache it", "*"],
      ["**🟡 Medium** | Key is logged", "medium"],
      ["Small suggestion: cache it", "low"],
      ["Non-blocking: cache it", "low"],
      ["**Security Vulnerability (High)**: key is logged", "high"],
      ["_🟠 Major_ Key is logged", "high"],
      ["Key is logged.\n\n**Severity**: 🔴 Critical", "critical"],
      ["**Bug:** Key is logged\n<sub>Severity: MEDIUM | Confidence: 0.9</sub>", "medium"],
      ["**Bug**: Key is logged\n\n_Priority: low_", "low"],
      ["**Potential bug:** x is null\n\n<details><summary>Severity Level: Minor ⚠️</summary>\nfoo</details>", "low"],
      ["**Bug:** x is null\n\n| Severity | Low |\n|---|---|", "low"],
      ["**[Performance] [Low]** Cache it", "low"],
      ["**Logic Error** (severity: low): off by one", "low"],
      ["🟢 **Low** `src/a.ts:3`\n\nLong line", "low"],
      ["High memory use here is fine, but why copy?", "-"],
      ["Critical section is too long", "-"],
    ] as const
  ).map(([body, severity]): Variant => [BOT, body, [severity], "inline"]),
];
