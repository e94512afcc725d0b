import { plural } from "../base/text";
import type { Item } from "../feedback/select";
import type { ChecksStanding } from "./checks";
import { requirementsOf } from "./requirements";
import { isUnderWay, LONGEST_BOT_REVIEW_MS, type Reviewer } from "./reviewers";
import type { Standing } from "./standing";

const MOST_NAMES = 5;

export interface Blocker {
  code:
    | "closed"
    | "draft"
    | "conflict"
    | "behind"
    | "changes_requested"
    | "review_required"
    | "feedback"
    | "unresolved_threads"
    | "checks_failed"
    | "checks_pending"
    | "checks_missing"
    | "unknown";
  message: string;
  /** The command to run next. */
  hint?: string;
}

/** All that keeps the pull request from being done. What the author can mend comes before what has to be waited for. */
export function blockersOf(standing: Standing, unanswered: readonly Item[]): Blocker[] {
  const { state, url } = standing.data;
  if (state === "MERGED") return [blocker("closed", "It has been merged.", `gh pr view ${url}`)];
  if (state === "CLOSED") return [blocker("closed", "It was closed without merging.", `gh pr reopen ${url}`)];
  const known = [
    ...branchBlockers(standing),
    failedChecks(standing.checks, url),
    ...feedbackBlockers(standing, unanswered),
    ...awaitedChecks(standing.checks, url),
    changesRequested(standing),
    approvalRequired(standing),
    botsAtWork(standing),
  ].filter((each) => each !== false);
  return [...known, ...unknowns(standing, known.length > 0).filter((each) => each !== false)];
}

