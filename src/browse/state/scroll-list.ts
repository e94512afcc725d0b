import type { Unit } from "./units";

/** The sizes, in screen lines, that drawing has arrived at. */
export interface Measure {
  readonly height: number;
  /** Of the whole window. */
  readonly columns: number;
  heightOf(unit: Unit): number;
}

/** Lines kept in sight beyond the cursor, and the step by which a unit taller than the screen scrolls. */
const MARGIN = 3;

/**
 * A page's units and the cursor among them. The view is placed by the cursor's own screen line, so only the units
 * around it are ever measured or drawn, however long the page is.
 */
export class ScrollList {
  cursor = 0;
  /** The screen line of the current unit's first line. Negative once a tall unit's start has scrolled away. */
  private offset = 0;

  constructor(
    private readonly measure: Measure,
    public units: readonly Unit[] = [],
  ) {}

  get current(): Unit | undefined {
    return this.units[this.cursor];
  }

  /** The cursor stays on its unit, or falls back to the nearest earlier one that is left. */
  replace(units: readonly Unit[]): void {
    const before = this.units;
    this.units = units;
    const current = before[this.cursor];
    // A line is usually the very same unit, which is far quicker to find than its key.
    let index = current ? units.indexOf(current) : -1;
    if (index < 0) index = this.indexOf(current?.key, current?.file?.path);
    if (index < 0) {
      // A file's header never goes unless the file does, so other files need be looked at only then.
      const near = units.filter(({ file }) => file?.path === current?.file?.path);
      const left = new Set((current?.file && near.length > 0 ? near : units).map(({ key }) => key));
      index = this.indexOf(before.findLast(({ key }, at) => at < this.cursor && left.has(key))?.key);
    }
    this.cursor = Math.max(0, index);
  }

  /** With the `path` of its file, it is found sooner. */
  indexOf(key: string | undefined, path?: string): number {
    return this.units.findIndex((unit) => (path === undefined || unit.file?.path === path) && unit.key === key);
  }

  down(): void {
    this.clamp();
    const hidden = this.offset + this.heightAt(this.cursor) - this.measure.height;
    if (hidden > 0) this.offset -= Math.min(MARGIN, hidden);
    else if (this.step(1)) this.showCurrent(MARGIN);
  }

  up(): void {
    this.clamp();
    if (this.offset < 0) this.offset += Math.min(MARGIN, -this.offset);
    else if (this.step(-1))
      this.offset = Math.max(this.offset, Math.min(MARGIN, this.measure.height - this.heightAt(this.cursor)));
  }

  /** Goes that many units down, or up. A single step goes through a tall unit line by line. */
  move(steps: number): void {
    const index = Math.max(0, Math.min(this.cursor + steps, this.units.length - 1));
    if (Math.abs(steps) === 1) this[steps > 0 ? "down" : "up"]();
    else if (Math.abs(steps) > this.measure.height) this.jumpTo(index);
    else while (this.cursor !== index) this[steps > 0 ? "down" : "up"]();
  }

  /** Moves the view by lines. The cursor stays on its unit until that leaves the screen. */
  scroll(lines: number): void {
    const { height } = this.measure;
    this.clamp();
    const below = this.offset + this.linesFrom(this.cursor, 1, height - this.offset + lines) - height;
    const above = this.linesFrom(this.cursor - 1, -1, this.offset - lines) - this.offset;
    this.offset -= lines > 0 ? Math.min(lines, Math.max(0, below)) : -Math.min(-lines, Math.max(0, above));
    while (this.offset + this.heightAt(this.cursor) <= 0 && this.step(1));
    while (this.offset >= height && this.step(-1));
  }

  /** Puts the cursor on a unit, on the screen line that it has now or on `top`, but below `lead` lines if there is room. */
  select(index: number, lead = 0, top = this.offset): void {
    if (!this.units[index]) return;
    this.cursor = index;
    this.offset = lead > 0 ? Math.min(Math.max(top, lead), this.measure.height - 1) : top;
  }

  /** Gives a way back to the present unit and view. */
  mark(): () => void {
    const [key, top] = [this.current?.key, this.offset];
    return () => this.select(this.indexOf(key), 0, top);
  }

  /** Scrolls by that many screens, with the cursor staying at about its height. */
  page(screens: number): void {
    this.clamp();
    const line = Math.max(0, this.offset);
    this.offset -= Math.round(screens * Math.max(1, this.measure.height - 2));
    while (this.offset + this.heightAt(this.cursor) <= line && this.step(1));
    while (this.offset > line && this.step(-1));
  }

  /** Puts a unit at the top of the screen. */
  jumpToTop(index: number): void {
    this.cursor = Math.max(0, Math.min(index, this.units.length - 1));
    this.offset = 0;
  }

  /** Shows `count` units from `index` on, below as much of what leads up to them as there is room for. */
  jumpTo(index: number, count = 1): void {
    this.jumpToTop(index);
    const { height } = this.measure;
    const needed = this.linesFrom(this.cursor, 1, height, count);
    this.offset = Math.min(Math.max(height - needed, MARGIN), Math.floor(height * 0.4));
  }

  jumpToEnd(): void {
    this.jumpToTop(this.units.length - 1);
    this.offset = this.measure.height - this.heightAt(this.cursor);
  }

  /** Scrolls down just enough to show the current unit and `margin` lines after it, or failing that its start. */
  showCurrent(margin = 0): void {
    this.offset = Math.min(this.offset, Math.max(0, this.measure.height - this.heightAt(this.cursor) - margin));
  }

  /** The units on screen, each with the screen line on which it starts. */
  visible(): { unit: Unit; index: number; top: number }[] {
    this.clamp();
    let [index, top] = [this.cursor, this.offset];
    while (top > 0 && index > 0) top -= this.heightAt(--index);
    const shown = [];
    for (; index < this.units.length && top < this.measure.height; top += this.heightAt(index++))
      shown.push({ unit: this.units[index] as Unit, index, top });
    return shown;
  }

  private step(direction: 1 | -1): boolean {
    const next = this.cursor + direction;
    if (!this.units[next]) return false;
    this.offset += direction * this.heightAt(Math.min(next, this.cursor));
    this.cursor = next;
    return true;
  }

  /** Keeps the cursor on screen, and leaves no gap above the first unit or, on a long page, below the last. */
  private clamp(): void {
    const { height } = this.measure;
    const below = this.linesFrom(this.cursor, 1, height - Math.min(0, this.offset));
    const lowest = Math.min(height - 1, this.linesFrom(this.cursor - 1, -1, height));
    this.offset = Math.min(lowest, Math.max(this.offset, height - below, 1 - this.heightAt(this.cursor)));
  }

  /** Stops counting once there are `enough`. */
  private linesFrom(index: number, direction: 1 | -1, enough: number, count = this.units.length): number {
    let lines = 0;
    for (let n = 0; n < count && lines < enough && this.units[index + n * direction]; n++)
      lines += this.heightAt(index + n * direction);
    return lines;
  }

  private heightAt(index: number): number {
    const unit = this.units[index];
    return unit ? this.measure.heightOf(unit) : 0;
  }
}
