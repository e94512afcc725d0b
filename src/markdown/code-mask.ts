import { toLf } from "../base/text";
import { type Fence, fencesOf } from "./fences";

const TOKEN = /[\uE000\uE001](\d+)\uE002/g;
const FENCE_TOKEN = /\uE000(\d+)\uE002/g;

/** A pattern source for what stands in the place of a code span. */
export const SPAN = "\uE001\\d+\uE002";

/**
 * Holds a text's code while its prose is edited. `hide` puts a short token in place of each fence and code span, so
 * that no pattern can match inside one; `show` puts them back unchanged.
 */
export class CodeMask {
  private readonly held: { source: string; fence?: Fence }[] = [];

  hide(source: string): string {
    const markdown = toLf(source);
    if (!markdown.includes("```") && !markdown.includes("~~~")) return this.hideSpans(markdown);
    let prose = "";
    let at = 0;
    for (const fence of fencesOf(markdown, true)) {
      const opening = fence.start + fence.prefix.length;
      prose += this.hideSpans(markdown.slice(at, opening)) + this.hold(markdown.slice(opening, fence.end), fence);
      at = fence.end;
    }
    return prose + this.hideSpans(markdown.slice(at));
  }

  show(prose: string): string {
    if (!prose.includes("\uE002")) return prose;
    return prose.replace(TOKEN, (token, index) => this.held[Number(index)]?.source ?? token);
  }

  fences(prose: string): Fence[] {
    return [...prose.matchAll(FENCE_TOKEN)].flatMap(([, index]) => this.held[Number(index)]?.fence ?? []);
  }

  /** `replace` returns undefined to keep a fence. */
  replaceFences(prose: string, replace: (fence: Fence) => string | undefined): string {
    return prose.replace(FENCE_TOKEN, (token, index) => {
      const fence = this.held[Number(index)]?.fence;
      return (fence && replace(fence)) ?? token;
    });
  }

  /** Takes a quote mark or an indent off every line, those of the code included. */
  outdent(prose: string, margin: RegExp): string {
    const lines = this.show(prose).split("\n");
    return this.hide(lines.map((line) => line.replace(margin, "")).join("\n"));
  }

  /** Unquotes the quotations that hold a folded block, which bots use for layout only. */
  unquoteFolded(prose: string): string {
    return prose.replace(/^>.*(?:\n>.*)*/gm, (quote) =>
      quote.includes("<summary>") ? this.outdent(quote, /^> ?/) : quote,
    );
  }

  private hold(source: string, fence?: Fence): string {
    return `${fence ? "\uE000" : "\uE001"}${this.held.push({ source, fence }) - 1}\uE002`;
  }

  private hideSpans(text: string): string {
    if (!/[`\uE000-\uE002]/.test(text)) return text;
    const closerOf = spanClosers(text);
    const lastCommentEnd = text.lastIndexOf("-->");
    // The tokens' own characters are held too, so that a text cannot forge a token.
    const escaped = (part: string): string => part.replace(/[\uE000-\uE002]+/g, (run) => this.hold(run));
    const marks = /\\[\\`<]|<!--|`+/g;
    let prose = "";
    let at = 0;
    for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
      const end = closerOf.get(mark.index);
      if (end !== undefined) {
        prose += escaped(text.slice(at, mark.index)) + this.hold(text.slice(mark.index, end));
        at = marks.lastIndex = end;
      } else if (mark[0] === "<!--" && mark.index < lastCommentEnd) {
        marks.lastIndex = text.indexOf("-->", mark.index);
      }
    }
    return prose + escaped(text.slice(at));
  }
}

/** For each run of backticks, the end of the next run as long within its paragraph. */
function spanClosers(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const waiting = new Map<number, number>();
  for (const { 0: run, index } of text.matchAll(/`+|\n(?=[ \t>]{0,40}(?:\n|[-*+] |<\/?(?:details|summary)))/g)) {
    if (run === "\n") {
      waiting.clear();
      continue;
    }
    const opener = waiting.get(run.length);
    if (opener !== undefined) closers.set(opener, index + run.length);
    waiting.set(run.length, index);
  }
  return closers;
}
