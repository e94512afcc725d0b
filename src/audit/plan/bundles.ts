import { compareText } from "../../base/text";
import { isAdded, isRemoved, type Row, rowsOf } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import type { Cut } from "../segments/cut";
import { partsOf, type Segment } from "../segments/segment";
import { MAX_LINE } from "./listing";
import { type Relation, relationsOf } from "./relations";
import { type Folded, foldRepeats } from "./repeats";
import { type Bundle, pathOf } from "./task";

/** About 20,000 tokens. */
const MAX_CHARACTERS = 80_000;
/** A row's number and mark. */
const ROW_OVERHEAD = 7;
const PART_LIMITS = { rows: 2000, characters: 60_000 };
const ROWS_AROUND = 25;
const WHOLE_DELETED_ROWS = 200;

/**
 * A file as a rule for the whole change sees it: every hunk, moved code too, under the line that declares its function.
 * `definitions` adds more of that function. Undefined when only blank lines changed.
 */
export function wholeChangeSegment(file: ChangedFile, cut: Cut | undefined, definitions: boolean): Segment | undefined {
  const { diff } = file;
  const inDiff = rowsOf(diff);
  const changed = inDiff.filter((row) => (isAdded(row) || isRemoved(row)) && row.text.trim() !== "");
  if (diff.status === "removed") return { file, rows: inDiff.filter(isOutline), changed, touches: new Set() };
  if (changed.length === 0 && diff.status !== "renamed") return undefined;
  const [whole] = cut?.file ?? [];
  const heads = cut?.method.flatMap((segment) => segment.head ?? []) ?? [];
  const shown = new Set([...inDiff, ...heads, ...(definitions && whole ? nearChanges(whole, ROWS_AROUND) : [])]);
  const rows = file.rows.filter((row) => shown.has(row));
  return { file, rows, changed, touches: whole?.touches ?? new Set(), inFunction: whole?.inFunction };
}

/** Of a long deleted file, the start and then the outer lines, which declare what others may still use. */
function isOutline(row: Row, index: number): boolean {
  return index < WHOLE_DELETED_ROWS || /^( {0,4}|\t)[\p{L}_$#@]/u.test(row.text);
}

export function nearChanges({ rows, changed }: Pick<Segment, "rows" | "changed">, around: number): Row[] {
  const own = new Set(changed);
  const near: boolean[] = new Array(rows.length).fill(false);
  for (const [index, row] of rows.entries())
    if (own.has(row)) near.fill(true, Math.max(0, index - around), index + around + 1);
  return rows.filter((_, index) => near[index]);
}

export function bundlesOf(segments: readonly Segment[]): Bundle[] {
  const reach = byPath(segments);
  return packsOf(foldRepeats(segments)).map((members) => bundleOf(members, reach));
}

/** A link that becomes a file is deleted and added under one path. Findings are about the new one. */
export function byPath(segments: readonly Segment[]): Map<string, Segment> {
  const deleted = segments.filter(({ file }) => file.diff.status === "removed");
  const kept = segments.filter(({ file }) => file.diff.status !== "removed");
  return new Map([...deleted, ...kept].map((segment) => [pathOf(segment), segment]));
}

/**
 * All the files if they fit one prompt. Otherwise several packs, each keeping related files together, and before that
 * the files of each set in `together`.
 */
export function packsOf(files: readonly Folded[], together: readonly ReadonlySet<ChangedFile>[] = []): Folded[][] {
  const { hidden = [], shown = [] } = Object.groupBy(files, (each) => (each.shownAt ? "hidden" : "shown"));
  const parts = shown.flatMap((each) => (sizeOf(each) > MAX_CHARACTERS ? partsOf(each, PART_LIMITS) : each));
  const groups = new Groups(parts);
  if (groups.size > MAX_CHARACTERS) {
    const asked = together.flatMap((set) =>
      parts.filter(({ file }) => set.has(file)).map((part, _, [first = part]): Relation => [first, part]),
    );
    for (const [a, b] of [...asked, ...relationsOf(parts)]) groups.join(a, b);
  }
  const copiesOf = Map.groupBy(hidden, (each) => each.shownAt);
  return groups.packed().map((pack) => {
    const copies = pack.flatMap(({ rows }) => rows.flatMap((row) => copiesOf.get(row) ?? []));
    return [...pack, ...copies].sort((a, b) => compareText(pathOf(a), pathOf(b)));
  });
}

export function bundleOf(members: Folded[], reach: Bundle["reach"]): Bundle {
  const changed = members.flatMap((member) => member.changed);
  const touches = new Set(members.flatMap((member) => [...member.touches]));
  const first = members[0] as Segment;
  const rows = members.flatMap((member) => (member.file === first.file ? member.rows : []));
  return { file: first.file, rows, changed, touches, members, reach };
}

export function sizeOf(segment: Segment): number {
  const heading = pathOf(segment).length + ROW_OVERHEAD;
  return segment.rows.reduce((size, row) => size + Math.min(row.text.length, MAX_LINE) + ROW_OVERHEAD, heading);
}

interface Group {
  members: Segment[];
  size: number;
}

/** Files that stay together. No group outgrows a prompt. */
class Groups {
  private readonly groupOf: Map<Segment, Group>;
  readonly size: number;

  constructor(segments: readonly Segment[]) {
    this.groupOf = new Map(segments.map((each) => [each, { members: [each], size: sizeOf(each) }]));
    this.size = [...this.groupOf.values()].reduce((sum, group) => sum + group.size, 0);
  }

  join(a: Segment, b: Segment): void {
    const [one, other] = [this.groupOf.get(a), this.groupOf.get(b)];
    if (!one || !other || one === other || one.size + other.size > MAX_CHARACTERS) return;
    const [small, large] = one.members.length < other.members.length ? [one, other] : [other, one];
    large.size += small.size;
    for (const member of small.members) {
      large.members.push(member);
      this.groupOf.set(member, large);
    }
  }

  /** Fills prompts in the order of paths, which keeps a folder's files together. */
  packed(): Segment[][] {
    const packs: Group[] = [];
    for (const group of new Set(this.groupOf.values())) {
      const last = packs.at(-1);
      if (!last || last.size + group.size > MAX_CHARACTERS) packs.push(group);
      else {
        last.size += group.size;
        last.members.push(...group.members);
      }
    }
    return packs.map((pack) => pack.members);
  }
}
