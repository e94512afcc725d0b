import type { RequestedPlace } from "../../diff/anchor";
import type { VersionText } from "../../diff/carry";
import type { TextEdit } from "../../diff/edits";
import type { Row } from "../../diff/model";
import type { Problem } from "../../input/problems";
import type { Thread } from "../../pull/thread";
import type { ReviewEvent } from "../draft/lifecycle";
import type { ReviewKind } from "../policy";

/** A span of a file counted in characters from 0, which some linters give in place of lines. */
export interface Offsets {
  from: number;
  to: number;
}

/** One comment of a review to post, whatever format it came from. */
export interface ReviewEntry extends RequestedPlace {
  /** Names the entry in an error. */
  where: Omit<Problem, "message">;
  /** Absent when a linter names no file. */
  path?: string;
  body: string;
  suggestion?: string;
  /** Its notation could not hold the suggestion's indentation, so it takes that of the first line it replaces. */
  unindented?: boolean;
  /** In place of a line: the row of the file's patch, as GitHub's REST API counts them. */
  position?: number;
  /** A linter's fix, to become a suggestion. */
  edits?: (TextEdit | (Offsets & { text: string }))[];
  offsets?: Offsets;
  /** The fix names a line and no part of it, which some tools do when they have no place for it. */
  vagueFix?: boolean;
  /** The same finding at its further locations. The first one that is in the diff is used. */
  alternatives?: ReviewEntry[];
  /** Why it is not to be posted at all, such as that the linter itself suppressed it. */
  dismissed?: string;
  /** Set when its path could mean any of these files. */
  ambiguousPaths?: string[];
  /** Identifies the comment in place of its text, for findings whose wording changes from run to run. */
  key?: string;
  /** Lines that the input itself shows, such as a patch's old side. The entry's numbers then count in these. */
  excerpt?: VersionText;
  /** The same lines with the suggestion applied, to tell that the head has it already. */
  applied?: VersionText;
  /** Suggestions that work only together. They take the place of `body` if the head supplies the lines between them. */
  parts?: Pick<ReviewEntry, "startLine" | "line" | "suggestion" | "excerpt">[];
}

export interface TypedRow extends Row {
  where: Omit<Problem, "message">;
}

export interface ReviewDocument {
  /** Chooses the policy by which it is posted. */
  kind: ReviewKind;
  event?: ReviewEvent;
  body?: string;
  /** The commit that the line numbers belong to, when the file says. */
  commit?: string;
  /** The commit that a linter had checked out. It may have linted uncommitted edits too. */
  checkedOut?: string;
  /** Its paths start at the top of the repository, as git's do, wherever the tool ran. */
  pathsFromRoot?: boolean;
  /** What was passed over while reading, to warn of. */
  notice?: string;
  /** The pull request that the file was written for, when it says. */
  pull?: string;
  entries: ReviewEntry[];
  /** By path, the diff rows that the file repeats, and that its author must not have typed into. */
  rows?: Map<string, TypedRow[]>;
  /** Faults found while reading. They are reported together with those found against the diff. */
  problems: Problem[];
  /** Why findings may be missing from it, as after a crash. That a finding is absent then proves nothing. */
  incomplete?: string;
  /** Whether it looked where that earlier thread is, and for what it found. By default it looked everywhere. */
  covers?(thread: Thread): boolean;
}
