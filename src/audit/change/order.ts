import { type Hunk, isAdded, isRemoved, type Row } from "../../diff/model";
import { type DefinitionRows, definitionsIn } from "./definitions";

export const CLOSER = /^\s*([\])};,]+|end)\s*$/;

/** Where a run of changed rows stands. */
export interface Site {
  path: string;
  hunk: Hunk;
  /** Shared by runs with no unchanged code between them. */
  stretch: number;
}

/** Tells the moves that leave the order of execution alone from those that may not. */
export class Order {
  private readonly owners = new Map<Hunk, Map<Row, DefinitionRows>>();
  private readonly intact = new Map<DefinitionRows, Map<DefinitionRows, boolean>>();
  private readonly steady = new Map<Hunk, { same: boolean; ordered: boolean }>();

  /** `paired` holds the rows whose text is found again on the other side. */
  constructor(private readonly paired: ReadonlySet<Row>) {}

  /** Whether code was only indented where it stood. */
  staysPut(to: Site, from: Site): boolean {
    if (to.hunk !== from.hunk) return false;
    const { same, ordered } = remembered(this.steady, to.hunk, () => {
      const [now, then] = sidesOf(to.hunk);
      return { same: sameTexts(now, then), ordered: sameTexts(this.kept(now), this.kept(then)) };
    });
    return same || (ordered && to.stretch === from.stretch);
  }

  /** Whether a row travelled with the definition around it, whose statements kept their order. */
  movesWhole(to: Site, added: Row, from: Site, removed: Row): boolean {
    const [now, then] = [this.ownerOf(to, added), this.ownerOf(from, removed)];
    if (!now || !then || !isAdded(now.head) || !isRemoved(then.head)) return false;
    if (now.runs && to.path === from.path) return false;
    const known = remembered(this.intact, now, () => new Map<DefinitionRows, boolean>());
    // A line edited on the way gets a task of its own, which shows the rest.
    const edited = (row: Row): boolean => isAdded(row) && !this.paired.has(row) && !CLOSER.test(row.text);
    return remembered(
      known,
      then,
      () =>
        sameTexts(now.rows, then.rows) ||
        (now.rows.some(edited) && sameTexts(this.kept(now.rows), this.kept(then.rows))),
    );
  }

  private ownerOf({ path, hunk }: Site, row: Row): DefinitionRows | undefined {
    const find = (): Map<Row, DefinitionRows> =>
      new Map(sidesOf(hunk).flatMap((side) => [...definitionsIn(path, side)]));
    return remembered(this.owners, hunk, find).get(row);
  }

  /** The code that both sides have. */
  private kept(rows: readonly Row[]): Row[] {
    return rows.filter((row) => (this.paired.has(row) || !(isAdded(row) || isRemoved(row))) && !CLOSER.test(row.text));
  }
}

function sidesOf(hunk: Hunk): [now: Row[], then: Row[]] {
  const rows = hunk.rows.filter((row) => row.text.trim() !== "");
  return [rows.filter((row) => !isRemoved(row)), rows.filter((row) => !isAdded(row))];
}

function sameTexts(a: readonly Row[], b: readonly Row[]): boolean {
  return a.length === b.length && a.every((row, at) => row.text.trim() === b[at]?.text.trim());
}

function remembered<K, V>(made: Map<K, V>, key: K, make: () => V): V {
  return made.get(key) ?? (made.set(key, make()).get(key) as V);
}
