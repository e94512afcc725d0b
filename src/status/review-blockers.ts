import { type Blocker, blocker, listed } from "./blocker";
import { isUnderWay, LONGEST_BOT_REVIEW_MS, type Reviewer } from "./reviewers";
import type { Standing } from "./standing";

function loginsOf(reviewers: readonly Reviewer[]): string[] {
  return reviewers.map(({ login }) => login);
}

/** The next step towards these reviewers' verdict: the viewer reads on, others are asked again or waited for. */
function hintFor(reviewers: readonly Reviewer[], url: string): string {
  if (reviewers.some(({ latest }) => latest?.review?.byViewer)) return `gh prr diff view ${url} --since-review`;
  const toAsk = reviewers.filter(({ login, state, bot }) => state !== "requested" && !bot && login !== "ghost");
  if (toAsk.length > 0) return `gh prr review request ${url} --reviewer ${loginsOf(toAsk).join(",")}`;
  return `gh prr feedback wait ${url}`;
}

export function changesRequested({ data, reviewers }: Standing): Blocker | false {
  const objectors = reviewers.filter(({ verdict }) => verdict === "changes_requested");
  // Without a rule on reviews, GitHub may give no decision.
  const blocks = data.reviewDecision ? data.reviewDecision === "CHANGES_REQUESTED" : objectors.length > 0;
  if (!blocks) return false;
  const onHead = objectors.some(({ state, stale }) => state === "changes_requested" && !stale);
  return blocker(
    "changes_requested",
    objectors.some(({ latest, stale }) => stale && latest?.review?.byViewer) ? "you" : "person",
    `${listed(loginsOf(objectors)) || "A reviewer"} asked for changes.`,
    onHead ? `gh prr review view ${data.url} --states CHANGES_REQUESTED` : hintFor(objectors, data.url),
  );
}

export function approvalRequired({ data, reviewers, checks }: Standing): Blocker | false {
  const approvals = reviewers.filter(({ verdict }) => verdict === "approved").length;
  // GitHub decides by the rules of the base, and not of a branch further down.
  const isDecided = data.reviewDecision && checks.stack.below.length === 0;
  const lacking =
    data.reviewDecision === "REVIEW_REQUIRED" || (!isDecided && approvals < checks.requirements.approvals);
  if (!lacking) return false;
  const people = reviewers.filter(({ bot, verdict }) => !bot && verdict !== "approved");
  const requested = people.filter(({ state }) => state === "requested");
  if (requested.length > 0)
    return blocker(
      "review_required",
      "person",
      `It needs approval. Asked: ${listed(loginsOf(requested))}.`,
      hintFor([], data.url),
    );
  const hint = people.length > 0 ? hintFor(people, data.url) : `gh prr review request ${data.url} --reviewer LOGIN`;
  return blocker("review_required", "person", "It needs approval, and nobody has been asked.", hint);
}

/** GitHub would allow the merge, but a bot that is still at work may post findings within minutes. */
export function botsAtWork({ data, reviewers, now }: Standing): Blocker | false {
  const busy = reviewers.filter(({ bot, state, stale, latest }) => {
    const since = latest?.state === state ? latest.at : Date.parse(data.updatedAt);
    return bot && !stale && isUnderWay(state) && now - since <= LONGEST_BOT_REVIEW_MS;
  });
  const logins = loginsOf(busy);
  return (
    busy.length > 0 &&
    blocker(
      "review_required",
      "machine",
      `A review is under way: ${listed(logins)}.`,
      `gh prr feedback wait ${data.url} --for ${logins.join(",")} --or-reviewed`,
    )
  );
}
