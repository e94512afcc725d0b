import { posix } from "node:path";
import { unique } from "../../base/lists";
import type { Reporter } from "../../base/system";
import { clip, toLf } from "../../base/text";
import type { Change } from "../change/change";
import { foldersOf } from "../change/snapshot";
import { readFrontMatter } from "../rules/front-matter";
import { globMatcher, sortGlobs, splitGlobs } from "../rules/globs";
import type { Attachment } from "./listing";

const MAX_CHARACTERS = 20_000;
const MAX_CHARACTERS_A_PROMPT = 60_000;
const IN_ANY_FOLDER = ["REVIEW.md", "AGENTS.md", "CLAUDE.md", "GEMINI.md"];
const COPILOT = ".github/copilot-instructions.md";
// https://docs.github.com/en/copilot/how-tos/copilot-cli/customize-copilot/add-custom-instructions
const COPILOT_DIRECTORY = ".github/instructions";
const CURSOR_DIRECTORY = ".cursor/rules";
export const CONTRIBUTING = ["CONTRIBUTING.md", ".github/CONTRIBUTING.md", "docs/CONTRIBUTING.md"];

export interface Guidelines {
  shown: Attachment[];
  /** Files that a judge is told of, and may ask for. */
  named: string[];
}

interface Guideline extends Attachment {
  /** Undefined for a file that applies only when somebody asks for it. */
  governs?: (path: string) => boolean;
}

/** Reads what may govern any of `paths`. The result gives the guidelines for some of them. */
export async function readGuidelines(
  { trusted }: Change,
  paths: readonly string[],
  reporter: Reporter,
): Promise<(paths: readonly string[]) => Guidelines> {
  const folders = unique(paths.flatMap(foldersOf));
  const within = (names: string[]): string[] => folders.flatMap((top) => names.map((name) => posix.join(top, name)));
  const listed = await trusted.list([COPILOT_DIRECTORY, ...within([CURSOR_DIRECTORY])]);
  const scoped = listed.paths.filter((path) => /\.mdc?$/i.test(path)).sort();
  const wanted = unique([COPILOT, ...within(IN_ANY_FOLDER), ...scoped, ...CONTRIBUTING]);
  const texts = await (trusted.textsWithUtf16?.(wanted) ?? trusted.texts(wanted));
  const all = wanted.flatMap((path) => {
    const text = proseOf(texts.get(path));
    return text ? (guidelineOf(path, text.replaceAll("\r", "\n"), scoped.includes(path)) ?? []) : [];
  });
  return (some) => {
    const governing = withoutCopies(all.filter(({ governs }) => governs && some.some(governs)));
    const named = all.flatMap(({ path, governs }) => (governs ? [] : path));
    return withinLimits(governing, named, reporter);
  };
}

/** The file's text, unless it is empty or a symbolic link, which git stores as the path that it points to. */
export function proseOf(whole = ""): string | undefined {
  const text = toLf(whole).trim();
  return text === "" || (!/\s/.test(whole) && /[./]/.test(text)) ? undefined : text;
}

export function withoutCopies<T extends Attachment>(all: readonly T[]): T[] {
  return all.filter(({ text }, index) => all.findIndex((other) => other.text === text) === index);
}

export function clipped({ path, text, globs }: Attachment): Attachment {
  return { path, globs, text: clip(text, MAX_CHARACTERS) };
}

function guidelineOf(path: string, whole: string, scoped: boolean): Guideline | undefined {
  if (CONTRIBUTING.includes(path)) return { path, text: whole };
  const folder = path.startsWith(".github/") && (scoped || path === COPILOT) ? "" : folderOf(path);
  const inFolder = (changed: string): boolean => changed.startsWith(folder);
  if (!scoped) return { path, text: whole, governs: inFolder };
  const { document, body: text } = readFrontMatter({ name: path, text: whole }, []);
  const settings = document.value as Record<string, unknown>;
  if (!text || /code-review/.test(JSON.stringify(settings.excludeAgent ?? ""))) return undefined;
  if (/^true$/i.test(`${settings.alwaysApply}`)) return { path, text, governs: inFolder };
  const globs = [settings.applyTo ?? settings.globs].flat().flatMap((each) => (each ? splitGlobs(`${each}`) : []));
  if (globs.length === 0) return { path, text };
  const { inclusions, exclusions } = sortGlobs(globs);
  const [included, excluded] = [globMatcher(inclusions.length > 0 ? inclusions : ["**"]), globMatcher(exclusions)];
  const governs = (changed: string): boolean => {
    // People write a nested file's globs from the top, and from its own folder.
    const names = [changed, changed.slice(folder.length)];
    return inFolder(changed) && names.some(included) && !names.some(excluded);
  };
  return { path, text, globs, governs };
}

/** `web/` for both `web/AGENTS.md` and `web/.cursor/rules/style.mdc`. */
function folderOf(path: string): string {
  const cursor = path.indexOf(`${CURSOR_DIRECTORY}/`);
  return path.slice(0, cursor >= 0 ? cursor : path.lastIndexOf("/") + 1);
}

function withinLimits(governing: readonly Attachment[], named: string[], reporter: Reporter): Guidelines {
  const shown: Attachment[] = [];
  let room = MAX_CHARACTERS_A_PROMPT;
  for (const whole of governing) {
    const guideline = clipped(whole);
    if (guideline.text.length > room) {
      named.push(whole.path);
      reporter.warn("notice", `Prompts have no room for ${whole.path}, and only name it.`);
      continue;
    }
    if (guideline.text !== whole.text)
      reporter.warn("notice", `Prompts hold only the first 20,000 characters of ${whole.path}.`);
    room -= guideline.text.length;
    shown.push(guideline);
  }
  return { shown, named };
}
