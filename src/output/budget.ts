import { PrrError } from "../base/errors";

export interface Budget {
  maxBytes?: number;
  skip?: number;
}

/** How many entries are shown, and the most characters of any one post in them. */
export interface Allowance {
  count: number;
  longest: number;
}

const SHORTEST_CUT = 60;

/**
 * The most entries that fit, where `render` draws the first `count` of `total`. No post may take more than a quarter
 * of a budget that is too small for everything. At least one entry is shown, so that going on always gets further.
 */
export function fitBudget(
  total: number,
  maxBytes: number | undefined,
  usual: number,
  render: (fit: Allowance) => string,
): Allowance {
  const bytes = (count: number, longest: number): number => Buffer.byteLength(render({ count, longest }));
  if (maxBytes === undefined || bytes(total, usual) <= maxBytes) return { count: total, longest: usual };
  const least = Math.min(1, total);
  let longest = Math.min(usual, Math.max(SHORTEST_CUT, maxBytes >> 2));
  while (longest > SHORTEST_CUT && bytes(least, longest) > maxBytes) longest = Math.max(SHORTEST_CUT, longest >> 1);
  const needed = bytes(least, longest);
  if (needed > maxBytes)
    throw new PrrError(
      "usage",
      `The shortest answer takes ${needed} bytes.`,
      `Raise --max-bytes to ${needed} or more.`,
    );
  let [fits, tooMany] = [least, total + 1];
  while (tooMany - fits > 1) {
    const count = Math.min(fits * 2, (fits + tooMany) >> 1);
    if (bytes(count, longest) <= maxBytes) fits = count;
    else tooMany = count;
  }
  return { count: fits, longest };
}

/** The start of a text, ending at a word where one is near, and how many characters that leaves out. */
export function cutText(text: string, longest: number): { text: string; omitted?: number } {
  if (text.length <= longest) return { text };
  const start = text.slice(0, longest).replace(/[\uD800-\uDBFF]$/, "");
  const space = Math.max(start.lastIndexOf(" "), start.lastIndexOf("\n"));
  const kept = space > 0 && space > longest - 40 ? start.slice(0, space) : start;
  return { text: kept, omitted: text.length - kept.length };
}

export function goOnHint(skip: number): string {
  return `Add --skip ${skip} for the rest.`;
}
