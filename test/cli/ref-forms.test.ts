import { expect, test } from "bun:test";
import { kindOfId, kindOfRef, Refs } from "../../src/base/ref";

test.each([
  ["bbbb", undefined],
  ["b".repeat(16), "thread"],
  ["b".repeat(17), undefined],
  ["bbbba", undefined],
  ["abbbbb", undefined],
  ["jbbbb", "inlineComment"],
  ["zbbbb", "other"],
])("%s is a ref of the kind %p", (text, kind) => {
  expect(kindOfRef(text)).toBe(kind);
});

test.each([
  [btoa("017:PullRequestReview1"), "review"],
  [btoa("011:constructor1"), "other"],
  ["IC_a.1a2b3c", "buriedFinding"],
  ["IC_a.1a2b3c4", "conversationComment"],
  ["IC_a.1a2b3", "conversationComment"],
  ["IC_a1a2b3c", "conversationComment"],
])("the id %s is of the kind %s", (id, kind) => {
  expect(kindOfId(id)).toBe(kind);
});

test("an id is no rival of itself, ids that are added join the others, and every letter of a ref counts", () => {
  const refs = new Refs(["PRRT_kwDOAbc", "PRRT_kwDOAbc"]).add(["IC_kwDOAbc"]);
  expect([refs.of("PRRT_kwDOAbc"), ...["chnbn", "xxzrz", "chnbnbbb"].map((ref) => refs.ids(ref))]).toEqual([
    "chnbn",
    ["PRRT_kwDOAbc"],
    ["IC_kwDOAbc"],
    [],
  ]);
});
