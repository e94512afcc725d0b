import { expect, test } from "bun:test";
import { readPost } from "../../../src/feedback/read-post";
import { folded, read, sortOf } from "./posts";
import { VARIANTS } from "./variants";

test.each(VARIANTS.map(([author, body, items, kind = "comment"]) => [author, body, items, kind] as const))(
  "%s: %j gives %j",
  (author, body, items, kind) => {
    const { findings } = readPost({ kind, author, body, bot: author.endsWith("[bot]") });
    // The remainder of a post that was cut up is tested apart.
    const listed = findings.filter(({ unsure, partOfBody }) => !(unsure && partOfBody));
    const seen = listed.map(({ severity = "-", path, line }, at) => {
      const wanted = items[at] ?? "@";
      return `${wanted.startsWith("*") ? "*" : severity}${wanted.includes("@") ? `@${path}:${line}` : ""}`;
    });
    expect(seen).toEqual(items);
  },
);

test("an answer to each finding of a review is no new finding", () => {
  const answer = (title: string) => `### ${title}\n**Status**: ACKNOWLEDGED\n**Note**: It should be fixed upstream.`;
  const post = [answer("CRITICAL: The key is logged"), answer("Minor: A long line")];
  expect(sortOf("reviewer", post.join("\n\n"))).toBe("unsure");
  expect(
    read("reviewer", "comment", ...post, "### High: The lock is never released", "See `close`.").findings,
  ).toMatchObject([{ severity: "high" }, { unsure: true }]);
});

test("praise that goes on to a wish is titled by the wish, and keeps its id", () => {
  const entry = "`1-2`: **LGTM! Clear names.**\n\nThey read well.\n\nOptional: Sort the imports.";
  const section = folded("🧹 Nitpick comments (1)", `<blockquote>\n\n${folded("a.ts (1)", entry)}\n\n</blockquote>`);
  expect(read("coderabbitai", "review", section).findings).toMatchObject([
    {
      title: "Optional: Sort the imports.",
      rawTitle: "LGTM! Clear names.",
      body: expect.stringContaining("Clear names"),
    },
  ]);
});

test("the files in Qodo's walkthrough are no findings", () => {
  const file = folded("1. src/a.ts <code> Bug fix </code> <code> +13/-8 </code>", "Guards against null");
  expect(read("qodo-code-review", "comment", "<h3>Review Summary by Qodo</h3>", file).findings).toEqual([]);
});
