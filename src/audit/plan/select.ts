import { perObject } from "../../base/memo";
import type { System } from "../../base/system";
import { placeLabel } from "../../base/text";
import { isAdded, type Row } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import { type Search, searchAll } from "../regex/search";
import type { Rule, RulePattern } from "../rules/rule";
import type { Segment } from "../segments/segment";
import { bundleOf, byPath } from "./bundles";
import { type Gap, isBundle } from "./task";

export interface RuleSegments {
  rule: Rule;
  segments: Segment[];
  /** The added rows that its `violation_regex` matches. */
  violations: { segment: Segment; row: Row }[];
}

/** A text to search, and where it is from. */
interface Subject {
  segment: Segment;
  row: Row;
  text: string;
}

/** Narrows each rule's segments by its regexes. A rule with a runaway regex is dropped, and becomes a gap. */
export async function select(
  system: System,
  candidates: ReadonlyMap<Rule, readonly Segment[]>,
): Promise<{ selections: RuleSegments[]; gaps: Gap[] }> {
  const searches: (Search & { rule: Rule; pattern: RulePattern; subjects: Subject[] })[] = [];
  const [allChanged, addedOnly] = [perObject(changedText(false)), perObject(changedText(true))];
  const lines = perObject(addedLines);
  for (const [rule, segments] of candidates) {
    const add = (pattern: RulePattern, subjects: Subject[]): number =>
      searches.push({ rule, pattern, subjects, texts: subjects.map(({ text }) => text) });
    const greps = [...rule.grepAll, ...rule.grepAny];
    const changes = greps.length > 0 ? segments.map(rule.newCodeOnly ? addedOnly : allChanged) : [];
    for (const pattern of greps) add(pattern, changes);
    if (rule.check.kind === "regex") add(rule.check.pattern, segments.flatMap(lines));
  }

  const results = await searchAll(system, searches);
  const hits = new Map<RulePattern, Subject[]>();
  const gaps = new Map<Rule, Gap>();
  for (const [index, { rule, pattern, subjects }] of searches.entries()) {
    const result = results[index] ?? { hits: [] };
    if ("hits" in result)
      hits.set(
        pattern,
        result.hits.flatMap((at) => subjects[at] ?? []),
      );
    else gaps.set(rule, runaway(rule, pattern, subjects[result.stuckAt] as Subject));
  }

  const matchedBy = (pattern: RulePattern): Set<Segment> => new Set(hits.get(pattern)?.map(({ segment }) => segment));
  const selections = [...candidates].flatMap(([rule, all]): RuleSegments[] => {
    if (gaps.has(rule)) return [];
    const [every, some] = [rule.grepAll.map(matchedBy), rule.grepAny.map(matchedBy)];
    const passes = (segment: Segment): boolean =>
      every.every((set) => set.has(segment)) && (some.length === 0 || some.some((set) => set.has(segment)));
    const found = rule.check.kind === "regex" ? (hits.get(rule.check.pattern) ?? []) : [];
    return [{ rule, segments: all.filter(passes), violations: found.filter(({ segment }) => passes(segment)) }];
  });
  return { selections, gaps: [...gaps.values()] };
}

/** A rule's selection, less some files. */
export function withoutFiles(
  { rule, segments, violations }: RuleSegments,
  files: ReadonlySet<ChangedFile>,
): RuleSegments {
  const isKept = ({ file }: Segment): boolean => !files.has(file);
  const narrowed = (segment: Segment): Segment[] => {
    if (!isBundle(segment)) return [segment].filter(isKept);
    const members = segment.members.filter(isKept);
    return members.length > 0 ? [bundleOf(members, byPath([...segment.reach.values()].filter(isKept)))] : [];
  };
  return {
    rule,
    segments: segments.flatMap(narrowed),
    violations: violations.filter(({ segment }) => isKept(segment)),
  };
}

/** As in PRRadar, `grep` sees the changed lines together, without their `+` and `-`. */
function changedText(addedOnly: boolean): (segment: Segment) => Subject {
  return (segment) => {
    const rows = addedOnly ? segment.changed.filter(isAdded) : segment.changed;
    return { segment, row: rows.find(isAdded) ?? (rows[0] as Row), text: rows.map((row) => row.text).join("\n") };
  };
}

function addedLines(segment: Segment): Subject[] {
  return segment.changed.filter(isAdded).map((row) => ({ segment, row, text: row.text }));
}

function runaway(rule: Rule, pattern: RulePattern, { segment, row }: Subject): Gap {
  const [path, line] = [segment.file.diff.path, row.right ?? row.left];
  const reason =
    `The regex \`${pattern.written}\` (${placeLabel(rule.file, pattern.line)}) ran away on ${placeLabel(path, line)} ` +
    "and was stopped, so the rule was not applied. Remove its nested or repeated quantifiers.";
  return { status: "failed", rule: rule.name, path, line, reason };
}
