import type { Finding, Severity } from "../finding";

export type Rating = Pick<Finding, "marker" | "severity">;

const LEVELS = scale({
  critical: "critical, p0",
  high: "major, high, p1, blocking, blocker, must fix, action required",
  medium: "medium, moderate, p2, warning, remediation recommended, review recommended",
  low: "minor, trivial, info, informational, low, p3, p4, non blocking, nonblocking, if minor, advisory",
});

const CATEGORIES = scale({
  critical: "security",
  high: "potential issue, bug, potential bug, bug risk, issue, logic, logic error, syntax",
  medium: "refactor suggestion, suggestion, todo, chore",
  low: "nitpick, nit, optional, style, typo, polish, quibble",
});

/** Labels that say what kind of comment it is, and nothing of its weight. */
const UNRATED = new Set(["question", "thought", "note", "praise", "verification agent"]);

const NIT = /(?:^| )(?:nano|pico|micro|mini|super)?nit(?:s|picks?|picking)?$/;
const BLOCKING_WORD =
  /\b(?:blocking|a blocker)(?= ?(?:[.,;:!)*\n]|$)| (?:issue|concern|comment|for|merge|the merge|this)s?\b)/gi;
const CRITICAL_WORD = /(?<=\b(?:this is|that is|it is|it's|that's) )critical\b(?! (?:to|for|that|path|section))/gi;
const NIT_WORD = /\b(?:nano|pico|micro)?nit(?:s|picks?|picky)?\b/gi;
const NEGATED = /(?:\b(?:no|not|non|none|nothing|never|without|than)|n['’]t)[- ](?:[\w']+ ){0,3}$/i;

/** In a longer text, or as the label of a later line, a nit is one point among several. */
const NIT_TEXT_LIMIT = 300;

/** The first stated level among `labels`, or else the first category. Undefined when none is a known label. */
export function rate(labels: readonly string[]): Rating | undefined {
  for (const lookUp of [levelOf, categoryOf]) {
    const marker = labels.find(lookUp);
    if (marker !== undefined) return { marker, severity: lookUp(marker) };
  }
  const marker = labels.find((label) => UNRATED.has(bare(label)));
  return marker === undefined ? undefined : { marker };
}

export function levelOf(label: string): Severity | undefined {
  return LEVELS.get(
    bare(label).replace(/^(?:severity|priority) (?:indicator )?| (?:severity|priority|risk|badge)$/g, ""),
  );
}

/** For text with no label. Quoted lines are someone else's words. */
export function rateByKeywords(prose: string): Rating | undefined {
  const own = prose.replace(/^>.*/gm, "").trim();
  const said = (word: RegExp, severity: Severity): Rating | undefined => {
    for (const { 0: marker, index } of own.matchAll(word)) {
      if (!NEGATED.test(own.slice(Math.max(0, index - 40), index))) return { marker, severity };
    }
    return undefined;
  };
  return (
    said(CRITICAL_WORD, "critical") ??
    said(BLOCKING_WORD, "high") ??
    (own.length <= NIT_TEXT_LIMIT && !/\n\W*nit\W{0,2}:/i.test(own) ? said(NIT_WORD, "low") : undefined)
  );
}

export function categoryOf(label: string): Severity | undefined {
  const words = bare(label);
  return CATEGORIES.get(words) ?? (NIT.test(words) && !/\bnot?\b/.test(words) ? "low" : undefined);
}

function bare(label: string): string {
  return label
    .slice(0, 60)
    .toLowerCase()
    .replace(/\(.*\)|\.svg$/g, "")
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

function scale(words: Record<Severity, string>): Map<string, Severity> {
  const entries = Object.entries(words) as [Severity, string][];
  return new Map(entries.flatMap(([severity, list]) => list.split(", ").map((word) => [word, severity] as const)));
}
