import { type RequestedPlace, rangeOf } from "../../diff/anchor";
import { type FileDiff, formatRow } from "../../diff/model";
import { checkBodyLength } from "../../github/body";
import { Draft, HeadHistory } from "../../github/generated/selections";
import { readWithDiff } from "../../pull/changes/patches";
import type { Target } from "../../pull/lookup/target";
import { pullOfNode } from "../../pull/names/ids";
import type { Pull } from "../../pull/pull";
import type { Sources } from "../../pull/versions/to-head";
import { readCommit } from "../../pull/versions/version";
import { carryReview } from "../lines/carry-review";
import { numberingOf } from "../lines/numbering";
import { type Placed, placeEntry } from "../lines/place-entry";
import { POLICIES } from "../policy";
import { type NewThread, threadOn } from "./add-thread";
import { checkSuggestion, withSuggestion } from "./comment-text";
import { type DraftReview, draftIn } from "./lifecycle";

export interface CommentRequest extends RequestedPlace {
  reviewId?: string;
  path: string;
  body: string;
  suggestion?: string;
  /** The commit that was read. */
  commit?: string;
}

/** A comment that has been checked against the head's diff, and not yet sent. */
export interface PlacedComment extends Sources {
  thread: NewThread;
  file: FileDiff;
  /** The rows that it is on. */
  rows?: string[];
  pullId: string;
  draft?: DraftReview;
}

/** Checks everything, and writes nothing. `home` is the draft's pull request, when the caller knows it. */
export async function placeComment(target: Target, request: CommentRequest, home?: Pull): Promise<PlacedComment> {
  const { git } = target;
  const { reviewId, commit, ...wanted } = request;
  checkBodyLength(withSuggestion(wanted.body, wanted.suggestion));
  const named = !reviewId || target.reference.number !== undefined;
  const pull =
    home ?? (await (named ? target.pull() : pullOfNode(await target.github(), reviewId, "PullRequestReview")));
  const { data, diff } = await readWithDiff(pull, git, [HeadHistory, Draft], {}, { ownWords: true });
  const draft = draftIn(data);
  if (named && reviewId && !home && draft?.id !== reviewId)
    return placeComment(target, request, await pullOfNode(pull.github, reviewId, "PullRequestReview"));

  const sources = { pull, git, diff };
  const review = { entries: [{ ...wanted, where: { file: "" } }] };
  const read = await readCommit(pull, git, data, commit);
  const [entry] = await carryReview(sources, review, await numberingOf(sources, data, review, POLICIES.written, read));
  if (!entry || entry.doubt) throw entry?.doubt;
  if (entry.fit === "edited") {
    const plain = entry.suggestion === undefined ? "" : ", so the suggestion is shown as plain code";
    pull.github.reporter.warn("notice", `The lines have been edited since they were read${plain}.`);
  }
  diff.require(wanted.path);
  const placed = placeEntry(entry, 0, POLICIES.written, diff);
  const { file, thread } = threadOf(placed);
  return { ...sources, thread, file, rows: placed.anchor?.rows.map(formatRow), pullId: data.id, draft };
}

function threadOf({ file, anchor, error, entry, text }: Placed): { file: FileDiff; thread: NewThread } {
  if (file && !error) return { file, thread: threadOn(file, anchor, text) };
  const { line, match, lost } = entry;
  if (!file?.withheld || line === undefined || match !== undefined || lost) throw error;
  // Without a patch there is nothing to check a line against, and GitHub has the last word.
  const range = rangeOf({ ...entry, line });
  checkSuggestion(entry.body, entry.suggestion, range);
  return { file, thread: threadOn(file, range, text) };
}
