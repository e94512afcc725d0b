export interface Details {
  summary: string;
  content: string;
}

/** Blocks nested deeper are left as they are, which keeps the work linear. */
const MAX_DEPTH = 5;

/** An opening tag in mid-sentence with no summary is the author talking about the tag. */
const DETAILS_TAG = /<details(?: open(?:="\w*")?)?>(?=\s{0,40}<summary>|[ \t]{0,9}\n)|<\/details>/g;
const SUMMARY = /^\s*<summary>([\s\S]{0,600}?)<\/summary>/;

/**
 * Replaces `<details>` blocks in prose whose code is on a CodeMask, outermost first. Where `replace` returns undefined
 * the block stays and those inside it are visited. An unclosed block always stays: its end is unknown.
 */
export function replaceDetails(prose: string, replace: (block: Details) => string | undefined, depth = 0): string {
  if (depth > MAX_DEPTH) return prose;
  let result = "";
  let at = 0;
  for (const { start, from, to, end } of outermost(prose)) {
    const inner = prose.slice(from, to);
    const [heading = "", summary = ""] = SUMMARY.exec(inner) ?? [];
    const content = inner.slice(heading.length);
    result += prose.slice(at, start);
    result +=
      replace({ summary: summary.trim(), content }) ??
      `<details>\n${heading}${replaceDetails(content, replace, depth + 1)}</details>`;
    at = end;
  }
  return result + prose.slice(at);
}

/** A block runs from `start` to `end`, and what is between its tags from `from` to `to`. */
type Extent = Record<"start" | "from" | "to" | "end", number>;

function outermost(prose: string): Extent[] {
  const open: Pick<Extent, "start" | "from">[] = [];
  const blocks: Extent[] = [];
  for (const { 0: tag, index } of prose.matchAll(DETAILS_TAG)) {
    if (tag !== "</details>") {
      open.push({ start: index, from: index + tag.length });
      continue;
    }
    const opening = open.pop();
    if (!opening) continue;
    while ((blocks.at(-1)?.start ?? -1) > opening.start) blocks.pop();
    blocks.push({ ...opening, to: index, end: index + tag.length });
  }
  return blocks;
}
