import { unique } from "../base/lists";
import { loginOf } from "../base/login";
import { ifAny, ifTrue } from "../base/optional";
import { pathsWithFeedback } from "../feedback/collect";
import type { Git } from "../git/git";
import type { Pull } from "../pull/pull";
import { type UnpushedWork, unpushedWork } from "../pull/unpushed";
import type { Blocker } from "./blocker";
import { blockersOf } from "./blockers";
import type { ChecksSummary } from "./checks";
import { openItems } from "./open-items";
import { type ReviewerJson, reviewerJson } from "./reviewers";
import { onceDecided, readStanding, type Standing } from "./standing";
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
    /** It is in the merge queue. */
    queued?: true;
    /** It will merge by itself once GitHub allows it. */
    auto_merge?: true;
  };
  /** The pull requests below this one, lowest first. */
  stack?: { number: number; state: "OPEN" | "CLOSED" | "MERGED" }[];
  /** Nothing blocks, and everything could be read. */
  ready: boolean;
  blockers: Blocker[];
  reviewers: ReviewerJson[];
  checks: ChecksSummary;
  feedback: {
    /** Neither resolved nor answered. */
    open: number;
    must_fix: number;
    /** Answered with a flag, and waiting for a person. */
    flagged?: number;
    /** Comments that were not read, because their authors are not trusted. */
    untrusted?: number;
    /** Items that may ask for nothing. They are among the open ones, unless --ignore-unsure is given. */
    unsure?: number;
    /** Taken off the list on this machine. */
    dismissed?: number;
    /** The ids of threads that count as answered by free text under your login, which may be a person's objection. */
    assumed_answered?: string[];
  };
  untrusted_authors?: string[];
}

export interface StatusOptions {
  requiredOnly?: boolean;
  ignoreUnsure?: boolean;
}

/** Of the pull request and of this checkout. With `readAgain`, it waits briefly for GitHub to say whether it merges. */
export async function readStatus(
  pull: Pull,
  git: Git,
  options: StatusOptions & { readAgain: boolean },
): Promise<{ status: Status; standing: Standing }> {
  // Git is started while the request is under way.
  const [first] = await Promise.all([readStanding(pull, options), git.root(), git.config()]);
  const isUndecided = first.data.state === "OPEN" && first.data.mergeable === "UNKNOWN";
  const standing = isUndecided && options.readAgain ? await onceDecided(pull, first, options) : first;
  const { data, feedback } = standing;
  const head = { ...data, branchTip: data.headRef?.target?.oid ?? data.headRefOid };
  const unpushed = data.state === "OPEN" ? await unpushedWork(pull, git, head, pathsWithFeedback(feedback)) : undefined;
  return { status: statusOf(pull, standing, { ...options, unpushed }), standing };
}

export function statusOf(
  pull: Pull,
  standing: Standing,
  { unpushed, ignoreUnsure }: StatusOptions & { unpushed?: UnpushedWork } = {},
): Status {
  const { data, feedback, reviewers, checks } = standing;
  const all = openItems(feedback);
  const items = ignoreUnsure ? openItems(feedback, { ignoreUnsure }) : all;
  const { unanswered, flagged } = items;
  const blockers = blockersOf(standing, items, unpushed);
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
      queued: ifTrue(data.isInMergeQueue),
      auto_merge: ifTrue(Boolean(data.autoMergeRequest)),
    },
    stack: ifAny(checks.stack.below.map(({ number, state }) => ({ number, state })).reverse()),
    ready: blockers.length === 0,
    blockers,
    reviewers: reviewers.map(reviewerJson),
    checks: checks.summary,
    feedback: {
      open: unanswered.length,
      must_fix: unanswered.filter(({ triage }) => triage === "must-fix").length,
      flagged: flagged.length || undefined,
      untrusted: feedback.withheld.count || undefined,
      unsure: all.unanswered.filter(({ unsure }) => unsure).length || undefined,
      dismissed: all.dismissed || undefined,
      assumed_answered: ifAny(all.assumed.map(({ id }) => id)),
    },
    untrusted_authors: ifAny(unique(untrusted).sort()),
  };
}
