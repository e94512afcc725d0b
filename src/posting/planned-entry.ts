import type { PrrError } from "../base/errors";
import { ifLeft } from "../diff/place";
import { type NewThread, threadOn } from "./draft/add-thread";
import { paragraphs } from "./draft/comment-text";
import type { Earlier } from "./identity/earlier";
import { isUnplaced, type Placed } from "./lines/place-entry";
import { movedToBody, movedToFile } from "./moved";
import type { OnUnplaced, Policy } from "./policy";

export type PostStatus = "posted" | "already_posted" | "moved_to_file" | "moved_to_body" | "skipped";

/** What will become of one entry. */
export interface PlannedEntry {
  placed: Placed;
  status: PostStatus;
  /** Why it is skipped or moved. */
  reason?: string;
  /** To be sent as a thread, or as part of the review's body. */
  thread?: NewThread;
  inBody?: string;
  /** The comment that an earlier run made of it. */
  earlier?: Earlier;
  /** It is that comment only if its number is an earlier commit's. */
  stale?: boolean;
  /** Why the whole review must not be posted. */
  refusal?: PrrError;
}

/** How one review is posted. */
export interface Terms {
  policy: Policy;
  onUnplaced?: OnUnplaced;
  /** Ends each of its comments, and its body. */
  marker?: string;
}

export function inItsPlace(placed: Placed, { marker }: Terms): PlannedEntry {
  const { file, anchor, text } = placed;
  return { placed, status: "posted", thread: file && threadOn(file, anchor, paragraphs(text, marker)) };
}

/** What becomes of an entry that cannot stand where it asks to. `onFile` is false when its file takes no comment. */
export function outOfPlace(placed: Placed, error: PrrError, terms: Terms, onFile = true): PlannedEntry {
  const { file, entry } = placed;
  const byDefault = terms.policy.unplaced[file || !entry.path ? "otherwise" : "otherFile"];
  const action = isUnplaced(error.code) ? (terms.onUnplaced ?? byDefault) : "fail";
  const reason = error.message;
  if (action !== "move") return { placed, status: "skipped", reason, refusal: action === "fail" ? error : undefined };
  if (!file || !onFile) return { placed, status: "moved_to_body", reason, inBody: movedToBody(placed) };
  return { placed, status: "moved_to_file", reason, thread: onItsFile(placed, file.path, terms) };
}

export function onItsFile(placed: Placed, path: string, { marker }: Terms): NewThread {
  return { path, body: paragraphs(movedToFile(placed), marker) };
}

export interface PostedRow {
  index: number;
  status: PostStatus;
  path: string;
  line?: number;
  start_line?: number;
  side?: "LEFT";
  /** Why it was skipped or moved. */
  reason?: string;
}

export function rowOf({ placed, status, reason, earlier }: PlannedEntry): PostedRow {
  const { index, entry, file, anchor } = placed;
  const shown = earlier?.thread?.place;
  const { line, startLine, side } = shown?.line === undefined ? (anchor ?? entry) : shown;
  return {
    index,
    status,
    path: file?.path ?? entry.path ?? "",
    line: line ?? entry.written?.line,
    start_line: startLine === line ? undefined : startLine,
    side: ifLeft(side),
    reason,
  };
}
