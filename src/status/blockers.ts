import { plural, shellWord } from "../base/text";
import { forbids } from "../github/conduct";
import type { Thread } from "../pull/thread";
import { describeUnpushed, type UnpushedWork } from "../pull/unpushed";
import { type Blocker, blocker, type MaybeBlockers } from "./blocker";
import { awaitedChecks, failedChecks, queueFailed } from "./check-blockers";
import type { OpenItems } from "./open-items";
import { approvalRequired, botsAtWork, changesRequested } from "./review-blockers";
import type { Standing } from "./standing";

/** All that keeps the pull request from being done. What the author can mend comes before what has to be waited for. */
export function blockersOf(standing: Standing, items: OpenItems, unpushed?: UnpushedWork): Blocker[] {
  const { state, url } = standing.data;
  if (state === "MERGED") return [blocker("closed", "person", "It has been merged.", `gh pr view ${url}`)];
  if (state === "CLOSED") return [blocker("closed", "person", "It was closed without merging.", `gh pr reopen ${url}`)];
  const known = [
    unpushed !== undefined &&
      blocker("unpushed", "you", describeUnpushed(unpushed), unpushed.edited.length > 0 ? "git status" : "git push"),
    ...branchBlockers(standing),
    baseMerged(standing),
    failedChecks(standing),
    queueFailed(standing),
    ...feedbackBlockers(standing, items),
    ...awaitedChecks(standing),
    changesRequested(standing),
    approvalRequired(standing),
    botsAtWork(standing),
    downstack(standing),
  ].filter((each) => each !== false);
  return [...known, ...unknowns(standing, known.length > 0).filter((each) => each !== false)];
}

function branchBlockers({ data, checks }: Standing): MaybeBlockers {
  const { url, baseRefName: base, mergeStateStatus } = data;
  // The push that GitHub has yet to take in may be the very cure.
  const isCurrent = !checks.head.lagging;
  return [
    data.isDraft && blocker("draft", "you", "It is a draft.", `gh pr ready ${url}`),
    isCurrent &&
      (data.mergeable === "CONFLICTING" || mergeStateStatus === "DIRTY") &&
      blocker("conflict", "you", `It conflicts with ${base}. Merge or rebase, and push.`, `gh pr checkout ${url}`),
    isCurrent &&
      mergeStateStatus === "BEHIND" &&
      blocker("behind", "you", `It must be up to date with ${base}.`, `gh pr update-branch ${url}`),
  ];
}

/** A parent that merges and keeps its branch does not retarget its child. */
function baseMerged({ data, checks }: Standing): Blocker | false {
  const { below } = checks.stack;
  if (below[0]?.state !== "MERGED") return false;
  const { baseRefName: target } = below.find((_, at) => below[at + 1]?.state !== "MERGED") ?? below[0];
  return blocker(
    "base_merged",
    "you",
    `Its base, ${data.baseRefName}, was merged in #${below[0].number}, so merging into it would not reach ${target}.`,
    `gh pr edit ${data.url} --base ${shellWord(target)}`,
  );
}

function downstack({ checks }: Standing): Blocker | false {
  const lowest = checks.stack.below.findLast(({ state }) => state === "OPEN");
  return (
    lowest !== undefined &&
    blocker(
      "downstack",
      "person",
      `It is stacked on #${lowest.number}, which must be merged first.`,
      `gh prr review status ${lowest.url}`,
    )
  );
}

function feedbackBlockers({ data: { url }, feedback, checks }: Standing, items: OpenItems): MaybeBlockers {
  const { unanswered, flagged } = items;
  const left = unanswered.filter(({ forPerson }) => forPerson).length;
  const own = unanswered.length - left;
  const unresolved = feedback.threads.filter(({ resolved, posts }) => !resolved && !posts[0].pending);
  const flaggedIds = new Set(flagged.flatMap(({ entry, duplicates }) => [entry, ...duplicates]).map(({ id }) => id));
  const isForPerson = ({ id, posts }: Thread): boolean =>
    flaggedIds.has(id) || (forbids(feedback.conduct, "resolve") && posts.some(({ byPerson }) => byPerson));
  const list = `gh prr feedback list ${url}`;
  return [
    own > 0 && blocker("feedback", "you", `${plural(own, "item")} to answer.`, list),
    left > 0 &&
      blocker("feedback", "person", `${plural(left, "item")} that \`people: leave\` leaves to a person.`, list),
    unresolved.length > 0 &&
      checks.requirements.resolvedThreads &&
      blocker(
        "unresolved_threads",
        unresolved.every(isForPerson) ? "person" : "you",
        `${plural(unresolved.length, "thread")} must be resolved before merging.`,
        `gh prr threads list ${url} --unresolved`,
      ),
    flagged.length > 0 &&
      blocker(
        "flagged",
        "person",
        `${plural(flagged.length, "item")} flagged for a person to decide.`,
        `gh prr feedback summary ${url}`,
      ),
  ];
}

function unknowns({ data, checks, refused }: Standing, isExplained: boolean): MaybeBlockers {
  const { url, mergeable, mergeStateStatus } = data;
  const unread = [
    ...checks.unread,
    (refused.has("queueEvents") || refused.has("isInMergeQueue")) && "The token may not read the merge queue.",
    refused.has("mergeStateStatus") && "The token may not read whether GitHub allows the merge.",
  ];
  return [
    ...unread.map((sentence) => sentence !== false && blocker("unknown", "person", sentence, "gh prr doctor")),
    (mergeable === "UNKNOWN" || mergeStateStatus === "UNKNOWN") &&
      blocker("unknown", "machine", "GitHub is still working out whether it can merge.", `gh prr review status ${url}`),
    mergeStateStatus === "BLOCKED" &&
      !isExplained &&
      !checks.ownJobRequired &&
      blocker(
        "unknown",
        "person",
        "GitHub blocks the merge by another rule, such as signed commits.",
        `gh pr view ${url} --web`,
      ),
  ];
}
