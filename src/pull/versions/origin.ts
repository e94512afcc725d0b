import type { VersionText } from "../../diff/carry";
import { hunkHeading } from "../../diff/comment-hunk";
import { lineOn } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import { spanAt } from "../../diff/place";
import type { ThreadSite } from "../thread";
import { codeOf } from "../thread";

/** Lines of a file at one commit. */
export interface CommitLines extends LineSpan {
  commit: string;
}

/** What is known of the code that a comment is about. */
export interface Origin {
  path: string;
  /** Names that the file has in other versions, where the caller knows of a rename. */
  otherPaths?: string[];
  /** Where the comment was made. */
  written?: CommitLines;
  /** What the comment's own hunk shows, for when that commit is not to be had. It may lack a range's first lines. */
  hunk?: LineSpan & { snapshot: VersionText };
  /** Where it probably is at a later commit, such as where GitHub carried it by a plain diff. Never exact. */
  guessed?: CommitLines;
}

/** Undefined for a thread on a whole file or on removed lines. */
export function originOf(thread: ThreadSite, head: string): Origin | undefined {
  const { written, commit } = thread;
  const [then, now] = [spanAt(written), spanAt(thread.place)];
  if (!then || written.side === "LEFT") return undefined;
  return {
    path: written.path,
    written: commit === undefined ? undefined : { commit, ...then },
    hunk: hunkOf(thread, then),
    guessed: now && { commit: head, ...now },
  };
}

/** What a thread's hunk shows of the side that it is on. `span` is where it was made. */
export function hunkOf(thread: ThreadSite, span: LineSpan): Origin["hunk"] {
  const { above, rows } = codeOf(thread);
  const shown = [...above, ...rows].filter((row) => lineOn(row, thread.written.side ?? "RIGHT") !== undefined);
  if (shown.length === 0) return undefined;
  const lines = shown.map((row) => row.text.replace(/^\uFEFF/, ""));
  const heading = hunkHeading(thread.hunk ?? "");
  return { ...span, snapshot: { lines, first: span.line - lines.length + 1, whole: false, heading } };
}
