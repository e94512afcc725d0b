import type { Wanted } from "../../diff/anchor";
import type { Snapshot } from "../../diff/carry";
import type { TextEdit } from "../../diff/edits";
import type { Row } from "../../diff/model";
import type { Problem } from "../../input/problems";
import type { ReviewEvent } from "../draft/lifecycle";

/** A span of a file counted in characters from 0, which some linters give in place of lines. */
export interface Offsets {
  from: number;
  to: number;
}

/** One comment of a review to post, whatever format it came from. */
export interface ReviewEntry extends Wanted {
  /** Names the entry in an error. */
  where: Omit<Problem, "message">;
  /** Absent when a linter names no file. */
  path?: string;
  body: string;
  suggestion?: string;
  /** A linter's fix, to become a suggestion. */
  edits?: (TextEdit | (Offsets & { text: string }))[];
  offsets?: Offsets;
  /** The linter itself set it aside: suppressed, passed or fixed. */
  dismissed?: boolean;
  /** Identifies the comment in place of its text, for findings whose wording changes from run to run. */
  key?: string;
  /** Lines that the input itself shows, such as a patch's old side. The entry's numbers then count in these. */
  excerpt?: Snapshot;
}

export interface TypedRow extends Row {
  where: Omit<Problem, "message">;
}

export interface ReviewDocument {
  /** A linter's report is made afresh for each commit, and covers lines that the pull request never touched. */
  kind: "written" | "linter";
  event?: ReviewEvent;
  body?: string;
  /** The commit that the line numbers belong to, when the file says. */
  commit?: string;
  /** The pull request that the file was written for, when it says. */
  pull?: string;
  entries: ReviewEntry[];
  /** By path, the diff rows that the file repeats, and that its author must not have typed into. */
  rows?: Map<string, TypedRow[]>;
  /** Faults found while reading. They are reported together with those found against the diff. */
  problems: Problem[];
}
