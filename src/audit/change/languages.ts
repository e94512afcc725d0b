import { posix } from "node:path";

const TEST_FILE =
  /(^|\/)([tT]ests?|spec|__tests__)\/|[._-](test|spec)s?\.\w+$|(^|\/)test_[^/]+$|(Test|Tests|Spec)\.\w+$/;
/** Endings whose files import and test each other. */
const FAMILIES = [
  "js jsx mjs cjs ts tsx mts cts vue svelte",
  "java kt kts scala groovy",
  "c h cc cpp cxx hh hpp hxx m mm",
  "cs fs vb",
  "py pyi pyx",
  "ex exs",
  "rb rake",
  "sh bash zsh bats",
].map((endings) => endings.split(" "));

/** The same for files that can import or test each other: `js` for `a.tsx`. */
export function languageOf(path: string): string {
  const ending = posix.extname(path).slice(1).toLowerCase();
  return FAMILIES.find((family) => family.includes(ending))?.[0] ?? ending;
}

export function isTest(path: string): boolean {
  return TEST_FILE.test(path);
}

/** The name of what a test's file is about, without an extension. */
export function testedName(path: string): string {
  return posix.parse(path).name.replace(/^test_|[._-](test|spec)s?$|(Tests?|Spec)$/, "");
}
