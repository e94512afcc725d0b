import { posix } from "node:path";
import { unique } from "../../base/lists";
import type { Reporter } from "../../base/system";
import { clip, toLf } from "../../base/text";
import { isRemoved, rowsOf } from "../../diff/model";
import type { Change } from "../change/change";
import type { ChangedFile } from "../change/files";

const MAX_GUIDELINE_CHARACTERS = 20_000;
const MAX_TEST_CHARACTERS = 8000;
const MAX_RELATED_TESTS = 3;
const MAX_NAMED_TESTS = 30;
const CONTRIBUTING = ["CONTRIBUTING.md", ".github/CONTRIBUTING.md", "docs/CONTRIBUTING.md"];
const TEST_FILE =
  /(^|\/)([tT]ests?|spec|__tests__)\/|[._-](test|spec)s?\.\w+$|(^|\/)test_[^/]+$|(Test|Tests|Spec)\.\w+$/;

/** A text that goes into a prompt beside the code. */
export interface Attachment {
  path: string;
  text: string;
}

/** For each of `paths`, the instructions that govern it: the repository's, then those of each folder down to its own. */
export async function readGuidelines(
  change: Change,
  paths: readonly string[],
  reporter: Reporter,
): Promise<(path: string) => Attachment[]> {
  const texts = await change.trustedTexts(unique(paths.flatMap(guidelinePaths)));
  const found = new Map<string, Attachment>();
  for (const [path, whole] of texts) {
    const text = toLf(whole).trim();
    // Git stores a symbolic link as the path that it points to.
    if (text === "" || (!/\s/.test(whole) && /[./]/.test(text))) continue;
    if (text.length > MAX_GUIDELINE_CHARACTERS)
      reporter.warn("notice", `Prompts hold only the first 20,000 characters of ${path}.`);
    found.set(path, { path, text: clip(text, MAX_GUIDELINE_CHARACTERS) });
  }
  return (path) => {
    const all = guidelinePaths(path).flatMap((each) => found.get(each) ?? []);
    return all.filter(({ text }, index) => all.findIndex((other) => other.text === text) === index);
  };
}

function guidelinePaths(path: string): string[] {
  const parts = path.split("/");
  const folders = parts.map((_, depth) =>
    parts
      .slice(0, depth)
      .map((part) => `${part}/`)
      .join(""),
  );
  return [...CONTRIBUTING, ...folders.flatMap((folder) => [`${folder}AGENTS.md`, `${folder}CLAUDE.md`])];
}

export interface TestBackground {
  /** The changed parts of the tests that share the file's name or mention it. */
  related: Attachment[];
  others: string[];
}

export function changedTests(files: readonly ChangedFile[]): (path: string) => TestBackground {
  const tests = files
    .filter(({ diff }) => TEST_FILE.test(diff.path))
    .map(({ diff }): Attachment => {
      const lines = rowsOf(diff).flatMap((row) => (isRemoved(row) ? [] : row.text));
      return { path: diff.path, text: lines.join("\n") };
    });
  return (path) => {
    const stem = posix.parse(path).name.toLowerCase();
    const named = tests.filter((test) => posix.basename(test.path).toLowerCase().includes(stem));
    const mention = new RegExp(`\\b${RegExp.escape(stem)}\\b`, "i");
    const related = unique([...named, ...tests.filter((test) => mention.test(test.text))]).slice(0, MAX_RELATED_TESTS);
    return {
      related: related.map((test) => ({ ...test, text: clip(test.text, MAX_TEST_CHARACTERS) })),
      others: tests.flatMap((test) => (related.includes(test) ? [] : test.path)).slice(0, MAX_NAMED_TESTS),
    };
  };
}
