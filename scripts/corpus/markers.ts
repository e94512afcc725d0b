import { join } from "node:path";
import { type Finding, type PostText, SECTIONS, type Severity } from "../../src/feedback/finding";
import { readPost } from "../../src/feedback/read-post";
import { readJsonLines } from "../lib/json-lines";

/** A line of comments.jsonl. `expect` holds what the comment's own markers state. */
interface Sample {
  id: string;
  kind: "inline" | "review" | "issue_comment";
  author: string;
  body: string;
  expect: {
    marker?: string;
    has_ai_prompt: boolean;
    has_suggestion: boolean;
    sections?: Record<string, number>;
    other_sections?: Record<string, number>;
  };
}

export interface Score {
  right: number;
  total: number;
  misses: string[];
}

export type Scores = Record<"severity" | "prompt" | "suggestion" | "sections", Score>;

/** The documented scale, written apart from the readers' own so that it can disagree with them. */
const SCALE: [Severity | undefined, RegExp][] = [
  ["critical", /^(?:Critical|critical\.svg|P0)$/],
  [
    "high",
    /^(?:Major|High(?: Severity)?|high-priority\.svg|P1|Potential issue|🔴|Action required|issue \(bug_risk\)|\w+_major\.svg)$/,
  ],
  ["medium", /^(?:Medium(?: Severity)?|MEDIUM RISK|medium-priority\.svg|P2|Refactor suggestion|🟡|🚩|WARNING)$/],
  ["low", /^(?:Minor|Trivial|Low Severity|low-priority\.svg|P3|Nitpick.*|📝|issue \(typo\)|style|typo|.*nit)$/i],
  [undefined, /^(?:Verification agent|question.*)$/],
];

/** Compares the readers with every marker that the corpus records. */
export function checkMarkers(corpusDir: string): Scores {
  const blank = (): Score => ({ right: 0, total: 0, misses: [] });
  const scores: Scores = { severity: blank(), prompt: blank(), suggestion: blank(), sections: blank() };
  for (const { id, kind, author, body, expect } of readJsonLines<Sample>(join(corpusDir, "comments.jsonl"))) {
    const mark = (name: keyof Scores, right: boolean): void => {
      scores[name].total++;
      if (right) scores[name].right++;
      else scores[name].misses.push(id);
    };
    const post: PostText = {
      kind: kind === "issue_comment" ? "comment" : kind,
      author,
      bot: !id.startsWith("human"),
      body,
    };
    const { findings, noise, whole } = readPost(post);
    const all = [...findings, ...noise, ...(whole ? [whole] : [])];

    if (expect.marker) mark("severity", ratedAs(findings[0], expect.marker));
    mark("prompt", all.some((finding) => finding.prompt !== undefined) === expect.has_ai_prompt);
    mark("suggestion", all.some((finding) => finding.suggestion !== undefined) === expect.has_suggestion);
    if (expect.sections) {
      // Only findings with a place count, so that a section kept whole does not pass for one that was read.
      const placed = (section?: string): number => all.filter((one) => one.section === section && one.path).length;
      const others = Object.values(expect.other_sections ?? {}).reduce((sum, count) => sum + count, 0);
      mark("sections", SECTIONS.every((name) => placed(name) === expect.sections?.[name]) && placed() === others);
    }
  }
  return scores;
}

function ratedAs(finding: Finding | undefined, marker: string): boolean {
  const step = SCALE.find(([, pattern]) => pattern.test(marker));
  return step !== undefined && finding?.marker === marker && finding.severity === step[0];
}
