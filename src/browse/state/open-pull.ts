import type { Steps } from "../../base/steps";
import { isRemoved, type Side } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import type { ViewedMark } from "../../pull/changes/viewed";
import type { Target } from "../../pull/lookup/target";
import type { Pull } from "../../pull/pull";
import type { PullDescription } from "../../status/description";
import type { ChosenDiff } from "../../threads/shown-diff";
import { type Card, isOpenItem, markRepeats } from "../data/cards";
import type { CardCode, Discussion, PullChange } from "../data/read";
import type { UnsentText, UnsentTexts } from "../data/unsent-texts";
import { DiffLayout } from "./diff-layout";
import { diffPieces, fileKey, fileListPieces, joined, overviewPieces, type Pieces, sectionsOf } from "./pull-pages";
import { type Measure, ScrollList } from "./scroll-list";
import { type FileSection, rowOn, startsCard, type Unit } from "./units";

export const TABS = ["overview", "files", "diff"] as const;
export type Tab = (typeof TABS)[number];

const LINES_AT_ONCE = 2000;

/** The pull request on screen: its content, what is folded, and the cursor of each of its pages. */
export class OpenPull {
  tab: Tab = "overview";
  readonly lists: Record<Tab, ScrollList>;
  discussion: Discussion = { cards: [], hasDraft: false };
  description: PullDescription;
  changes: ChosenDiff;
  viewed: Map<string, ViewedMark>;
  sections: FileSection[] = [];
  /** By card id. An id without code has been asked for. */
  codes = new Map<string, CardCode>();
  /** By card id: the head's lines for a finding from an earlier round, where they have been found. */
  headLines = new Map<string, LineSpan>();
  readonly layout = new DiffLayout();
  /** The half that the cursor is in, side by side. */
  side: Side = "RIGHT";
  /** The ids of the cards whose code has left the working tree, once that has been asked. */
  gone?: Set<string>;
  /** The conversation comment that holds this sitting's answers to items without a thread. */
  answersUrl?: string;
  /** The first unit of each open item, in reading order. */
  openItems: { tab: Tab; unit: Unit; index: number }[] = [];
  /** A newer head than the one on screen. The diff changes only when the user asks, so none is approved unseen. */
  pushed?: string;
  /** How many writes have been made, and how many of those the status reflects. */
  readonly writes = { made: 0, reflected: 0 };
  /** The key of the line at which a range was started. */
  rangeStart?: string;
  /** The pages with nothing folded, so that a search or `n` can lead into what is. */
  private whole: Record<Tab, Pieces> = { overview: [], files: [], diff: [] };
  private joinedWhole: Partial<Record<Tab, Unit[]>> = {};
  /** The user's own choices, by the key of a file or card. */
  private readonly folds = new Map<string, boolean>();

  constructor(
    readonly target: Target,
    readonly pull: Pull,
    change: PullChange,
    measure: Measure,
    private readonly texts: UnsentTexts,
  ) {
    this.lists = { overview: new ScrollList(measure), files: new ScrollList(measure), diff: new ScrollList(measure) };
    ({ description: this.description, changes: this.changes, viewed: this.viewed } = change);
    texts.load(this.description.url);
    this.rebuild();
  }

  /** The commit on screen. */
  get head(): string {
    return this.changes.diff.head;
  }

  get cards(): Card[] {
    return this.discussion.cards;
  }

  get unsent(): UnsentText[] {
    return this.texts.all.filter(({ pull }) => pull === this.description.url);
  }

  get draftCount(): number {
    return this.cards.reduce((sum, { comments }) => sum + comments.filter(({ pending }) => pending).length, 0);
  }

  replace(change: PullChange, discussion: Discussion): void {
    if (change.changes.diff.head !== this.head) this.layout.forgetFiles();
    ({ description: this.description, changes: this.changes, viewed: this.viewed } = change);
    this.discussion = discussion;
    this.headLines = new Map();
    this.codes = new Map();
    this.gone = undefined;
    this.pushed = undefined;
    this.rangeStart = undefined;
    this.writes.reflected = this.writes.made;
    this.rebuild();
  }

  /** Shows a write at once, without reading everything again. */
  afterWrite(cardId?: string, change?: (card: Card) => void): void {
    const card = this.cards.find(({ id }) => id === cardId);
    if (card) change?.(card);
    this.discussion.cards = this.cards.filter(({ comments }) => comments.length > 0);
    this.writes.made++;
    this.rebuild();
  }

