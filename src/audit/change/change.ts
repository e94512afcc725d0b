import type { PrrError } from "../../base/errors";
import type { FileDiff } from "../../diff/model";
import type { Pull } from "../../target/pull";

/** Whole files by path. Those that are missing or not text are left out. */
export type ReadTexts = (paths: readonly string[]) => Promise<Map<string, string>>;

/** What is under review, wherever it came from. */
export interface Change {
  /** For a person: `acme/shop#42`, `staged changes`. */
  label: string;
  files: FileDiff[];
  /** Files as the change leaves them. */
  newTexts: ReadTexts;
  /** The project's instructions, from where the change's author could not have rewritten them. */
  trustedTexts: ReadTexts;
  /** Set when there are more files than `files` holds. */
  incomplete?: PrrError;
  /** Untracked files that could not be read, with the reason. */
  unreadable?: Map<string, string>;
  pull?: { pull: Pull; head: string };
}
