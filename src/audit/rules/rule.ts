import type { Pattern } from "../regex/translate";

export const FOCUS_TYPES = ["file", "method", "change"] as const;
export type Focus = (typeof FOCUS_TYPES)[number];

/** What a changed line can be part of. */
export const CONSTRUCTS = ["code", "comments", "handlers", "types"] as const;
export type Construct = (typeof CONSTRUCTS)[number];

/** What a prompt can hold besides the rule and the segment. */
export const BACKGROUNDS = ["guidelines", "tests", "definitions"] as const;
export type BackgroundKind = (typeof BACKGROUNDS)[number];

export interface RulePattern extends Pattern {
  /** As it stands in the rule file, and where. */
  written: string;
  line?: number;
}

export interface FilePattern {
  key: string;
  written: string;
  line?: number;
  fits(path: string): boolean;
}

/** Who decides whether a segment breaks the rule. */
export type RuleCheck = { kind: "agent" } | { kind: "regex"; pattern: RulePattern } | { kind: "script"; path: string };

export interface Rule {
  name: string;
  /** The file as the user would type it; `builtin:NAME` for a built-in rule. */
  file: string;
  builtin: boolean;
  body: string;
  description?: string;
  category?: string;
  model?: string;
  documentation?: string;
  /** The comment of a regex or script finding. */
  message: string;
  focus: Focus;
  newCodeOnly: boolean;
  maxPerFile?: number;
  maxInAll?: number;
  appliesTo(path: string): boolean;
  /** What `applies_to` is made of. */
  filePatterns: FilePattern[];
  grepAll: RulePattern[];
  grepAny: RulePattern[];
  touches: Construct[];
  background: BackgroundKind[];
  check: RuleCheck;
}

/** Whether one judge gets the whole change. A regex or a script still goes file by file. */
export function seesWholeChange({ focus, check }: Rule): boolean {
  return focus === "change" && check.kind === "agent";
}
