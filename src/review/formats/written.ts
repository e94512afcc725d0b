import { SIDES } from "../../diff/model";
import type { Document, KeyPath } from "../../input/document";
import { Fields } from "../../input/fields";
import type { Problem } from "../../input/problems";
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
  body?: string;
  /** Lines to replace the commented ones with. Empty text deletes them. */
  suggestion?: string;
}

const REVIEW_KEYS = ["event", "body", "commit", "commit_id", "comments"] satisfies (keyof WrittenReview)[];
const COMMENT_KEYS = [
  "path",
  "match",
  "line",
  "start_line",
  "side",
  "start_side",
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
  return { kind: "written", event, body, commit, entries: entriesAt(["comments"], fields.list("comments")), problems };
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
    suggestion: fields.text("suggestion"),
  };
  if (!fields.usable) return entry;
  if (!entry.path) fields.fault("`path` is missing.", "path");
  if (!entry.body && !fields.has("suggestion")) fields.fault("`body` is missing or empty.", "body");
  if (fields.isBlank("match") && !fields.has("line"))
    fields.fault("`match` is blank.", "match", "Quote some code (in quotes, if it starts with #), or use `line`.");
  if (fields.has("start_line") && fields.has("match"))
    fields.fault("`start_line` cannot go with `match`.", "start_line", "Quote every line of the range.");
  else if (fields.has("start_line") && !fields.has("line"))
    fields.fault("`start_line` needs `line`, the last line of the range.", "start_line");
  return entry;
}
