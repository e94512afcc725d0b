import { unique } from "../base/lists";
import type { Git } from "./git";

const MOST_NAMES = 40;
// A name that more places define says nothing of which is meant.
const MOST_PLACES = 2;
/** A word that is written as code is: called, between backticks, or in camelCase or snake_case. */
const NAME = /\b[A-Za-z]\w{2,60}(?=[(`])|\b[A-Za-z][a-z\d]{1,30}[A-Z_]\w{1,40}\b/g;
const KEYWORD = "(^|[ \t])(function|def|fn|func|fun|class|struct|interface)|^(export )?(const|let|var|type)";

/** Where tracked files seem to define the names that these texts mention. It goes by keywords, so it may miss some. */
export async function findDefinitions(git: Git, texts: readonly string[]): Promise<{ path: string; line: number }[]> {
  const names = unique(texts.flatMap((text) => text.match(NAME) ?? [])).slice(0, MOST_NAMES);
  const root = names.length > 0 && (await git.root());
  if (!root) return [];
  const pattern = `(${KEYWORD}) (${names.join("|")})[ (<:={]`;
  const flags = ["-I", "-z", "-n", "-o", "-E", "--no-color", "--no-column", "--no-textconv", "--full-name"];
  const output = (await git.attempt(["-C", root, "grep", ...flags, "-e", pattern])) ?? "";
  const found = Array.from(output.matchAll(/([^\0\n]+)\0(\d+)\0[^\n]*? (\w+)\W\n/g), ([, path = "", line, name]) => ({
    path,
    line: Number(line),
    name,
  }));
  const byName = Map.groupBy(found, ({ name }) => name);
  return names.flatMap((name) => {
    const places = byName.get(name) ?? [];
    return places.length > MOST_PLACES ? [] : places.map(({ path, line }) => ({ path, line }));
  });
}
