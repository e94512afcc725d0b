import { MAX_DEPTH, MAX_ENTRIES, tooDeep, tooManyEntries } from "./limits";
import type { Source } from "./source";

// A SARIF result with a fix has about 20 lists and mappings.
const MAX_CONTAINERS = 40 * MAX_ENTRIES;

/** One pass over a text that starts like JSON. It refuses what is too deep or too long before a parser builds it. */
export class JsonScan {
  keys = 0;
  readonly comments: [start: number, end: number][] = [];
  /** The offset after the first whole list or mapping. */
  end?: number;
  /** For each open list or mapping, its commas so far. */
  private readonly commas: number[] = [];
  private containers = 0;
  /** Single quotes mean YAML, where `//` starts no comment. */
  private singleQuotes = false;

  constructor(private readonly source: Source) {
    for (let at = 0; at < source.text.length; ) at = this.step(at);
  }

  private step(at: number): number {
    switch (this.source.text[at]) {
      case '"':
        return this.afterString(at);
      case "/":
        return this.singleQuotes ? at + 1 : this.afterComment(at);
      case "'":
        this.singleQuotes = true;
        break;
      case ":":
        this.keys++;
        break;
      case ",":
        this.countEntry();
        break;
      case "[":
      case "{":
        if (this.commas.push(0) > MAX_DEPTH) throw tooDeep(this.source.name);
        if (++this.containers > MAX_CONTAINERS) throw tooManyEntries(this.source.name);
        break;
      case "]":
      case "}":
        this.commas.pop();
        if (this.commas.length === 0) this.end ??= at + 1;
    }
    return at + 1;
  }

  private countEntry(): void {
    const count = this.commas.pop();
    if (count !== undefined) this.commas.push(count + 1);
    if (count === MAX_ENTRIES - 1) throw tooManyEntries(this.source.name);
  }

  private afterString(start: number): number {
    const { text } = this.source;
    let at = start + 1;
    while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    return at + 1;
  }

  private afterComment(start: number): number {
    const { text } = this.source;
    const second = text[start + 1];
    if (second !== "/" && second !== "*") return start + 1;
    const close = text.indexOf(second === "/" ? "\n" : "*/", start + 2);
    const end = close < 0 ? text.length : close + (second === "/" ? 0 : 2);
    if (this.comments.push([start, end]) > MAX_CONTAINERS) throw tooManyEntries(this.source.name);
    return end;
  }
}
