import { unique } from "../base/lists";
import { ifAny } from "../base/optional";
import { shortSha } from "../base/text";
import { gist } from "../markdown/gist";
import { type Action, reasonIn } from "./answering/actions";
import type { Feedback } from "./collect";
import { isAnswered, lastAnswer } from "./entry";
import type { Finding, Severity } from "./finding";
import { type Item, select } from "./select";

export const OUTCOMES = [
  "fixed",
  "declined",
  "deferred",
  "answered",
  "resolved",
  "dismissed",
  "flagged",
  "open",
] as const;
export type SummaryOutcome = (typeof OUTCOMES)[number];

const OUTCOME_OF: Record<Action, SummaryOutcome> = {
  fixed: "fixed",
  wontfix: "declined",
  "by-design": "declined",
  incorrect: "declined",
  deferred: "deferred",
  acknowledged: "answered",
  reply: "answered",
  flag: "flagged",
  resolve: "resolved",
};

const LONGEST_CELL = 400;
const LONGEST_WORD = 80;
const FIXING_COMMIT = /\b(?:(?:fixed|addressed|done|resolved) (?:in|by|with)|see) (?:commits? )?`?([0-9a-f]{7,40})\b/i;
const BOTS_COMMIT = /\bAddressed in commits? (?:[0-9a-f]{7,40} to )?([0-9a-f]{7,40})\b/;

export interface SummaryRow {
  id: string;
  outcome: SummaryOutcome;
  severity?: Severity;
  path?: string;
  line?: number;
  title: string;
  url: string;
  answer_url?: string;
  /** Who raised it, its duplicates included. */
  reviewers: string[];
  /** The answer's own words. */
  reason?: string;
  commit?: string;
  /** The same finding, made elsewhere, with the same outcome. */
  duplicates?: string[];
}

/** What became of every finding, grouped by outcome. */
export function summarise(feedback: Feedback): SummaryRow[] {
  const items = select(feedback, { all: true }).items.filter(({ entry }) => entry.state !== "noise");
  // Duplicates that were each answered are separate items, and are folded here unless they ended differently.
  return [...Map.groupBy(items, ({ entry }) => feedback.duplicates.get(entry) ?? entry).values()]
    .flatMap((same) => [...Map.groupBy(same, outcomeOf)])
    .map(([outcome, same]) => rowOf(outcome, same))
    .sort((a, b) => OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome));
}

function rowOf(outcome: SummaryOutcome, same: readonly Item[]): SummaryRow {
  const { entry, severity } = same[0] as Item;
  const entries = same.flatMap((item) => [item.entry, ...item.duplicates]);
  const answer = outcome === "open" ? undefined : same.map((item) => lastAnswer(item.entry)).find(Boolean);
  const botsCommit = entry.finding.addressed ? BOTS_COMMIT.exec(entry.post.body)?.[1] : undefined;
  const commit = FIXING_COMMIT.exec(answer?.text ?? "")?.[1] ?? botsCommit;
  return {
    id: entry.id,
    outcome,
    severity,
    path: entry.finding.path,
    line: entry.finding.line,
    title: wholeTitle(entry.finding),
    url: entry.post.url,
    answer_url: answer?.url,
    reviewers: unique(entries.map(({ post }) => post.author)),
    reason: inWholeWords(reasonIn(answer?.text ?? "")) || undefined,
    commit: commit && shortSha(commit),
    duplicates: ifAny(entries.slice(1).map(({ id }) => id)),
  };
}

function outcomeOf({ entry, duplicates }: Item): SummaryOutcome {
  const { finding, state } = entry;
  // The reviewer has made the finding again since it was answered.
  if (state === "open" && duplicates.some((other) => !other.thread && !isAnswered(other))) return "open";
  const action = lastAnswer(entry)?.action;
  const outcome = action && OUTCOME_OF[action];
  if (outcome && outcome !== "answered" && !(outcome === "flagged" && state === "resolved")) return outcome;
  if (finding.addressed) return "fixed";
  return state === "resolved" ? state : (outcome ?? (state === "dismissed" ? state : "open"));
}

/** A list's title may end inside a word. Here it goes on to the end of its sentence. */
function wholeTitle({ title, body = "" }: Finding): string {
  if (!title.endsWith("…")) return title;
  const longer = inWholeWords(body);
  if (!longer.startsWith(title.slice(0, -1))) return withoutLastWord(title);
  const end = longer.slice(title.length - 2).search(/(?<=[.!?]) |(?<=。)/);
  return end < 0 ? longer : longer.slice(0, title.length - 2 + end);
}

function inWholeWords(markdown: string): string {
  const text = gist(markdown, LONGEST_CELL);
  return text.length >= LONGEST_CELL - 1 && text.endsWith("…") ? withoutLastWord(text) : text;
}

function withoutLastWord(clipped: string): string {
  const space = clipped.lastIndexOf(" ");
  // Some scripts set no spaces between words.
  return space > Math.max(0, clipped.length - LONGEST_WORD) ? `${clipped.slice(0, space)} …` : clipped;
}
