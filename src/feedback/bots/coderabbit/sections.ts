import { type CodeMask, SPAN } from "../../../markdown/code-mask";
import { dropComments } from "../../../markdown/html";
import { cutAt, hasWords, lineRange, readPlace, withRemainder } from "../../structure/sections";
import { levelOf } from "../../structure/severity";
import type { Passage, Split } from "../shared/bot";

/** A pattern source for the summaries of the blocks that stand between and after the sections. */
export const REVIEW_BOILERPLATE = String.raw`[^\w<]{1,6}(?:(?:Recent )?review (?:details|info)|Run configuration|Autofix|Additional context used)`;

// Sections are cut at their headings and not by nesting, which one stray tag in a finding would upset.
const NAME = String.raw`[^\w<*\n]{0,6}([\w -]{0,40}comments(?: [\w ]{1,40})?)(?: \((\d{1,5})\))?`;
const HEADING = new RegExp(
  String.raw`<details(?: open)?>\s{0,9}<summary>(?:${NAME}</summary>|(?=${REVIEW_BOILERPLATE}|🤖 (?:Prompt for all|Fix all)))|^\*\*${NAME}(?<=\))\*\*$`,
  "gim",
);
const FILE = new RegExp(
  String.raw`<details>\s{0,9}<summary>([^<\n]{1,300}?)(?:-\d+-\d+)? \(\d+\)</summary>(?:\s?<blockquote>|(?=\s{1,9}(?:Line range hint )?${SPAN}:))`,
  "g",
);
/** A line range under a file's heading or, in the newest reviews, a summary of the form `level · title · place`. */
const ENTRY = new RegExp(
  [
    `^(?:Line range hint )?(?<span>${SPAN}):`,
    String.raw`^(?<bare>\d+(?:-\d+)?):(?= (?:_[^\w\s]|\*\*|<details))`,
    String.raw`<details>\s{0,9}<summary>.{0,500}· <code>(?<short>[^<\n]{1,300})</code></summary>(?:<blockquote>)?(?:\s{1,9}(?<full>${SPAN})(?::|$))?`,
  ].join("|"),
  "gm",
);
const SECTION_END = /<\/blockquote>\s{0,9}<\/details>/g;

export function buried(source: string, mask: CodeMask): Split {
  const { lead, parts } = cutAt(dropComments(mask.unquoteFolded(source)), HEADING, (match) => {
    const name = match[1] ?? match[3];
    const count = match[2] ?? match[4];
    // A finding's own block may be called "Suggested comments"; only the walkthrough's section has no count.
    if (name && count === undefined && !/nitpick/i.test(name)) return undefined;
    return { heading: match[0], name, announced: Number(count ?? 1) };
  });
  let rest = lead;
  const passages = parts.flatMap(({ heading, name, announced, prose }) => {
    if (!name) {
      rest += heading + prose;
      return [];
    }
    const last = [...prose.matchAll(SECTION_END)].at(-1);
    const complete = last && !prose.slice(last.index).match(ENTRY);
    if (complete) rest += prose.slice(last.index + last[0].length);
    return readSection(name, announced, complete ? prose.slice(0, last.index + last[0].length) : prose, mask);
  });
  return { passages, rest };
}

function readSection(name: string, announced: number, prose: string, mask: CodeMask): Passage[] {
  const files = cutAt(prose, FILE, (match) => ({ path: mask.show(match[1] ?? "") }));
  let unread = "";
  const entries = [{ path: undefined, prose: files.lead }, ...files.parts].flatMap(({ path, prose }) => {
    const { lead, parts } = cutAt(prose, ENTRY, ({ groups: { span = "", bare, short, full = "" } = {} }) => {
      // A summary may give only the file's name.
      if (short) return readPlace(mask.show(full)) ?? readPlace(short);
      const [, first, last] = /^`?(\d+)(?:-(\d+))?`?$/.exec(bare ?? mask.show(span)) ?? [];
      return first ? { path, ...lineRange(first, last) } : undefined;
    });
    if (hasWords(lead)) unread += `\n\n${path ?? ""}\n\n${lead}`;
    return parts;
  });
  return withRemainder({ name, announced, prose, entries, unread }, meaningOf(name));
}

function meaningOf(name: string): Omit<Passage, "prose"> {
  if (/outside/i.test(name)) return { section: "outside" };
  if (/duplicate/i.test(name)) return { section: "duplicate" };
  if (/nitpick/i.test(name)) return { section: "nitpick", implied: "low" };
  if (/minor/i.test(name)) return { section: "minor", implied: "low" };
  if (/additional|LGTM/i.test(name)) return { remark: true };
  return { implied: levelOf(name.split(" ", 1)[0] ?? "") };
}
