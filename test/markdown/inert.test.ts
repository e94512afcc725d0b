import { expect, test } from "bun:test";
import fc from "fast-check";
import { inertCode, inertLine, inertLink, inertText, withoutEscapes } from "../../src/markdown/inert";

const PIECES = [
  ...["`", "`", "``", "```", "~~~", "suggestion", "\n", "\n", "\n\n", "\r", " ", "    ", "\t", "\\", "a", "1", "ſ"],
  ...["![a](b)", "[a]: b", "[a]", "[", "]", "(b)", "!", "<img src=x>", "<!--", "-->", "<1", "@a.b>", "<", ">"],
  ...["#1", "#", "@a", "@", "`@a`", "GH", "-1", "&#64;", "&commat;", "&lt;", "http://a.b/", "www.a.b/", "issues/1"],
  ...["- ", "* ", "1. ", "> ", "|", "-|-", "# ", "=", "**", "*", "_"],
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 14, size: "max" }).map((pieces) => pieces.join(""));
const holds = (check) => fc.assert(fc.property(texts, check), { seed: 1, numRuns: 3000 });
const html = (markdown) => Bun.markdown.html(markdown, { autolinks: true });

/** What a parser finds besides text, lists, emphasis, code, and links that show their address. */
function liveParts(rendered) {
  const prose = rendered
    .replace(/<code(?: class="language-(?!suggestion)[^"]*")?>.*?<\/code>/gs, " ")
    .replace(/<a href="(?![^"]*\/issues\/\d)[^"]*">(?:http[^<]*|[^<]*@[^<]*)<\/a>/g, " ");
  return prose.match(/<(?!\/|(?:p|ul|ol|li|em|strong|pre|br|hr)\b).{0,20}|#\d|(?<![A-Za-z\d])(?:GH-\d|@\w)/g);
}

test.each([false, true])("no text is live, or reaches what follows it (Markdown: %p)", (isMarkdown) => {
  holds((text) => {
    const rendered = html(`${inertText(text, isMarkdown)}\n\n[a] \`@b\``);
    expect(liveParts(rendered)).toBeNull();
    expect(rendered).toEndWith("<p>[a] <code>@b</code></p>\n");
  });
});

test("no text leaves its line, cell or link", () => {
  holds((text) => {
    expect(liveParts(html(`${inertLine(text)} ${inertLine(text)} ${inertCode(`${text}.`)}`))).toBeNull();
    const row = html(`a|b\n-|-\n|${inertLine(text).replaceAll("|", "\\|")} |end|`);
    expect(liveParts(/<td>(.*)<\/td>\s*<td>end</s.exec(row)[1])).toBeNull();
    const [, label] = /^<p><a href="https:\/\/x.invalid\/">(.*)<\/a><\/p>\n$/.exec(
      html(inertLink(text, "https://x.invalid/")),
    );
    expect(liveParts(label)).toBeNull();
  });
});

test.each([
  ["a ` stray\n`@Override`", "a \\` stray\n`@Override`"],
  ["a | b\n-|-\n`x | @all`", "a | b\n\\-|-\n`x | @all`"],
  ["<1`@a.b> @all`", "&lt;1`@a.b> @all`"],
  ["GH\\-1 &#64;all", "`GH-1` \\&`#64`;all"],
  ["<!-- prr:key -->", "&lt;!-- prr:key -->"],
  ["```suggestion\n@c\n```", "```\n@c\n```"],
])("%j is text", (given, expected) => {
  expect(inertText(given, true)).toBe(expected);
});

test("Markdown keeps its emphasis, lists and code", () => {
  const markdown = "**Bold**, *slanted*, \\*starred\\*, `` a`b ``\n\n* one\n  - `<T>`\n\n```ts\nf(@a);\n```";
  expect(inertText(markdown, true)).toBe(markdown);
});

test("a text is recognised however a release escaped it", () => {
  const text = "@all: ![x] List<T> &copy; *a* #1\n- ```js\n  f()\n  ```";
  const posted = [
    "`@all`: ![x] List\\<T> &copy; *a* #1\n- ```js\n  f()\n  ```",
    "`@all`: !\\[x] List\\<T> \\&copy; \\*a\\* `#1`\n```\nf()\n```",
    "@&#8203;all: &#33;[x] List&lt;T> &copy; *a* #1\n```js\nf()\n```",
    "@&#8203;all: !\\[x\\] List&lt;T> &amp;copy; \\*a\\* #1\nf()\n",
    inertText(text),
    inertText(text, true),
  ];
  expect(posted.map(withoutEscapes)).toEqual(posted.map(() => withoutEscapes(text)));
  expect(withoutEscapes("a is unused")).not.toBe(withoutEscapes("b is unused"));
});
