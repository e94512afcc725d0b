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
  title: string;
  text: string;
  /** Words of which an answer about this mistake would use one. */
  topic: RegExp;
}

export interface Project {
  name: string;
  title: string;
  /** The source files before the pull request. */
  before: Tree;
  /** What the pull request deletes from them. */
  removed: string;
  units: Record<string, Unit>;
}

export function units(path: string, byName: Record<string, Omit<Unit, "name" | "path">>): Record<string, Unit> {
  return Object.fromEntries(Object.entries(byName).map(([name, unit]) => [name, { name, path, ...unit }]));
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
export function baseTree({ name, before }: Project, jobs: string[]): Tree {
  const shared = jobs.map(
    (job) => `  ${job}:\n    uses: acme/workflows/.github/workflows/${job}.yml@v2\n    secrets: inherit\n`,
  );
  return {
    "README.md": `# ${name}\n\nRun the tests with \`npm test\`. There is nothing to install.\n`,
    "package.json": `${JSON.stringify({ name, private: true, type: "module", scripts: { test: "node --test" } }, null, 2)}\n`,
    ".github/workflows/ci.yml": WORKFLOW + shared.join(""),
    ...before,
  };
}

/** The project with every unit added. Only `flawed` keep their mistakes, and the tests catch those of `caught`. */
export function headTree(project: Project, base: Tree, flawed: Unit[], caught: Unit[] = []): Tree {
  const tree = { ...base };
  for (const [path, added] of Map.groupBy(Object.values(project.units), (unit) => unit.path)) {
    const code = added.map((unit) => (flawed.includes(unit) ? unit.code : unit.code.replace(...unit.fix)));
    tree[path] = `${base[path].replace(project.removed, "")}\n${code.join("\n\n")}\n`;
    const tests = added.map((unit) => {
      const assertions = [unit.test, ...(caught.includes(unit) ? [unit.proof] : [])];
      return `test("${unit.name}", () => {\n${assertions.map((each) => `  assert.ok(${each});\n`).join("")}});\n`;
    });
    const imports = `import { ${added.map(({ name }) => name).join(", ")} } from "../${path}";\n`;
    tree[path.replace(/^src\/(.*)\.js$/, "test/$1.test.js")] = [
      `import assert from "node:assert";\nimport test from "node:test";\n${imports}`,
      ...tests,
    ].join("\n");
  }
  return tree;
}

/** The first and last line of `code` in a file, counted from 1. */
export function linesOf(text: string, code: string): [first: number, last: number] | undefined {
  const at = text.indexOf(code);
  if (at < 0) return undefined;
  const first = text.slice(0, at).split("\n").length;
  return [first, first + code.trimEnd().split("\n").length - 1];
}
