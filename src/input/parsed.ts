export type KeyPath = readonly (string | number)[];

/** Parsed JSON or YAML. In YAML every scalar but null is a string, so `commit: 1e45678` and `body: no` stay as typed. */
export interface Document {
  name: string;
  value: unknown;
  lineOf(path: KeyPath): number | undefined;
  /** Whether the text there is written in a form that cannot start with spaces: unquoted, or in a `|` block. */
  dropsIndentation?(path: KeyPath): boolean;
}
