import { perObject } from "../../base/memo";
import { isAdded, isRemoved, type Row } from "../../diff/model";
import { type ChangeRun, runsOf } from "../../diff/runs";
import type { Screen } from "../screen";
import { changedWords } from "./changed-words";
import { type CodeLine, type Snippet, type Stretch, visibleCode } from "./code-line";

/** Rows are coloured a few dozen at a time, which takes a few milliseconds. */
const SNIPPET = { leastRows: 40, mostRows: 80, mostCharacters: 4000 };
/** Where a line's counterpart is looked for, counted from the same position on the other side. */
const NEARBY = [0, 1, -1, 2, -2, 3, -3, 4, -4];
/** Changed words are not looked for in longer lines. */
const LONGEST_COMPARED = 2000;

/** The index of the row that a changed row is compared with, and its own words that differ. */
interface Counterpart {
  other: number;
  words: Stretch[];
}

/** Gives a run of rows their syntax colours and changed words. It works only on those that are asked for. */
export class PatchLines {
  private readonly starts: number[] = [];
  private readonly snippets = new Map<string, { snippet: Snippet; rows: Row[] }>();
  private readonly runs: ChangeRun[];
  private readonly likeliestOf = new Map<number, Counterpart | undefined>();

  private constructor(private readonly rows: readonly Row[]) {
    this.runs = runsOf(rows);
    let [count, characters] = [Number.POSITIVE_INFINITY, 0];
    for (const [at, row] of rows.entries()) {
      const isBreak = count >= SNIPPET.leastRows && rows[at - 1]?.text === "" && /^ {0,4}\S/.test(row.text);
      if (isBreak || count >= SNIPPET.mostRows || characters > SNIPPET.mostCharacters) {
        this.starts.push(at);
        [count, characters] = [0, 0];
      }
      count++;
      characters += row.text.length;
    }
  }

  static readonly of = perObject((rows: readonly Row[]) => new PatchLines(rows));

  /** `text` is for a caller that shows less or more than the row's own. */
  line(index: number, path: string, screen: Screen, text?: string): CodeLine {
    const row = this.rows[index] as Row;
    const change = isAdded(row) ? "added" : isRemoved(row) ? "removed" : undefined;
    const line: CodeLine = { text: text ?? visibleCode(row.text), change };
    if (!screen.color) return line;
    const { snippet, rows } = this.snippetAt(index, path, change === "removed");
    const tokens = screen.tokensOf?.(snippet);
    // Whatever keeps syntax colours back is short of time for the words too.
    if (screen.tokensOf && !tokens) return line;
    return { ...line, tokens: tokens?.[rows.indexOf(row)], words: change && this.wordsAt(index) };
  }

  /** Each side is read as the code that it is, without the other's rows. */
  private snippetAt(index: number, path: string, isOld: boolean): { snippet: Snippet; rows: Row[] } {
    const at = this.starts.findLastIndex((start) => start <= index);
    const key = `${at} ${isOld}`;
    let known = this.snippets.get(key);
    if (!known) {
      const rows = this.rows
        .slice(this.starts[at], this.starts[at + 1])
        .filter((row) => !(isOld ? isAdded : isRemoved)(row));
      known = { rows, snippet: { language: path, lines: rows.map(({ text }) => visibleCode(text)) } };
      this.snippets.set(key, known);
    }
    return known;
  }

  /** Two lines are counterparts when each is the other's likeliest. */
  private wordsAt(index: number): Stretch[] | undefined {
    const best = this.likeliest(index);
    return best && this.likeliest(best.other)?.other === index ? best.words : undefined;
  }

  private likeliest(index: number): Counterpart | undefined {
    if (!this.likeliestOf.has(index)) this.likeliestOf.set(index, this.findLikeliest(index));
    return this.likeliestOf.get(index);
  }

  private findLikeliest(index: number): Counterpart | undefined {
    const change = this.runs.find(({ end }) => index < end);
    if (!change) return undefined;
    const { firstRemoved: start, firstAdded, end } = change;
    const isOld = index < firstAdded;
    const [from, to, own] = isOld ? [firstAdded, end, start] : [start, firstAdded, firstAdded];
    const opposite = from + index - own;
    for (const other of NEARBY.map((step) => opposite + step).filter((at) => at >= from && at < to)) {
      const [before = "", after = ""] = (isOld ? [index, other] : [other, index]).map((at) => this.rows[at]?.text);
      if (before.length + after.length > LONGEST_COMPARED) continue;
      const words = changedWords(visibleCode(before), visibleCode(after))?.[isOld ? 0 : 1];
      if (words) return { other, words };
    }
    return undefined;
  }
}
