import { posix } from "node:path";
import { isTest, languageOf, testedName } from "../change/languages";
import type { Segment } from "../segments/segment";
import { pathOf } from "./task";

const IMPORT =
  /^\s*(import|from|(pub\s+)?(use|mod)|using|require\w*|include\w*|#\s*(include|import))\b|\bfrom\s+["']|\b(require|import)\s*\(|^\s*(\w+ )?"[\w./-]+\/[\w.-]+"$/;
/** Files that are imported by the name of their folder. */
const FOLDER_MODULE = /(^|\/)(index|mod|__init__)\.\w+$|\.go$/;
const MAX_IMPORT_LINE = 300;
// A name that more files than this share says nothing of which is meant.
const MAX_NAMESAKES = 200;

export type Relation = [Segment, Segment];

/** Which changed files belong together, judged by names. The closest come first: a test and its source, then imports. */
export function relationsOf(segments: readonly Segment[]): Relation[] {
  const named = segments.flatMap((segment) => namesOf(segment).map((name) => ({ segment, name })));
  const byName = Map.groupBy(named, ({ segment, name }) => keyOf(segment, name));
  const find = (from: Segment, name: string, hints: readonly string[]): Relation[] => {
    const namesakes = byName.get(keyOf(from, name)) ?? [];
    if (namesakes.length > MAX_NAMESAKES) return [];
    const others = namesakes.flatMap(({ segment }) => (segment === from ? [] : segment));
    return likeliest(others, hints, pathOf(from)).map((to) => [from, to]);
  };
  const tests = segments.filter((segment) => isTest(pathOf(segment)));
  return [
    ...tests.flatMap((test) => find(test, testedName(pathOf(test)), [])),
    ...segments.flatMap((from) => importsOf(from).flatMap((words) => words.flatMap((word) => find(from, word, words)))),
  ];
}

function keyOf(segment: Segment, name: string): string {
  return `${languageOf(pathOf(segment))} ${name.toLowerCase()}`;
}

function namesOf({ file: { diff } }: Segment): string[] {
  return [diff.path, diff.previousPath ?? []].flat().flatMap((path) => {
    const { name, dir } = posix.parse(path);
    return FOLDER_MODULE.test(path) ? [name, posix.basename(dir)] : [name];
  });
}

/** The words of each import. Those of `import "./cart.model"` are `import`, `cart.model`, `cart` and `model`. */
function importsOf({ file }: Segment): string[][] {
  return file.rows
    .filter(({ text }) => text.length <= MAX_IMPORT_LINE && IMPORT.test(text))
    .map(({ text }) => [...new Set([/\w[\w.-]*/g, /[\w-]+/g].flatMap((word) => text.match(word) ?? []))]);
}

/** Of files with one name, those whose folders the import names, and then those nearest to the importer. */
function likeliest(candidates: readonly Segment[], hints: readonly string[], importer: string): Segment[] {
  const near = importer.split("/").slice(0, -1);
  const scores = candidates.map((candidate) => {
    const folders = pathOf(candidate).split("/").slice(0, -1);
    const count = (names: readonly string[]): number => folders.filter((folder) => names.includes(folder)).length;
    return 100 * count(hints) + count(near);
  });
  const best = Math.max(...scores);
  return candidates.filter((_, index) => scores[index] === best);
}