  rebuild(): void {
    for (const card of this.cards) {
      const lines = this.headLines.get(card.id);
      if (lines) Object.assign(card, lines, { originalLine: undefined });
    }
    markRepeats(this.cards);
    this.sections = sectionsOf(this.changes, this.cards);
    const { description, discussion, changes, sections, layout, codes, unsent } = this;
    const content = { description, discussion, changes, sections, layout, codes, unsent };
    this.whole = { overview: overviewPieces(content), files: fileListPieces(content), diff: diffPieces(content) };
    this.joinedWhole = {};
    this.openItems = [];
    for (const tab of TABS) {
      let index = 0;
      for (const piece of this.whole[tab]) {
        const [unit] = piece;
        if (unit?.kind === "comment" && isOpenItem(unit.card)) this.openItems.push({ tab, unit, index });
        index += piece.length;
      }
    }
    this.refold();
  }

  unitsOf(tab: Tab): readonly Unit[] {
    this.joinedWhole[tab] ??= joined(this.whole[tab]);
    return this.joinedWhole[tab];
  }

  /** The unit that shows a line, if any does. A negative line is in the old file. */
  unitAt(file: FileSection, line: number): Unit | undefined {
    const { units, indexOfLine } = this.layout.of(file, this.changes.diff.find(file.path));
    return units[indexOfLine(line)];
  }

  /** Shows a change to the layout of every file: at once around the cursor, and elsewhere in the steps that it gives. */
  layOutAll(): Steps<void> | undefined {
    const { layout, sections } = this;
    const here = sections.findIndex(({ path }) => path === this.lists.diff.current?.file?.path);
    const nearestFirst = [...sections.entries()].sort(([a], [b]) => Math.abs(a - here) - Math.abs(b - here));
    let lines = 0;
    layout.postponed = new Set();
    for (const [, file] of nearestFirst) {
      if (lines > LINES_AT_ONCE) layout.postponed.add(file);
      lines += file.additions + file.deletions;
    }
    this.rangeStart = undefined;
    this.layOut();
    return layout.postponed.size > 0 ? this.catchUp(layout.postponed) : undefined;
  }

  private *catchUp(postponed: Set<FileSection>): Steps<void> {
    for (const file of postponed) {
      yield;
      postponed.delete(file);
      this.layout.of(file, this.changes.diff.find(file.path));
    }
    this.layOut();
  }

  /** Shows a change to the layout, with the cursor staying on its line. */
  layOut(): void {
    const list = this.lists.diff;
    const { current } = list;
    const row =
      current?.kind === "line"
        ? rowOn(current, this.side)
        : current?.kind === "hunk"
          ? current.hunk.rows[0]
          : undefined;
    this.rebuild();
    if (!row || !current?.file || (current.kind === "hunk" && list.current?.key === current.key)) return;
    if (list.current === current) return;
    this.side = isRemoved(row) ? "LEFT" : "RIGHT";
    const unit = this.unitAt(current.file, row.right ?? -(row.left ?? 0));
    if (unit) list.select(list.units.indexOf(unit));
  }

  /** Without `folded`, it goes back to its usual state. */
  fold(key: string, folded?: boolean): void {
    if (folded === undefined) this.folds.delete(key);
    else this.folds.set(key, folded);
    this.refold();
  }

  /** Goes to a unit, unfolding what hides it. */
  show(tab: Tab, unit: Unit): void {
    const inFoldedFile = unit.file && unit.kind !== "file" && this.isFileFolded(unit.file);
    if (tab === "diff" && unit.file && inFoldedFile) this.fold(fileKey(unit.file), false);
    if (unit.kind === "comment" && this.isCardFolded(unit.card)) this.fold(unit.card.id, false);
    this.tab = tab;
    const list = this.lists[tab];
    list.jumpTo(list.indexOf(unit.key), startsCard(unit) ? unit.card.comments.length : 1);
  }

  private refold(): void {
    for (const tab of TABS) this.lists[tab].replace(joined(this.whole[tab].map((piece) => this.folded(piece, tab))));
  }

  private folded(piece: Unit[], tab: Tab): Unit[] {
    const [unit] = piece;
    const inFoldedFile = tab === "diff" && unit?.file !== undefined && this.isFileFolded(unit.file);
    if (unit?.kind === "file") return [{ ...unit, folded: inFoldedFile }];
    if (inFoldedFile) return [];
    return unit?.kind === "comment" && this.isCardFolded(unit.card) ? [{ ...unit, folded: true }] : piece;
  }

  private isFileFolded(file: FileSection): boolean {
    return this.folds.get(fileKey(file)) ?? (this.viewed.get(file.path) === "viewed" || file.diff?.generated === true);
  }

  private isCardFolded({ id, state, entry, comments, repeats }: Card): boolean {
    const settled =
      state === "resolved" ||
      state === "dismissed" ||
      repeats !== undefined ||
      (state === "noise" && entry?.bot === true);
    return this.folds.get(id) ?? (settled && !comments.some(({ pending }) => pending));
  }
}
