import { expect, test } from "bun:test";
import type { Finding } from "../../src/feedback/finding";
import { sameSubstance } from "../../src/feedback/similar";

const untitled = (body: string, suggestion?: string): Finding => ({ title: body, body, suggestion });

const LEAK: Finding = {
  title: "Close the file handle on the error path.",
  body: "When `parse` throws, `handle` stays open and the process runs out of descriptors after 1024 files.",
};
const edited = (from: string, to: string): Finding => ({ ...LEAK, body: LEAK.body?.replace(from, to) });

test.each<[string, Finding, Finding]>([
  ["identical text", LEAK, { ...LEAK, section: "nitpick" }],
  ["other line breaks", LEAK, edited(" and ", "\nand ")],
  ["a title that another bot sets in the body", LEAK, untitled(`${LEAK.title} ${LEAK.body}`)],
  [
    "a restatement",
    LEAK,
    {
      ...LEAK,
      section: "duplicate",
      body: "Raised earlier and not yet fixed: `handle` is left open if `parse` throws.",
    },
  ],
  [
    "one title over a paraphrase",
    LEAK,
    {
      title: "Close file handle on error path",
      body: "Descriptors run out, because an exception from `parse` leaves `handle` open.",
    },
  ],
])("the same: %s", (_, a, b) => {
  expect([sameSubstance(a, b), sameSubstance(b, a)]).toEqual([true, true]);
});

test.each<[string, Finding, Finding]>([
  ["another problem", LEAK, { title: "Validate the path.", body: "`parse` gets a `handle` from outside the root." }],
  ["an identifier", LEAK, edited("`handle`", "`socket`")],
  ["an identifier, in a restatement", LEAK, { ...edited("`handle`", "`socket`"), section: "duplicate" }],
  ["a number", LEAK, edited("1024", "256")],
  ["a negation", LEAK, edited("stays", "never stays")],
  ["a negation, in a restatement", LEAK, { ...edited("stays", "never stays"), section: "duplicate" }],
  ["a plain word", untitled("Variable total is not used."), untitled("Variable count is not used.")],
  ["the direction", untitled("Use `map` instead of `each`."), untitled("Use `each` instead of `map`.")],
  ["the direction, in plain words", untitled("Use tabs instead of spaces."), untitled("Use spaces instead of tabs.")],
  ["an operator", untitled("The loop should stop at i < size."), untitled("The loop should stop at i <= size.")],
  ["a sign", untitled("The offset should be size + 1."), untitled("The offset should be size - 1.")],
  ["the order", untitled("Close the reader before the writer."), untitled("Close the writer before the reader.")],
  ["a preposition", untitled("Copy the settings to the cache."), untitled("Copy the settings from the cache.")],
  ["a name's case", untitled("Rename this field to `userId`."), untitled("Rename this field to `userID`.")],
  ["a line, with no path", untitled("Check for null on line 12."), untitled("Check for null on line 80.")],
  ["words in Arabic", untitled("Loop bug: الحلقة لا تنتهي أبدا"), untitled("Loop bug: المتغير غير معرف هنا")],
  ["a plain word, in a restatement", LEAK, { ...edited("descriptors", "sockets"), section: "duplicate" }],
  ["a further problem", LEAK, edited("files.", "files. The buffer is also shared between threads.")],
  ["only the suggestion", untitled("nit:", "a"), untitled("nit:", "b")],
  [
    "one general title",
    { title: "Add input validation.", body: "A negative `size` is accepted." },
    { title: "Add input validation.", body: "An empty `name` is accepted." },
  ],
])("different: %s", (_, a, b) => {
  expect([sameSubstance(a, b), sameSubstance(b, a)]).toEqual([false, false]);
});
