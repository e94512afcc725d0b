import type { CodeMask } from "../../../markdown/code-mask";
import type { Finding, Severity, SignalKind } from "../../finding";

/** The part of a post that holds one finding, not yet cleaned. Its code is on the post's CodeMask. */
export interface Passage extends Partial<Omit<Finding, "body">> {
  prose: string;
  /** The severity of the section that it stands in, used when it states none. */
  implied?: Severity;
  /** Filed by the bot among its praise, so noise unless it asks for something. */
  remark?: boolean;
  /** A short heading above it that says more than "Issues", and stands in no other item. */
  under?: string;
}

/** The findings buried in a review or a comment, and the text left around them. */
export interface Split {
  passages: Passage[];
  rest: string;
}

/** What is particular to one review bot. All else is left to the general reader. */
export interface Bot {
  /** In lower case, without `[bot]`. */
  logins: readonly string[];
  /** Its posts follow no template, so one label may not cover all that it says. */
  freeForm?: boolean;
  /** Takes the bot's own markers out of one finding. It sees HTML comments and images, which are dropped later. */
  markers?(prose: string, mask: CodeMask): Passage;
  buried?(prose: string, mask: CodeMask): Split;
  /** Summaries of folded blocks to drop. */
  folded?: RegExp;
  /** Lines to drop, tested without their markup. */
  footer?: RegExp;
  /** The bot's stock phrases, matched globally and without markup. A post is noise if they are all that it says. */
  notice?: RegExp;
  /** The cleaned text of a walkthrough. That is free prose, so its heading vouches for it unless it shows a concern. */
  walkthrough?: RegExp;
  /** For a walkthrough that may hold findings: matches the part of it that passes judgement. */
  verdict?: RegExp;
  /** How the bot says where its review stands. Tested on the post as it was written, in this order. */
  signals?: readonly (readonly [SignalKind, RegExp])[];
  /** Captures, from the post as it was written, the commit that a signal is about. */
  commit?: RegExp;
  /** What the bot means by its reactions to a pull request or to a request for review. */
  reactions?: Readonly<Record<string, SignalKind>>;
  /** The words besides `@login` that open a command to it. A pattern source. */
  command?: string;
  /** The comment that asks it for another review. */
  askedBy?: string;
  /** By default it reviews each push, so asking would only spend its quota twice. */
  followsPushes?: boolean;
}

/** One pattern for a bot's `notice`. */
export function stockPhrases(...phrases: RegExp[]): RegExp {
  return new RegExp(phrases.map(({ source }) => source).join("|"), "gim");
}
