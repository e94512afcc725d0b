import { hasCode, PrrError } from "../../base/errors";
import { nextTurn } from "../../base/steps";
import { codeOfEntries } from "../../feedback/local";
import { readViewed, type ViewedMark } from "../../pull/changes/viewed";
import type { Target } from "../../pull/lookup/target";
import type { Pull } from "../../pull/pull";
import { type PullDescription, readDescription } from "../../status/description";
import { readStanding } from "../../status/standing";
import { type Status, statusOf } from "../../status/status";
import { type Conversation, conversationsById } from "../../threads/conversations";
import { type ChosenDiff, chooseDiff } from "../../threads/shown-diff";
import { type Card, cardsOf, draftReviewIn } from "./cards";

/** What has been said on a pull request, and where it stands. */
export interface Discussion {
  /** Absent until the discussion has been read. */
  status?: Status;
  cards: Card[];
  hasDraft: boolean;
}

/** What the pull request changes, at one head commit. */
export interface PullChange {
  description: PullDescription;
  changes: ChosenDiff;
  viewed: Map<string, ViewedMark>;
}

/** A card's code then and now, or why it could not be read. */
export type CardCode = Pick<Conversation, "code_context" | "code_now"> & { failure?: string };

export async function readDiscussion(pull: Pull): Promise<Required<Discussion>> {
  const standing = await readStanding(pull, { interactive: true });
  const { feedback } = standing;
  // Each of these takes long enough on a large pull request for a key to be let in between.
  const status = await nextTurn().then(() => statusOf(pull, standing));
  const cards = await nextTurn().then(() => cardsOf(feedback));
  await nextTurn();
  return { status, cards, hasDraft: draftReviewIn(feedback) !== undefined };
}

async function readChange(target: Target, sinceReview: boolean): Promise<PullChange> {
  const pull = await target.pull();
  const [description, changes, viewed] = await Promise.all([
    readDescription(pull),
    chooseDiff(pull, target.git, { sinceReview }),
    readViewed(pull).catch((error) => {
      if (!hasCode(error, "forbidden", "github_error")) throw error;
      pull.github.reporter.warn("incomplete", `Your viewed marks could not be read: ${error.message}`);
      return new Map<string, ViewedMark>();
    }),
  ]);
  return { description, changes, viewed };
}

/**
 * Reads both side by side. The discussion may take many pages, so `onChange` is given the change as soon as it is there.
 * Threads count their lines at the head, so after a push in between both are read again.
 */
export async function readPull(
  target: Target,
  sinceReview: boolean,
  onChange?: (change: PullChange) => void,
  triesLeft = 1,
): Promise<{ change: PullChange; discussion: Discussion }> {
  const [changing, discussing] = [readChange(target, sinceReview), target.pull().then(readDiscussion)];
  // When both fail, one error is enough.
  discussing.catch(() => undefined);
  const change = await changing;
  onChange?.(change);
  const discussion = await discussing;
  if (discussion.status.pr.head === change.changes.diff.head) return { change, discussion };
  if (triesLeft > 0) return readPull(target, sinceReview, undefined, triesLeft - 1);
  throw new PrrError("head_moved", "The pull request was pushed to while it was being read.", "Try again.");
}

/** By card id. */
export async function readCode(target: Target, cards: readonly Card[], head: string): Promise<Map<string, CardCode>> {
  const [pull, { git }] = [await target.pull(), target];
  const threadIds = cards.filter(({ isThread }) => isThread).map(({ id }) => id);
  const entries = cards.flatMap(({ isThread, entry }) => (isThread ? [] : (entry ?? [])));
  const [threads, findings] = await Promise.all([
    conversationsById(pull.github, threadIds, {}, git),
    codeOfEntries(pull, git, entries, head),
  ]);
  return new Map<string, CardCode>([
    ...threads.map(({ thread_id, code_context, code_now }) => [thread_id, { code_context, code_now }] as const),
    ...[...findings].map(([{ id }, { before, now }]) => [id, { code_context: before, code_now: now }] as const),
  ]);
}
