import type { Sandbox } from "../stand-in/sandbox";
import { BASE, HEAD } from "./code";

// Made-up comments, laid out as the bots lay out theirs.

const FENCE = "```";
const RABBIT = "coderabbitai[bot]";

const OFF_BY_ONE = `_⚠️ Potential issue_ | _🟠 Major_

**The cache grows one entry past its limit.**

Eviction starts only once \`size\` is above \`LIMIT\`, so the map holds 501 prices.

<details>
<summary>📝 Committable suggestion</summary>

${FENCE}suggestion
  if (entries.size >= LIMIT) evict();
${FENCE}

</details>

<details>
<summary>🤖 Prompt for AI Agents</summary>

${FENCE}
In src/cache.ts at line 15, compare with >= so that the map never exceeds LIMIT.
${FENCE}

</details>

<!-- This is an auto-generated comment by CodeRabbit -->`;

const BURIED = `**Actionable comments posted: 1**

<details>
<summary>⚠️ Outside diff range comments (1)</summary><blockquote>

<details>
<summary>README.md (1)</summary><blockquote>

\`3-3\`: _⚠️ Potential issue_ | _🟡 Minor_

**The README still says that nothing is cached.**

Prices now come from the cache until they are evicted.

</blockquote></details>

</blockquote></details>

<details>
<summary>🧹 Nitpick comments (1)</summary><blockquote>

<details>
<summary>src/prices.ts (1)</summary><blockquote>

\`7-7\`: **Encode the SKU.**

A SKU with a slash would request another path.

</blockquote></details>

</blockquote></details>

<!-- This is an auto-generated comment by CodeRabbit for review status -->`;

const WALKTHROUGH = `<!-- This is an auto-generated comment: summarize by coderabbit.ai -->
## Walkthrough

Adds a bounded cache in front of the price service.`;

const FREE_GOODS = `![critical](https://www.gstatic.com/codereviewagent/critical.svg)

A failed request returns a price of zero, so an outage makes everything free. Let the error reach the caller.`;

const FAILURE = `FAIL src/cache.test.ts
  ● put › never holds more than the limit

    expect(received).toBe(expected) // Object.is equality

    Expected: 500
    Received: 501

      at Object.<anonymous> (src/cache.test.ts:9:22)
`;

function jobLog() {
  const passing = (from: number) =>
    Array.from({ length: 400 }, (_, index) => `PASS src/catalogue/item${from + index}.test.ts`);
  const lines = [
    "##[group]Run npm test",
    "##[endgroup]",
    ...passing(0),
    ...FAILURE.split("\n"),
    ...passing(400),
    "Tests:       1 failed, 800 passed, 801 total",
    "##[error]Process completed with exit code 1.",
  ];
  return lines.map((line) => `2026-01-01T12:00:00.0000000Z ${line}\n`).join("");
}

/** The sample pull request, checked out in the sandbox, with feedback from a person and two bots, and a failing check. */
export function samplePull(sandbox: Sandbox) {
  const pull = sandbox.checkOut(BASE, HEAD);
  const ago = (hours: number) => new Date(pull.world.now() - hours * 3_600_000).toISOString().replace(/\.\d+/, "");
  pull.title = "Cache prices";
  pull.comment({ author: RABBIT, body: WALKTHROUGH, createdAt: ago(5) });
  const review = pull.review({ author: RABBIT, body: BURIED, createdAt: ago(5) });
  const limit = pull.thread({ review, path: "src/cache.ts", line: 15, body: OFF_BY_ONE, createdAt: ago(5) });
  const free = pull.thread({
    author: "gemini-code-assist[bot]",
    path: "src/prices.ts",
    startLine: 11,
    line: 13,
    body: FREE_GOODS,
    createdAt: ago(4),
  });
  const expiry = pull.thread({
    author: "maintainer",
    path: "src/prices.ts",
    line: 5,
    body: "When does a cached price expire? 値段は毎日変わります 🙂",
    createdAt: ago(2),
  });
  pull.thread({
    author: "maintainer",
    path: "src/cache.ts",
    line: 1,
    body: "nit: say what this limits.",
    resolvedBy: "author",
    createdAt: ago(30),
  });
  pull.check({ name: "lint", result: "SUCCESS" });
  pull.check({ name: "test", result: "FAILURE", required: true, log: jobLog() });
  return { pull, limit, free, expiry };
}
