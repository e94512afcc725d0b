// Rules choose their files as they do without `--group`. Here those choices are turned round: each file is shown once,
// with the rules that chose it.

import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { compareText } from "../../base/text";
import { isAdded, isRemoved, type Row, rowsOf } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import { type Rule, seesWholeChange } from "../rules/rule";
import type { Segment } from "../segments/segment";
import { bundleOf, byPath, nearChanges, packsOf, sizeOf, wholeChangeSegment } from "./bundles";
import type { Cuts } from "./candidates";
import { groupPrompt, ruledListing } from "./group-prompt";
import type { Background } from "./prompt";
import { type Folded, foldRepeats } from "./repeats";
import type { RuleSegments } from "./select";
import { type Bundle, type GroupedTask, isBundle, pathOf, pathsOf, type Task, taskId } from "./task";
import { type Materials, otherFiles, tasksOf } from "./tasks";

/** How many rows of a function may stand on each side of a change. The widest that there is room for is taken. */
const WIDTHS = [200, 25, 12, 6];
/** That room, as a share of the hunks' size. Whole functions around one-line edits would cost many times the diff. */
const ROOM_SHARE = 0.5;
const LEAST_ROOM = 12_000;

interface RuleFiles {
  rule: Rule;
  files: Set<ChangedFile>;
  reach: Bundle["reach"];
  /** Alone, the rule would see all its files in one prompt, so they are kept in one if they can be. */
  together: boolean;
}

/** The agent's tasks by model and then by path, and after them the scripts'. */
export function groupedTasksOf(selections: readonly RuleSegments[], cuts: Cuts, materials: Materials): Task[] {
  const { judged = [], exact = [] } = Object.groupBy(selections, ({ rule }) =>
    rule.check.kind === "agent" ? "judged" : "exact",
  );
  // A file that some rule chose has a change to show.
  const hunksOf = perObject((file: ChangedFile) => wholeChangeSegment(file, cuts.get(file), false) as Segment);
  const widestOf = perObject((file: ChangedFile) => widened(hunksOf(file), cuts, Math.max(...WIDTHS)));
  const all = judged.map((selection) => ruleFilesOf(selection, widestOf));
  const byModel = [...Map.groupBy(all, ({ rule }) => rule.model ?? "")].sort(([a], [b]) => compareText(a, b));
  const grouped = byModel.flatMap(([, rules]) =>
    packsFor(rules, hunksOf).map((pack) => groupedTask(pack, rules, cuts, materials)),
  );
  return [...grouped, ...tasksOf(exact, materials)];
}

function ruleFilesOf({ rule, segments }: RuleSegments, segmentOf: (file: ChangedFile) => Segment): RuleFiles {
  const files = new Set(segments.flatMap((each) => (isBundle(each) ? each.members : each)).map(({ file }) => file));
  const reach = segments.find(isBundle)?.reach ?? byPath([...files].map(segmentOf));
  return { rule, files, reach, together: seesWholeChange(rule) && segments.length === 1 };
}

function packsFor(rules: readonly RuleFiles[], hunksOf: (file: ChangedFile) => Segment): Folded[][] {
  const inOrder = (a: Segment, b: Segment): number => compareText(pathOf(a), pathOf(b));
  const segments = unique(rules.flatMap(({ files }) => [...files]))
    .map(hunksOf)
    .sort(inOrder);
  // An edit stands for its copies only among files with the same rules, or some rule might never meet it.
  const alike = Map.groupBy(segments, ({ file }) => rules.map(({ files }) => Number(files.has(file))).join(""));
  const together = rules.flatMap((each) => (each.together ? [each.files] : [])).sort((a, b) => a.size - b.size);
  return packsOf([...alike.values()].flatMap(foldRepeats).sort(inOrder), together);
}

function groupedTask(pack: Folded[], all: readonly RuleFiles[], cuts: Cuts, materials: Materials): GroupedTask {
  const { change, guidelinesFor } = materials;
  const members = withContext(pack, cuts);
  const paths = unique(members.map(pathOf));
  const assignments = all.flatMap(({ rule, files, reach }): GroupedTask["assignments"] => {
    const own = members.filter(({ file }) => files.has(file));
    if (own.length === 0) return [];
    const guidelines = rule.background.includes("guidelines") ? guidelinesFor?.(own.map(pathOf)) : undefined;
    return [{ rule, segment: bundleOf(own, reach), guidelines }];
  });
  const rules = assignments.map(({ rule }) => rule);
  const [guided, tested] = (["guidelines", "tests"] as const).map((kind) =>
    unique(assignments.flatMap(({ rule, segment }) => (rule.background.includes(kind) ? pathsOf(segment) : []))),
  );
  const background = {
    guidelines: guided?.length ? guidelinesFor?.(guided) : undefined,
    tests: tested?.length ? materials.tests.forGroup(tested, paths) : undefined,
  };
  const code = ruledListing(members, ({ file }) => all.flatMap(({ rule, files }) => (files.has(file) ? rule : [])));
  const parts = { rules, code, ...background };
  const [intent, others] = rules.some(seesWholeChange)
    ? [materials.intent, otherFiles(change, paths, background.tests)]
    : [{}, []];
  return {
    id: idOf(assignments, pack, background),
    assignments,
    paths,
    prompt: groupPrompt({ ...parts, intent, others }),
    essence: () => groupPrompt({ ...parts, intent: { ...intent, commits: [] } }),
  };
}

/** Nothing that this program words goes into it: not the prompt, the code around the hunks, or a built-in rule's text. */
function idOf(assignments: GroupedTask["assignments"], pack: readonly Folded[], background: Background): string {
  const rules = assignments.map(({ rule, segment }) => [
    rule.name,
    rule.builtin || [rule.description, rule.category, rule.body, rule.documentation, rule.model],
    seesWholeChange(rule),
    rule.newCodeOnly,
    pathsOf(segment),
  ]);
  const code = pack.map(({ file: { diff }, rows, changed, repeats = [] }) => {
    const own = new Set([...rows, ...changed]);
    const hunks = rowsOf(diff).flatMap((row) => (own.has(row) ? [[row.left, row.right, row.text]] : []));
    return [diff.path, diff.status, diff.previousPath, hunks, repeats.flatMap(({ places }) => places)];
  });
  const texts = [...(background.guidelines?.shown ?? []), ...(background.tests?.related ?? [])];
  return taskId("group", JSON.stringify([rules, code, texts.map(({ path, text }) => [path, text])]));
}

function withContext(pack: Folded[], cuts: Cuts): Folded[] {
  const total = (members: readonly Folded[]): number => members.reduce((sum, each) => sum + sizeOf(each), 0);
  const limit = total(pack) + Math.max(LEAST_ROOM, ROOM_SHARE * total(pack));
  for (const width of WIDTHS) {
    const members = pack.map((member) => widened(member, cuts, width));
    if (total(members) <= limit) return members;
  }
  return pack;
}

/** Adds unchanged rows of the functions that it changes. */
function widened(member: Folded, cuts: Cuts, width: number): Folded {
  const [whole] = cuts.get(member.file)?.file ?? [];
  if (!whole) return member;
  const shown = new Set(member.rows);
  const near = nearChanges({ rows: whole.rows, changed: member.changed.filter((row) => shown.has(row)) }, width);
  const isUnchanged = (row: Row): boolean => !isAdded(row) && !isRemoved(row);
  for (const row of near.filter(isUnchanged)) shown.add(row);
  return { ...member, rows: member.file.rows.filter((row) => shown.has(row)) };
}
