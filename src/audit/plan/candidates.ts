import { compareText } from "../../base/text";
import type { ChangedFile, SortedFiles } from "../change/files";
import { type Rule, seesWholeChange } from "../rules/rule";
import type { Cut, cutFile } from "../segments/cut";
import { rowsFor, type Segment } from "../segments/segment";
import { bundlesOf, wholeChangeSegment } from "./bundles";

export function needsSyntax({ check, focus, touches }: Rule): boolean {
  return check.kind !== "regex" || focus === "method" || touches.length > 0;
}

export type Cuts = ReadonlyMap<ChangedFile, Cut>;

/** Cuts the files that some rule applies to. */
export async function cutsOf(
  files: readonly ChangedFile[],
  rules: readonly Rule[],
  cut: typeof cutFile,
): Promise<Cuts> {
  const cuts = new Map<ChangedFile, Cut>();
  for (const file of files) {
    const applying = rules.filter((rule) => rule.appliesTo(file.diff.path));
    if (applying.length > 0) cuts.set(file, await cut(file, applying.some(needsSyntax)));
  }
  return cuts;
}

/** For each rule, the segments or bundles that pass every test but its regexes. */
export function candidatesOf({ files, gone }: SortedFiles, rules: readonly Rule[], cuts: Cuts): Map<Rule, Segment[]> {
  const all = [...files, ...gone].sort((a, b) => compareText(a.diff.path, b.diff.path));
  const unitsOf = (rule: Rule): Segment[] => {
    const own = all.filter(({ diff }) => rule.appliesTo(diff.path));
    if (!seesWholeChange(rule))
      return own.flatMap((file) => cuts.get(file)?.[rule.focus === "method" ? "method" : "file"] ?? []);
    const definitions = rule.background.includes("definitions");
    return bundlesOf(own.flatMap((file) => wholeChangeSegment(file, cuts.get(file), definitions) ?? []));
  };
  return new Map(rules.map((rule) => [rule, unitsOf(rule).filter((unit) => concerns(rule, unit))]));
}

function concerns(rule: Rule, unit: Segment): boolean {
  const touched = rule.touches.length === 0 || rule.touches.some((construct) => unit.touches.has(construct));
  // A rename changes no row.
  return touched && (rowsFor(rule, unit).length > 0 || (seesWholeChange(rule) && !rule.newCodeOnly));
}
