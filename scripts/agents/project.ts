import { posix } from "node:path";
import type { Tree } from "../stand-in/patch";

/** A function that the pull request adds, and a mistake that one of its lines may hold. */
export interface Unit {
  name: string;
  path: string;
  /** With the mistake. */
  code: string;
  fix: [wrong: string, right: string];
  /** JavaScript that is true with the mistake and without. The project's own test. */
  test: string;
  /** JavaScript that is true only once the mistake is fixed, in whatever way. */
  proof: string;
  /** Declarations that `test` and `proof` use. */
  prelude?: string;
  title: string;
  text: string;
  /** Words of which an answer about this mistake would use one. */
  topic: RegExp;
}

export interface Project {
  name: string;
  title: string;
  description?: string;
  /** The source files before the pull request. */
  before: Tree;
  /** Those after it, with every mistake. Without them, it appends its units to their files. */
  after?: Tree;
  /** What its second commit changes, if it has one. */
  revised?: { path: string; from: string; to: string }[];
  /** What the pull request deletes from them. */
  removed: string;
  units: Record<string, Unit>;
  /** Where a source file's tests are, if `test/` does not mirror `src/`. */
  testOf?(path: string): string;
}

export function units(path: string, byName: Record<string, Omit<Unit, "name" | "path">>): Record<string, Unit> {
  return Object.fromEntries(Object.entries(byName).map(([name, unit]) => [name, { name, path, ...unit }]));
}

/** Files are headed `=== path`, or `=== path (new)`. A line after `-` is only in `before`, and one after `+` only in `after`. */
export function readSources(text: string) {
  const [before, after]: Tree[] = [{}, {}];
  for (const [, path, isNew, lines] of text.matchAll(/^=== (\S+)( \(new\))?\n((?:(?!=== ).*\n)*)/gm)) {
    if (!isNew) before[path] = lines.replace(/^\+.*\n|^-/gm, "");
    after[path] = lines.replace(/^-.*\n|^\+/gm, "");
  }
  return { before, after };
}

/** A function at the top level of a file, or "". */
export const functionIn = (text: string, name: string) =>
  new RegExp(`^(export )?function ${name}\\(.*?^}`, "ms").exec(text)?.[0] ?? "";

/** Puts every mistake right but those of `flawed`. One in code that the pull request leaves alone is in the base too. */
function mended(tree: Tree, project: Project, flawed: Unit[]) {
  const files = { ...tree };
  for (const { path, code, fix } of Object.values(project.units).filter((unit) => !flawed.includes(unit)))
    if (path in files) files[path] = files[path].replace(code, () => code.replace(...fix));
  return files;
}

/** The pull request's first commit, given its last. */
export function firstTree({ revised = [] }: Project, head: Tree) {
  const tree = { ...head };
  for (const { path, from, to } of revised) tree[path] = tree[path].replace(to, from);
  return tree;
}

const WORKFLOW = `name: CI
on: [push, pull_request]
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: npm test
`;

/** `jobs` are further jobs, which come from the organisation's shared workflows and cannot be run locally. */
export function baseTree(project: Project, jobs: string[], flawed: Unit[]): Tree {
  const { name, before } = project;
  const shared = jobs.map(
    (job) => `  ${job}:\n    uses: acme/workflows/.github/workflows/${job}.yml@v2\n    secrets: inherit\n`,
  );
  return {
    "README.md": `# ${name}\n\nRun the tests with \`npm test\`. There is nothing to install.\n`,
    "package.json": `${JSON.stringify({ name, private: true, type: "module", scripts: { test: "node --test" } }, null, 2)}\n`,
    ".github/workflows/ci.yml": WORKFLOW + shared.join(""),
    ...mended(before, project, flawed),
  };
}

/** The project with every unit added. Only `flawed` keep their mistakes, and the tests catch those of `caught`. */
export function headTree(project: Project, base: Tree, flawed: Unit[], caught: Unit[] = []): Tree {
  const tree = { ...base, ...mended(project.after ?? {}, project, flawed) };
  for (const [path, added] of Map.groupBy(Object.values(project.units), (unit) => unit.path)) {
    const code = added.map((unit) => (flawed.includes(unit) ? unit.code : unit.code.replace(...unit.fix)));
    if (!project.after) tree[path] = `${base[path].replace(project.removed, "")}\n${code.join("\n\n")}\n`;
    const tests = added.map((unit) => {
      const assertions = [unit.test, ...(caught.includes(unit) ? [unit.proof] : [])];
      return `test("${unit.name}", () => {\n${assertions.map((each) => `  assert.ok(${each});\n`).join("")}});\n`;
    });
    const testPath = project.testOf?.(path) ?? path.replace(/^src\/(.*)\.js$/, "test/$1.test.js");
    const source = posix.relative(posix.dirname(testPath), path).replace(/^(?!\.)/, "./");
    const imports = `import { ${added.map(({ name }) => name).join(", ")} } from "${source}";\n`;
    tree[testPath] = [
      `import assert from "node:assert";\nimport test from "node:test";\n${imports}`,
      ...(added[0].prelude ? [added[0].prelude] : []),
      ...tests,
    ].join("\n");
  }
  return tree;
}

/** The first and last line of `code` in a file, counted from 1. It is sought from the offset `from`. */
export function linesOf(text: string, code: string, from = 0): [first: number, last: number] | undefined {
  const at = text.indexOf(code, from);
  if (at < 0) return undefined;
  const first = text.slice(0, at).split("\n").length;
  return [first, first + code.trimEnd().split("\n").length - 1];
}
