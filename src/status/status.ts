import { unique } from "../base/lists";
import { loginOf } from "../base/login";
import { ifAny, ifTrue } from "../base/optional";
import type { Pull } from "../pull/pull";
import { type Blocker, blockersOf } from "./blockers";
import type { ChecksSummary } from "./checks";
import { type ReviewerJson, reviewerJson } from "./reviewers";
import { openItems, type Standing } from "./standing";
import { trustedTitle, UNTRUSTED_TITLE } from "./title";

export interface Status {
  pr: {
    number: number;
    title: string;
    state: "OPEN" | "CLOSED" | "MERGED";
    draft?: true;
    author: string;
    /** The head commit. */
    head: string;
    /** The base branch. */
    base: string;
    url: string;
    body?: string;
  };
  /** Nothing blocks, and everything could be read. */
  ready: boolean;
  blockers: Blocker[];
  reviewers: ReviewerJson[];
  checks: ChecksSummary;
  feedback: {
    /** Neither resolved nor answered. */
    open: number;
    must_fix: number;
    /** Answered with a flag: they do not block, but wait for a person. */
    flagged?: number;
    /** Comments that were not read, because their authors are not trusted. */
    untrusted?: number;
  };
  untrusted_authors?: string[];
}

export function statusOf(pull: Pull, standing: Standing): Status {
  const { data, feedback, reviewers, checks } = standing;
  const { unanswered, flagged } = openItems(feedback);
  const blockers = blockersOf(standing, unanswered);
  const title = trustedTitle(pull.github.gate, data);
  const untrusted = [...(feedback.withheld.authors ?? []), ...(title === undefined ? [loginOf(data)] : [])];
  return {
    pr: {
      number: data.number,
      title: title ?? UNTRUSTED_TITLE,
      state: data.state,
      draft: ifTrue(data.isDraft),
      author: loginOf(data),
      head: data.headRefOid,
      base: data.baseRefName,
      url: data.url,
      body: data.body || undefined,
    },
    ready: blockers.length === 0,
    blockers,
    reviewers: reviewers.map(reviewerJson),
    checks: checks.summary,
    feedback: {
      open: unanswered.length,
      must_fix: unanswered.filter(({ triage }) => triage === "must-fix").length,
      flagged: flagged.length || undefined,
      untrusted: feedback.withheld.count || undefined,
    },
    untrusted_authors: ifAny(unique(untrusted).sort()),
  };
}
