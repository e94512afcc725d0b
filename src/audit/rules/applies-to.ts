import { globMatcher, sortGlobs, splitGlobs } from "./globs";
import type { FilePattern, Rule } from "./rule";
import type { FrontMatterMapping } from "./section";

/** What people write where an ending is wanted. No file ends so. */
const LANGUAGES: Record<string, string> = {
  javascript: "js",
  typescript: "ts",
  python: "py",
  ruby: "rb",
  rust: "rs",
  golang: "go",
  kotlin: "kt",
  csharp: "cs",
  "c#": "cs",
  shell: "sh",
  perl: "pl",
  elixir: "ex",
  haskell: "hs",
  terraform: "tf",
  "objective-c": "m",
};
const REGEX_SYNTAX = /^\^|\$$|\\\.|(^|\/)\.[*+][^/]|\|/;

/** Which files a rule's `applies_to` chooses. What could match no file is read as it was meant, or is a fault. */
export function fileChoice(section: FrontMatterMapping): Pick<Rule, "appliesTo" | "filePatterns"> {
  const endings = endingsIn(section);
  const [chosen, left] = [globsIn(section, "file_patterns"), globsIn(section, "exclude_patterns")];
  const { inclusions, exclusions } = sortGlobs(chosen.flatMap(({ globs }) => globs));
  const included = globMatcher(inclusions);
  const excluded = globMatcher([...left.flatMap(({ globs }) => globs), ...exclusions]);
  const hasEnding = (path: string): boolean => endings.some((ending) => path.toLowerCase().endsWith(ending));
  // Endings count together: a list such as `js, jsx, ts, tsx` is right although a project has only some of them.
  const key = "file_extensions";
  const ending =
    endings.length > 0 ? [{ key, written: endings.join(", "), line: section.lineOf(key), fits: hasEnding }] : [];
  return {
    appliesTo: (path) =>
      (endings.length + inclusions.length === 0 || hasEnding(path) || included(path)) && !excluded(path),
    filePatterns: [...ending, ...chosen, ...left],
  };
}

/** Reads `js, ts`, `.js .ts`, `js|ts` and `*.{js,ts}` alike. */
function endingsIn(section: FrontMatterMapping): string[] {
  const key = "file_extensions";
  const words = section.texts(key).flatMap((text) => text.toLowerCase().split(/[\s,;|{}()"']+/));
  const endings = words.map((word) => word.replace(/^(\*\*\/)?\*?\.?/, "")).filter(Boolean);
  if (words.length > 0 && endings.length === 0)
    section.fields.fault(`\`${key}\` names no ending.`, key, "Leave it out to choose every file.");
  for (const ending of endings) {
    if (/[/\\*?[\]^$]/.test(ending))
      section.fields.fault(`"${ending}" is not a file's ending.`, key, "Put a glob under `file_patterns`.");
    else if (Object.hasOwn(LANGUAGES, ending))
      section.fields.fault(`"${ending}" is a language, not a file's ending.`, key, `Write ${LANGUAGES[ending]}.`);
  }
  return endings.map((ending) => `.${ending}`);
}

function globsIn(section: FrontMatterMapping, key: string): (FilePattern & { globs: string[] })[] {
  return section.texts(key).flatMap((text, index) => {
    if (REGEX_SYNTAX.test(text))
      section.doubt(
        `\`${text}\` looks like a regex, but \`${key}\` takes globs.`,
        key,
        "Write one such as src/**/*.ts.",
      );
    const globs = splitGlobs(text);
    // A file's name may hold a comma too.
    const whole = globs.length > 1 && !text.includes("*") ? [text] : [];
    return globs.map((written) => {
      const fits = globMatcher([...whole, written.replace(/^!/, "")]);
      return { key, written, line: section.lineOf(key, index), fits, globs: [...whole, written] };
    });
  });
}
