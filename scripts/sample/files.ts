/** `count` distinct lines: `line 1`, `line 2`, …, with some replaced. */
export function numbered(count: number, replaced: Record<number, string> = {}) {
  return Array.from({ length: count }, (_, index) => `${replaced[index + 1] ?? `line ${index + 1}`}\n`).join("");
}

/** A change with two hunks in a.ts (lines 7-13 and 27-33), and a new, a deleted and an untouched file. */
export const CHANGE = {
  base: { "src/a.ts": numbered(40), "gone.txt": "old one\nold two\n", "same.txt": "same\n" },
  head: {
    "src/a.ts": numbered(40, { 10: "  const ten = 10;", 30: "  const thirty = 30;" }),
    "new.txt": numbered(5),
    "same.txt": "same\n",
  },
};
