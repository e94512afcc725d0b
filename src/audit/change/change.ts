import type { PrrError } from "../../base/errors";
import type { FileDiff } from "../../diff/model";
import type { Pull } from "../../pull/pull";
import type { ReadTexts, RepositoryFiles } from "./snapshot";

/** What the author says that the change does. */
export interface Intent {
  title?: string;
  description?: string;
  /** Messages, oldest first. */
  commits?: string[];
}

/** What is under review, wherever it came from. */
export interface Change {
  /** For a person: `acme/shop#42`, `staged changes`. */
  label: string;
  files: FileDiff[];
  /** The changed files, as the change leaves them. */
  newTexts: ReadTexts;
  /** All that a judge may ask for. A patch has no commit, and so none of this. */
  reviewed?: RepositoryFiles;
  /** The project's instructions, from where the change's author could not have rewritten them. */
  trusted: Pick<RepositoryFiles, "texts" | "textsWithUtf16" | "list">;
  intent(): Promise<Intent>;
  /** Set when there are more files than `files` holds. */
  incomplete?: PrrError;
  /** Untracked files that could not be read, with the reason. */
  unreadable?: Map<string, string>;
  pull?: { pull: Pull; head: string };
}
