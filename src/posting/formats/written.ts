import { SIDES } from "../../diff/model";
import type { Document, KeyPath } from "../../input/document";
import { Fields } from "../../input/fields";
import type { Problem } from "../../input/problems";
import { fencesOf } from "../../markdown/fences";
import { isSuggestion } from "../../markdown/suggestion";
import { EVENTS, type ReviewEvent } from "../draft/lifecycle";
import type { ReviewDocument, ReviewEntry } from "./document";

/** The review file, in YAML or JSON. A bare list stands for its `comments`. */
export interface WrittenReview {
  event?: ReviewEvent;
  body?: string;
  /** The commit that was read: the `head` of `diff view`. */
  commit?: string;
  /** The same, as GitHub's REST API spells it. */
  commit_id?: string;
  comments?: WrittenComment[];
}

interface WrittenComment {
  path: string;
  /** Code to put the comment on. With neither this nor `line`, it is on the whole file. */
  match?: string;
  line?: number;
  start_line?: number;
  side?: "LEFT" | "RIGHT";
  start_side?: "LEFT" | "RIGHT";
  /** In place of `line`, as in GitHub's REST API: the number of rows below the file's first `@@` line. */
  position?: number;
  /** As in GitHub's REST API. */
  subject_type?: "line" | "file";
  body?: string;
  /** Lines to replace the commented ones with. Empty text deletes them. */
  suggestion?: string;
}

export const REVIEW_KEYS = ["event", "body", "commit", "commit_id", "comments"] satisfies (keyof WrittenReview)[];
export const COMMENT_KEYS = [
  "path",
  "match",
  "line",
  "start_line",
  "side",
  "start_side",
  "position",
  "subject_type",
  "body",
  "suggestion",
] satisfies (keyof WrittenComment)[];

export function readWritten(document: Document): ReviewDocument {
  const problems: Problem[] = [];
  const entriesAt = (path: KeyPath, values: unknown[]): ReviewEntry[] =>
    values.map((value, index) => readComment(new Fields(document, [...path, index], value, COMMENT_KEYS, problems)));
  if (Array.isArray(document.value)) return { kind: "written", entries: entriesAt([], document.value), problems };
  const fields = new Fields(document, [], document.value, REVIEW_KEYS, problems);
  const [event, body] = [fields.choice("event", EVENTS), fields.text("body")?.trimEnd()];
  const commit = (fields.text("commit") ?? fields.text("commit_id"))?.trim() || undefined;
  const incomplete = fields.has("comments") || body || event ? undefined : "the input says nothing at all";
  const entries = entriesAt(["comments"], fields.list("comments"));
  return { kind: "written", event, body, commit, entries, problems, incomplete };
}

function readComment(fields: Fields): ReviewEntry {
  const entry: ReviewEntry = {
    where: fields.where,
    path: fields.text("path")?.trim(),
    match: fields.isBlank("match") ? undefined : fields.text("match"),
    line: fields.number("line"),
    startLine: fields.number("start_line"),
    side: fields.choice("side", SIDES),
    startSide: fields.choice("start_side", SIDES),
    body: fields.text("body")?.trimEnd() ?? "",
    position: fields.has("line") || fields.has("match") ? undefined : fields.number("position"),
  };
  if (fields.usable) checkComment(fields, entry);
  return { ...entry, ...suggestionIn(fields, entry.path ?? "") };
}

function suggestionIn(fields: Fields, path: string): Pick<ReviewEntry, "suggestion" | "unindented"> {
  const given = fields.text("suggestion");
  if (given === undefined) return {};
  const suggestion = unwrapped(given, path, (message) =>
    fields.fault(
      message,
      "suggestion",
      "Give only the new lines. If they are meant as they are, put a longer ````suggestion fence around them.",
    ),
  );
  return { suggestion, unindented: fields.dropsIndentation("suggestion") && /^\n*\S/.test(suggestion) };
}

/** Models put code in a fence out of habit. In a Markdown file, any but a suggestion fence is itself the new text. */
function unwrapped(text: string, path: string, fault: (message: string) => void): string {
  const fence = fencesOf(text).at(-1);
  if (!fence?.closed || fence.prefix.trim()) return text;
  if (!isSuggestion(fence) && /\.(?:md|mdx|markdown|mdc|rmd|qmd)$/i.test(path)) return text;
  if ((text.slice(0, fence.start) + text.slice(fence.end)).trim()) {
    if (fence.prefix === "") fault("`suggestion` has other text beside its code fence.");
    return text;
  }
  if (fence.language === "diff" && !/\.(?:diff|patch)$/.test(path)) fault("`suggestion` is a diff.");
  return fence.lines.map((line) => `${line && fence.prefix}${line}\n`).join("");
}

function checkComment(fields: Fields, entry: ReviewEntry): void {
  const subject = fields.choice("subject_type", ["line", "file"]);
  if (subject === "line" && !["line", "match", "position"].some((key) => fields.has(key)))
    fields.fault("`subject_type` is `line`, but there is no `line`.", "subject_type");
  if (subject === "file") Object.assign(entry, { line: undefined, startLine: undefined, position: undefined });
  if (!entry.path) fields.fault("`path` is missing.", "path");
  if (!entry.body && !fields.has("suggestion")) fields.fault("`body` is missing or empty.", "body");
  if (fields.isBlank("match") && !fields.has("line"))
    fields.fault("`match` is blank.", "match", "Quote some code (in quotes, if it starts with #), or use `line`.");
  if (fields.has("start_line") && fields.has("match"))
    fields.fault("`start_line` cannot go with `match`.", "start_line", "Quote every line of the range.");
  else if (fields.has("start_line") && !fields.has("line"))
    fields.fault("`start_line` needs `line`, the last line of the range.", "start_line");
}
