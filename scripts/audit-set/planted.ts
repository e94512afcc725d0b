import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import planted from "./planted.json";
import type { Folder } from "./set";

/** At a line of the commit's own file: a piece of it replaced, or lines removed and added there. */
interface Edit {
  line: number;
  swap?: string[];
  remove?: number;
  add?: string[];
}

interface Violation {
  rule: string;
  path: string;
  edits: Edit[];
}

/** A real commit, with breaches of the rules in `team-rules/` added to it. */
export interface PlantedCase {
  name: string;
  repository: string;
  commit: string;
  violations: Violation[];
}

export const PLANTED: PlantedCase[] = planted.map((each, index) => ({ name: `change-${index + 1}`, ...each }));

const DEFINITION = /^\s*(func|def|async def) /;
const LINES_AROUND = 3;
/** With these, the commit and so the prompts are the same on every machine. */
const IDENTITY = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "audit-set"],
    [`GIT_${role}_EMAIL`, "audit-set@example.com"],
    [`GIT_${role}_DATE`, "2024-01-01T00:00:00Z"],
  ]),
);

/** A checkout whose last commit is the real one with the violations in it. */
export function plantedCheckout(folder: Folder, each: PlantedCase): string {
  const path = join(folder.top, "planted", each.name);
  if (existsSync(path)) return path;
  const unfinished = `${path}.new`;
  folder.fetchInto(unfinished, each);
  for (const [name, violations] of Map.groupBy(each.violations, ({ path }) => path)) {
    const lines = readFileSync(join(unfinished, name), "utf8").split("\n");
    const edits = violations.flatMap(({ edits }) => edits).sort((a, b) => a.line - b.line);
    for (const { line, swap, remove = 0, add = [] } of edits.reverse()) {
      if (swap) lines[line - 1] = lines[line - 1].replace(swap[0], () => swap[1]);
      else lines.splice(line - 1, remove, ...add);
    }
    writeFileSync(join(unfinished, name), lines.join("\n"));
  }
  const amend = [
    "commit",
    "--quiet",
    "--all",
    "--amend",
    "--no-edit",
    "--no-verify",
    "--no-gpg-sign",
    "--reset-author",
  ];
  const { success, stderr } = Bun.spawnSync(["git", ...amend], {
    cwd: unfinished,
    env: { ...process.env, ...IDENTITY },
  });
  if (!success) throw new Error(`${each.name}: ${stderr}`);
  renameSync(unfinished, path);
  return path;
}

/** Whether a line is within a few of one of the violation's edits, or opens the function that holds one. */
export function isAt(checkout: string, each: PlantedCase, violation: Violation, line: number): boolean {
  const all = each.violations.flatMap(({ path, edits }) => (path === violation.path ? edits : []));
  const lines = readFileSync(join(checkout, violation.path), "utf8").split("\n");
  return violation.edits.some((edit) => {
    const above = all.filter((other) => other.line < edit.line);
    const first = above.reduce((at, { remove = 0, add = [] }) => at + add.length - remove, edit.line);
    const last = first + Math.max(0, (edit.add?.length ?? 0) - 1);
    const opening = lines.slice(0, first).findLastIndex((text) => DEFINITION.test(text)) + 1;
    return line === opening || (line >= first - LINES_AROUND && line <= last + LINES_AROUND);
  });
}