function blocker(code: Blocker["code"], message: string, hint: string): Blocker {
  return { code, message, hint };
}

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return `${names.slice(0, MOST_NAMES).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

function loginsOf(reviewers: readonly Reviewer[]): string[] {
  return reviewers.map(({ login }) => login);
}

function branchBlockers({ data }: Standing): (Blocker | false)[] {
  const { url, baseRefName: base, mergeStateStatus } = data;
  return [
    data.isDraft && blocker("draft", "It is a draft.", `gh pr ready ${url}`),
    (data.mergeable === "CONFLICTING" || mergeStateStatus === "DIRTY") &&
      blocker("conflict", `It conflicts with ${base}. Merge or rebase, and push.`, `gh pr checkout ${url}`),
    mergeStateStatus === "BEHIND" &&
      blocker("behind", `It must be up to date with ${base}.`, `gh pr update-branch ${url}`),
  ];
}

function feedbackBlockers({ data, feedback }: Standing, unanswered: readonly Item[]): (Blocker | false)[] {
  const unresolved = feedback.threads.filter(({ resolved, posts }) => !resolved && !posts[0].pending).length;
  return [
    unanswered.length > 0 &&
      blocker("feedback", `${plural(unanswered.length, "item")} to answer.`, `gh prr feedback list ${data.url}`),
    unresolved > 0 &&
      requirementsOf(data).resolvedThreads &&
      blocker(
        "unresolved_threads",
        `${plural(unresolved, "thread")} must be resolved before merging.`,
        `gh prr threads list ${data.url} --unresolved`,
      ),
  ];
}

function failedChecks({ summary, unsettled }: ChecksStanding, url: string): Blocker | false {
  if (summary.state !== "fail") return false;
  // Without a link it is a workflow that never got to a job, and so has no log.
  const hasLog = unsettled.some((check) => check.state === "fail" && check.url);
  return blocker(
    "checks_failed",
    summary.failed ? `Failed: ${listed(summary.failed)}.` : "A check has failed.",
    hasLog ? `gh prr checks log ${url}` : `gh pr checks ${url} --web`,
  );
}

function awaitedChecks({ summary, running, heldByConflict }: ChecksStanding, url: string): (Blocker | false)[] {
  const { state, pending, missing } = summary;
  const hint = heldByConflict ? `gh pr checkout ${url}` : `gh prr feedback wait ${url} --checks`;
  const unfinished = pending ? `Not finished: ${listed(pending)}.` : "Checks are running.";
  return [
    running && blocker("checks_pending", unfinished, hint),
    !running &&
      state === "pending" &&
      !missing &&
      blocker("checks_pending", "Checks have yet to start since the push.", hint),
    missing !== undefined && blocker("checks_missing", `Required, but not started: ${listed(missing)}.`, hint),
  ];
}

/** The next step towards these reviewers' verdict: the viewer reads on, others are asked again or waited for. */
function hintFor(reviewers: readonly Reviewer[], url: string): string {
  if (reviewers.some(({ latest }) => latest?.review?.byViewer)) return `gh prr diff view ${url} --since-review`;
  const toAsk = reviewers.filter(({ login, state, bot }) => state !== "requested" && !bot && login !== "ghost");
  if (toAsk.length > 0) return `gh prr review request ${url} --reviewer ${loginsOf(toAsk).join(",")}`;
  return `gh prr feedback wait ${url}`;
}

function changesRequested({ data, reviewers }: Standing): Blocker | false {
  const objectors = reviewers.filter(({ verdict }) => verdict === "changes_requested");
  // Without a rule on reviews, GitHub may give no decision.
  const blocks = data.reviewDecision ? data.reviewDecision === "CHANGES_REQUESTED" : objectors.length > 0;
  if (!blocks) return false;
  const onHead = objectors.some(({ state, stale }) => state === "changes_requested" && !stale);
  return blocker(
    "changes_requested",
    `${listed(loginsOf(objectors)) || "A reviewer"} asked for changes.`,
    onHead ? `gh prr review view ${data.url} --states CHANGES_REQUESTED` : hintFor(objectors, data.url),
  );
}

function approvalRequired({ data, reviewers }: Standing): Blocker | false {
  const approvals = reviewers.filter(({ verdict }) => verdict === "approved").length;
  const lacking = data.reviewDecision
    ? data.reviewDecision === "REVIEW_REQUIRED"
    : approvals < requirementsOf(data).approvals;
  if (!lacking) return false;
  const people = reviewers.filter(({ bot, verdict }) => !bot && verdict !== "approved");
  const requested = people.filter(({ state }) => state === "requested");
  if (requested.length > 0)
    return blocker(
      "review_required",
      `It needs approval. Asked: ${listed(loginsOf(requested))}.`,
      hintFor([], data.url),
    );
  const hint = people.length > 0 ? hintFor(people, data.url) : `gh prr review request ${data.url} --reviewer LOGIN`;
  return blocker("review_required", "It needs approval, and nobody has been asked.", hint);
}

/** GitHub would allow the merge, but a bot that is still at work may post findings within minutes. */
function botsAtWork({ data, reviewers, now }: Standing): Blocker | false {
  const busy = reviewers.filter(({ bot, state, stale, latest }) => {
    const since = latest?.state === state ? latest.at : Date.parse(data.updatedAt);
    return bot && !stale && isUnderWay(state) && now - since <= LONGEST_BOT_REVIEW_MS;
  });
  const logins = loginsOf(busy);
  return (
    busy.length > 0 &&
    blocker(
      "review_required",
      `A review is under way: ${listed(logins)}.`,
      `gh prr feedback wait ${data.url} --for ${logins.join(",")} --or-reviewed`,
    )
  );
}

function unknowns({ data, checks }: Standing, isExplained: boolean): (Blocker | false)[] {
  const { url, mergeable, mergeStateStatus } = data;
  return [
    ...checks.unread.map((sentence) => blocker("unknown", sentence, "gh prr doctor")),
    (mergeable === "UNKNOWN" || mergeStateStatus === "UNKNOWN") &&
      blocker("unknown", "GitHub is still working out whether it can merge.", `gh prr review status ${url}`),
    mergeStateStatus === "BLOCKED" &&
      !isExplained &&
      !checks.ownJobRequired &&
      blocker("unknown", "GitHub blocks the merge by another rule, such as signed commits.", `gh pr view ${url} --web`),
  ];
}
