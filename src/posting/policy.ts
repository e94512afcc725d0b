export const UNPLACED = ["fail", "move", "skip"] as const;
export type OnUnplaced = (typeof UNPLACED)[number];

/** All that differs in how reviews of different kinds are posted. No stage asks which kind it has. */
export interface Policy {
  /** Paths start wherever the tool ran, and not at the top of the repository. */
  guessesPaths: boolean;
  /** What its numbers count in when it names no commit: the diff that was read, or the files on disk. */
  countsIn: "diff" | "checkout";
  /** A range of which the diff shows a part goes on that part. */
  narrows: boolean;
  /** A suggestion that is a diff or a code span is refused, for its writer to correct. */
  refusesMarkup: boolean;
  /** The default of `--on-unplaced`, for an entry on a file that the pull request does not change, and for any other. */
  unplaced: { otherFile: OnUnplaced; otherwise: OnUnplaced };
  /** What tells a comment without a key from another: all its `text`, or its `message` without the fix. */
  knownBy: "text" | "message";
  /** It is made afresh for each commit, so an entry outlives the code that it was about only if it is a new finding. */
  remade: boolean;
}

const FOUND_BY_A_TOOL = {
  countsIn: "checkout",
  narrows: true,
  refusesMarkup: false,
  unplaced: { otherFile: "skip", otherwise: "move" },
  knownBy: "message",
  remade: true,
} as const;

export const POLICIES = {
  written: {
    guessesPaths: false,
    countsIn: "diff",
    narrows: false,
    refusesMarkup: true,
    unplaced: { otherFile: "fail", otherwise: "fail" },
    knownBy: "text",
    remade: false,
  },
  linter: { ...FOUND_BY_A_TOOL, guessesPaths: true },
  audit: { ...FOUND_BY_A_TOOL, guessesPaths: false },
} as const satisfies Record<string, Policy>;

export type ReviewKind = keyof typeof POLICIES;
