import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { ROOT } from "../scripts/lib/root";
import { parseArguments } from "../src/cli/arguments";
import { defineAll } from "../src/cli/definition";
import { route } from "../src/cli/route";
import { NOUNS } from "../src/commands";
import { readPlan } from "../src/feedback/answering/plan";
import { fencesOf } from "../src/markdown/fences";
import { readReview } from "../src/posting/formats";

/** A folder of src/ may import only from the rows below its own. `compat` stands beside whatever it serves. */
const LAYERS = [
  ["main.ts"],
  ["commands"],
  ["browse"],
  ["cli", "views"],
  ["status"],
  ["output", "audit", "feedback", "suggestions"],
  ["posting"],
  ["threads", "comments", "checks"],
  ["pull"],
  ["github"],
  ["trust"],
  ["config"],
  ["git", "diff", "markdown", "input", "generated", "assets.d.ts"],
  ["base"],
];

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const find = (pattern: string) => [...new Bun.Glob(pattern).scanSync(ROOT)].sort();
const PAGES = ["README.md", ...find("docs/**/*.md")];

test("imports point one way", () => {
  const folderOf = (path: string) => path.split("/")[1];
  const layerOf = (path: string) => LAYERS.findIndex((layer) => layer.includes(folderOf(path)));
  const imports = find("src/**/*.ts").flatMap((file) =>
    Array.from(read(file).matchAll(/(?:from |import\()"(\.[^"]+)"/g), ([, target]) => [
      file,
      relative(ROOT, resolve(ROOT, dirname(file), target)),
    ]),
  );
  const across = imports.filter(
    ([file, target]) =>
      !/^(docs\/|package\.json)/.test(target) && new Set([folderOf(file), folderOf(target), "compat"]).size === 3,
  );
  expect(across.length).toBeGreaterThan(100);
  expect(
    across.filter(
      ([file, target]) => !target.startsWith("src/") || layerOf(file) < 0 || layerOf(target) <= layerOf(file),
    ),
  ).toEqual([]);
});

/** The words of each `gh prr` command in a shell line. */
function commandsIn(line: string) {
  return Array.from(
    line
      .replaceAll("\\\n", " ")
      .matchAll(/(?:\bgh prr|^gh-prr|scripts\/demo(?= [a-z]))((?: +(?:"[^"]*"|'[^']*'|[^\s|<>;&()#`"']+))*)/gm),
    ([, rest]) =>
      Array.from(rest.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), ([word, double, single]) => double ?? single ?? word),
  );
}

async function refusalOf(words: string[], whole: boolean) {
  try {
    const found = route(words, NOUNS);
    if (found.kind === "command") parseArguments(found.name, (await found.load()).default, found.args);
    return [];
  } catch (error) {
    // Prose may name a command without its required flags, or a flag without its value.
    return !whole && /is required|needs a value/.test(error.message) ? [] : [`${words.join(" ")}: ${error.message}`];
  }
}

test("every command line in the docs, the skills, the help and the hints parses", async () => {
  const fenced = PAGES.flatMap((page) =>
    fencesOf(read(page))
      .filter(({ language }) => language !== "text")
      .map(({ lines }) => lines.join("\n")),
  );
  const workflows = find("docs/examples/workflows/*.yml").map(read);
  const examples = (await defineAll(NOUNS)).flatMap((command) => command.examples.map(([, line]) => line));
  const mentions = [...PAGES, ...find("src/**/*.ts")].flatMap((file) =>
    Array.from(read(file).matchAll(/`(gh prr [^`$[\\]*)\\?`/g), ([, line]) => line),
  );
  const check = (lines: string[], whole: boolean) => lines.flatMap(commandsIn).map((words) => refusalOf(words, whole));
  const checks = [...check([...fenced, ...workflows, ...examples], true), ...check(mentions, false)];
  expect(checks.length).toBeGreaterThan(200);
  expect((await Promise.all(checks)).flat()).toEqual([]);
});

test("every review file and plan in the docs is sound", async () => {
  const texts = PAGES.flatMap((name) =>
    fencesOf(read(name))
      .filter(({ language }) => language === "yaml")
      .map(({ lines }) => ({ name, text: lines.join("\n") })),
  );
  const reviews = texts.filter(({ text }) => /^ *comments:/m.test(text)).map(readReview);
  const plans = texts.filter(({ text }) => /^ *- id:/.test(text)).map(readPlan);
  expect([reviews.length > 0, plans.length > 0]).toEqual([true, true]);
  expect((await Promise.all([...reviews, ...plans])).flatMap(({ problems }) => problems)).toEqual([]);
});

test("every link between pages leads somewhere", () => {
  const headings = (page: string) =>
    Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const anchors = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\(([\w/.-]*)#([^)]+)\)/g), ([, target, anchor]) => [
      target ? join(dirname(page), target) : page,
      anchor,
    ]),
  );
  expect(anchors.filter(([page, anchor]) => !headings(page).includes(anchor))).toEqual([]);
  const links = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => join(dirname(page), target)),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
