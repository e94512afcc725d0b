import type { Place } from "../diff/place";
import type { Post } from "../pull/post";

/** Most severe first. */
export const SEVERITIES = ["critical", "high", "medium", "low"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** The parts of a review body in which bots bury findings. */
export const SECTIONS = ["outside", "duplicate", "nitpick", "minor", "suppressed"] as const;
export type Section = (typeof SECTIONS)[number];

/** What a bot says about its own review. `clean` means that it found nothing. */
export type SignalKind = "working" | "clean" | "failed" | "rate_limited" | "skipped";

/** What the reader needs of a post. Its author may be in GraphQL's or REST's spelling. */
export type PostText = Pick<Post, "kind" | "author" | "bot" | "body" | "reviewState">;

/** A further place that a finding applies to; in the finding's own file unless `path` is given. */
export interface OtherPlace {
  start_line?: number;
  line: number;
  path?: string;
}

export interface Finding extends Partial<Place> {
  section?: Section;
  severity?: Severity;
  /** The label as its author stated it. */
  marker?: string;
  title: string;
  body?: string;
  /** A bot's instructions for coding agents. */
  prompt?: string;
  /** Replacement lines joined by `\n`; empty for a deletion. */
  suggestion?: string;
  also?: OtherPlace[];
  /** Nothing but its words says whether it asks for anything, so the caller has to judge. */
  unsure?: boolean;
  /** The bot itself says that this is fixed. */
  addressed?: boolean;
  /** The body of a review that requests changes, which would be noise but for that verdict. */
  verdictOnly?: boolean;
  /** A bot's template, listed for something more that it holds. */
  inTemplate?: boolean;
  /** Cut out by a bot's file, and then found to ask for nothing. It keeps the id that it had as a finding. */
  setAside?: boolean;
  /** Cut out of the post's body by its structure, so an answer to the whole body covers it. */
  partOfBody?: boolean;
  /** The SHA-256 of its path, which is all that a link into the "Files changed" tab gives. */
  pathDigest?: string;
  /** Its path is a bare name from the text, and the file may lie in any folder. */
  nameOnly?: boolean;
  /** The title before it was tidied, if that differs. Ids are made from it, so that tidying cannot change them. */
  rawTitle?: string;
  /** For the same reason, its place before a heading further up completed it. */
  rawPlace?: Partial<Place>;
}

export interface Reading {
  findings: Finding[];
  /** What asks for nothing: status, summaries, approval, thanks. */
  noise: Finding[];
  /** The body as one finding, when it was cut into several. */
  whole?: Finding;
}
