import { ifTrue } from "../base/optional";
import { linesAt, type VersionText, wholeFile } from "../diff/carry";
import type { LineSpan } from "../diff/place";
import type { Git } from "../git/git";
import type { Pull } from "../pull/pull";
import { LEAD_IN } from "../pull/thread";
import type { Located, NotLocated } from "../pull/versions/locate";
import { locate } from "../pull/versions/locate";
import type { Origin } from "../pull/versions/origin";

/** What has become of commented code that is no longer as it was. */
export interface CodeNow {
  /** The working tree when the checkout builds on the pull request's head, and otherwise that head. */
  source: "working_tree" | "head";
  /** Rows such as `12: code`, after up to three rows above them. Absent when the code could not be found. */
  lines?: string[];
  /** The place is a best guess. */
  approximate?: true;
  /** The code was deleted, and the rows are where it stood. */
  gone?: true;
  /** The file's name now, when it has been renamed. */
  path?: string;
}

export interface ThenAndNow {
  /** The commented rows as they were, for a finding that has no hunk. */
  before?: string[];
  /** Absent when the code is the same. */
  now?: CodeNow;
}

export interface CommentedCode {
  origin: Origin;
  /** GitHub says that the head still has this code. */
  current: boolean;
}

/** For each comment, its code as it was written about and as it is now. */
export async function codeThenAndNow<T extends CommentedCode>(
  pull: Pull,
  git: Git,
  head: string,
  comments: readonly T[],
): Promise<Map<T, ThenAndNow>> {
  const local = comments.length > 0 && (await git.root()) !== undefined && (await git.mergeBase(head, "HEAD")) === head;
  const asked = comments.filter(({ current }) => local || !current);
  const origins = asked.map(({ origin }) => origin);
  const found = await locate(
    { pull, git },
    origins,
    local ? { workingTree: await git.requireRoot() } : { commit: head },
  );
  return new Map(
    asked.map((each, at) => [each, compare(each, found[at] ?? { refused: "" }, local ? "working_tree" : "head")]),
  );
}

function compare({ origin }: CommentedCode, found: Located | NotLocated, source: CodeNow["source"]): ThenAndNow {
  if (!("fit" in found)) return { now: { source, gone: ifTrue(found.deleted) } };
  const { from, fit, path } = found;
  const file = wholeFile(found.now);
  const before = numbered(from.snapshot, from);
  if (fit !== "gone" && Bun.deepEquals(linesAt(from.snapshot, from), linesAt(file, found))) return { before };
  return {
    before,
    now: {
      source,
      lines: numbered(file, found),
      approximate: ifTrue(fit === "approximate"),
      gone: ifTrue(fit === "gone"),
      path: path === origin.path ? undefined : path,
    },
  };
}

function numbered(snapshot: VersionText, { startLine, line }: LineSpan): string[] | undefined {
  const first = Math.max(snapshot.first, startLine - LEAD_IN);
  return linesAt(snapshot, { startLine: first, line })?.map((text, at) => `${first + at}: ${text}`);
}
