import type { PrrError } from "../base/errors";
import { type NewThread, threadOn } from "./draft/add-thread";
import type { Earlier } from "./earlier";
import type { ReviewDocument } from "./formats/document";
import { movedToBody, movedToFile } from "./moved";
import { isUnplaced, type Placed } from "./place-entry";

export const UNPLACED = ["fail", "move", "skip"] as const;
export type OnUnplaced = (typeof UNPLACED)[number];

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
  /** The thread that an earlier run made of it. */
  earlier?: Earlier;
  /** Why the whole review must not be posted. */
  refusal?: PrrError;
}

export interface UnplacedPolicy {
  kind: ReviewDocument["kind"];
  onUnplaced?: OnUnplaced;
}

export function inItsPlace(placed: Placed): PlannedEntry {
  const { file, anchor, text } = placed;
  return { placed, status: "posted", thread: file && threadOn(file, anchor, text) };
}

/** What becomes of an entry that cannot stand where it asks to. `onFile` is false when its file takes no comment. */
export function outOfPlace(
  placed: Placed,
  error: PrrError,
  { kind, onUnplaced }: UnplacedPolicy,
  onFile = true,
): PlannedEntry {
  const { file, entry } = placed;
  const forLinter = file || !entry.path ? "move" : "skip";
  const policy = isUnplaced(error.code) ? (onUnplaced ?? (kind === "written" ? "fail" : forLinter)) : "fail";
  const reason = error.message;
  if (policy !== "move") return { placed, status: "skipped", reason, refusal: policy === "fail" ? error : undefined };
  if (!file || !onFile) return { placed, status: "moved_to_body", reason, inBody: movedToBody(placed) };
  return { placed, status: "moved_to_file", reason, thread: { path: file.path, body: movedToFile(placed) } };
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
  const { line, startLine, side } = earlier?.line === undefined ? (anchor ?? entry) : earlier;
  return {
    index,
    status,
    path: file?.path ?? entry.path ?? "",
    line: line ?? entry.written?.line,
    start_line: startLine === line ? undefined : startLine,
    side: side === "LEFT" ? side : undefined,
    reason,
  };
}
