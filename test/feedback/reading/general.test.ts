import { describe, expect, test } from "bun:test";
import { isBotLogin } from "../../../src/feedback/bots";
import type { Severity } from "../../../src/feedback/finding";
import { readPost } from "../../../src/feedback/read-post";
import { folded, inline, read } from "./posts";

test.each<[string, Severity | undefined]>([
  ["nit: spacing", "low"],
  ["Naming nit:\r\nshorter?", "low"],
  ["> why?\n\nNIT: spacing", "low"],
  ["[nitpick] spacing", "low"],
  ["Only a nit, really", "low"],
  ["This is not a nit, it loses data", undefined],
  ["- nit: spacing\n- blocking: it leaks", "high"],
  ["It leaks.\n\nnit: spacing", undefined],
  ["Optional: inline it", "low"],
  ["suggestion: inline it", "medium"],
  ["**suggestion (blocking):** inline it", "high"],
  ["issue (ux, non-blocking): the label jumps", "low"],
  ["issue (security): the token is logged", "critical"],
  ["question: why?", undefined],
  ["Bug: the index is off by one", "high"],
  ["P0: data loss", "critical"],
  ["**[P2] Handle the empty list**", "medium"],
  ["**Severity:** High\n\nIt leaks.", "high"],
  ["Minor: the critical section is long", "low"],
  ["Blocking: it leaks", "high"],
  ["It leaks, so this is blocking.", "high"],
  ["This is non-blocking.", undefined],
  ["Not really blocking, just odd", undefined],
  ["A blocking call stalls the loop", undefined],
  ["This is critical, it loses data", "critical"],
  ["This is not critical", undefined],
  ["High memory use here", undefined],
  ["Rename `nit` and `blocking`.", undefined],
  ["> This is blocking.\n\nWhy?", undefined],
])("severity of %j is %p", (body, severity) => {
  expect(inline("reviewer", body)).toEqual(expect.objectContaining({ severity }));
});

describe("noise", () => {
  test.each([
    "LGTM!",
    "Looks good to me, thanks @author 🎉",
    "Thanks for the quick turnaround!",
    "re-ACK 1a2b3c4d",
    "👍",
    "Rebased on main.",
    "praise: a tidy parser",
    "@coderabbitai full review",
    "/gemini review",
  ])("%j asks for nothing", (body) => {
    expect(read("reviewer", "comment", body)).toMatchObject({ findings: [], noise: [{ body }] });
  });

  test.each([
    "LGTM once the changelog is updated",
    "Thanks. This leaks the handle.",
    "Nice work, rename the flag",
    "Looks good?",
    "Tested on Windows and it hangs",
    "Change this to ok",
    "Not good",
    "praise: tidy, but it leaks",
    "NACK",
    "👎",
    "テストを追加してください",
    "LGTM\n```suggestion\na\n```",
  ])("%j is kept", (body) => {
    expect(read("reviewer", "comment", body)).toMatchObject({ findings: [{}], noise: [] });
  });

  test("a review that requests changes is always kept", () => {
    const post = { kind: "review", author: "reviewer", bot: false, body: "Thanks!" } as const;
    expect(readPost({ ...post, reviewState: "CHANGES_REQUESTED" }).findings).toMatchObject([{ verdictOnly: true }]);
    expect(readPost({ ...post, reviewState: "APPROVED" }).findings).toEqual([]);
  });

  test("an empty review is nothing at all", () => {
    expect(read("reviewer", "review", " ")).toEqual({ findings: [], noise: [] });
  });
});

test("a person's text stays whole, less hidden comments and the suggestion", () => {
  const text = `**Two things**\n\n${folded("Prompt for AI agents", "<b>mine</b>")}`;
  expect(inline("reviewer", text, "<!-- template -->", "```suggestion\n```")).toEqual({
    title: "Two things",
    body: text,
    suggestion: "",
  });
});

test("alternative suggestions stay where the text explains them", () => {
  const body = "Either\n```suggestion\na\n```\nor\n```suggestion\nb\n```";
  expect(inline("reviewer", body)).toMatchObject({ body, suggestion: "a" });
});

test("a reply keeps its title and suggestion in its body", () => {
  const body = "**Still open.**\n\n```suggestion\na\n```";
  expect(read("helper[bot]", "reply", body, "<!-- state -->").findings).toMatchObject([{ body }]);
});

test("an unknown bot is cleaned by the general rules", () => {
  const prompt = folded("🤖 <b>Prompt for agents</b>", "```\nClose it.\n```");
  expect(
    inline(
      "helper[bot]",
      "### 🟠 High: Leaked handle",
      "It stays open.",
      prompt,
      "---",
      "Was this helpful? React with 👍",
    ),
  ).toEqual({
    severity: "high",
    marker: "High",
    title: "Leaked handle",
    body: "It stays open.",
    prompt: "Close it.",
  });
});

test("bots are known by either spelling", () => {
  expect(["Copilot", "coderabbitai[bot]", "coderabbitai", "reviewer"].map(isBotLogin)).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
