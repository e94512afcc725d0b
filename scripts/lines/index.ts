import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Carried, LineCarrier, wholeFile } from "../../src/diff/carry";
import { markdownTable } from "../lib/table";
import EDITED from "./edited-lines.json";
import { blamed, type VersionPair, versionPairs } from "./history";
import REPOSITORIES from "./repositories.json";

// Usage: scripts/measure-lines CLONE... Each clone is known by holding a commit from repositories.json.
// --show prints every line that is taken as exact where blame disagrees.

const PAIRS_EACH = 60;
/** Lines further than this from any change are trivial, and would flatter the figures. */
const NEAR = 10;

const [caller = "", ...args] = Bun.argv.slice(2);
const clones = args
  .filter((arg) => !arg.startsWith("--"))
  .map((path) => resolve(caller, path))
  .filter(existsSync);
const counts = new Map<string, [hit: number, of: number]>();

function count(name: string, hit: boolean) {
  const [hits, total] = counts.get(name) ?? [0, 0];
  counts.set(name, [hits + Number(hit), total + 1]);
}

/** As little as GitHub keeps with a comment: its line, three above, and git's heading for them. */
function fromHunk({ old, now }: VersionPair, line: number) {
  const first = Math.max(1, line - 3);
  const heading = old.slice(0, first - 1).findLast((text) => /^[A-Za-z_$]/.test(text));
  const excerpt = { lines: old.slice(first - 1, line), first, whole: false, heading };
  return new LineCarrier(excerpt, now).carry({ startLine: line, line });
}

function show({ path, after, old, now }: VersionPair, mode: string, line: number, to: number, truth?: number) {
  const around = (lines: string[], at: number) =>
    lines
      .slice(Math.max(0, at - 5), at + 2)
      .map((text, offset) => `${offset + Math.max(0, at - 5) + 1 === at ? ">" : " "} ${text}`);
  console.log(
    [
      `\n${mode} ${after.slice(0, 9)} ${path}: ${line} -> ${to}, blame ${truth}`,
      ...around(old, line),
      "  ---",
      ...around(now, to),
    ].join("\n"),
  );
}

/** `truths` are the line's new numbers by plain blame, by blame that ignores white space, and by blame that follows moves too. */
function judge(
  pair: VersionPair,
  mode: string,
  line: number,
  found: Carried | undefined,
  truths: (number | undefined)[],
) {
  const [plain, reindented] = truths;
  if (plain) count(`${mode}: surviving lines near a change, found`, found?.line === plain);
  if (plain) count(`${mode}: surviving lines near a change, exact`, found?.fit === "exact");
  else if (reindented) count(`${mode}: re-indented lines, found`, found?.line === reindented);
  if (found?.fit !== "exact") return;
  const disagrees = !truths.includes(found.line);
  count(`${mode}: exact where blame disagrees`, disagrees);
  if (disagrees && args.includes("--show")) show(pair, mode, line, found.line, plain);
}

function measurePair(pair: VersionPair) {
  const blames = [blamed(pair), blamed(pair, "-w"), blamed(pair, "-w", "-M")];
  const carrier = new LineCarrier(wholeFile(pair.old), pair.now);
  const shifts = pair.old.map((_, index) => (blames[0].get(index + 1) ?? Number.NaN) - index);
  for (const [index, text] of pair.old.entries()) {
    if (text.trim() === "") continue;
    const line = index + 1;
    const truths = blames.map((each) => each.get(line));
    const found = carrier.carry({ startLine: line, line });
    if (truths[0]) count("Commit: surviving lines, found", found?.line === truths[0]);
    if (shifts.slice(Math.max(0, index - NEAR), line + NEAR).every((shift) => shift === shifts[index])) continue;
    judge(pair, "Commit", line, found, truths);
    judge(pair, "Hunk", line, fromHunk(pair, line), truths);
  }
}

/** The labels give, for an old line that blame calls lost, the new lines that are its successor. */
function measureEdited(pair: VersionPair) {
  for (const { line, successors } of EDITED.filter(
    ({ after, path }) => pair.after.startsWith(after) && path === pair.path,
  )) {
    const found = new LineCarrier(wholeFile(pair.old), pair.now).carry({ startLine: line, line });
    const right = found?.fit !== "gone" && (successors as number[]).includes(found?.line ?? 0);
    if (successors.length === 0)
      count(
        "Commit: lines with no successor, approximate or gone",
        found?.fit === "approximate" || found?.fit === "gone",
      );
    else count("Commit: edited lines, found", right);
    if (successors.length > 0 && !right) count("Commit: of the rest, marked approximate", found?.fit === "approximate");
  }
}

for (const { repository, tip, every } of REPOSITORIES) {
  const clone = clones.find((path) => Bun.spawnSync(["git", "-C", path, "cat-file", "-e", tip]).success);
  const pairs = clone ? versionPairs(clone, tip, PAIRS_EACH, every) : [];
  console.log(
    clone ? `${repository}: ${pairs.length} pairs of versions` : `${repository}: skipped, no clone was given`,
  );
  for (const pair of pairs) measurePair(pair);
  for (const pair of pairs) measureEdited(pair);
}
const rows = [...counts]
  .sort()
  .map(([name, [hits, total]]) => [name, `${hits} of ${total}`, `${((100 * hits) / total).toFixed(2)}%`]);
console.log(`\n${markdownTable(["Known: measure", "Lines", "Share"], rows)}`);
