import { showInline } from "../../base/controls";
import { placeLabel, plural, shortSha } from "../../base/text";
import type { Check } from "../../checks/list";
import { botNamed } from "../../feedback/bots";
import { plainLine } from "../../markdown/gist";
import { present } from "../../output/blocks";
import { note, quoted } from "../../output/compact";
import { withName } from "../../output/own-name";
import type { Look } from "../../status/next-move";
import { isDueToBeAsked, isUnderWay, type Reviewer } from "../../status/reviewers";
import type { Standing } from "../../status/standing";

const LONGEST_DESCRIPTION = 1500;
const LONGEST_NOTICE = 300;
const MOST_DRAFTED = 5;
/** The commands whose output follows the status. */
const SHOWN_BELOW = /^gh prr (?:feedback list|checks log) /;
const OWN_DRAFT =
  "Your login has a draft review, which nobody else sees. Replies in threads would go into it, and submitting it would publish all of it.";

/** The verdict first, since a caller may read no further. */
export function compactStatus({ status, standing, timedOut }: Look, label: string, programName: string): string {
  const { pr, ready, blockers, checks, feedback, stack, untrusted_authors } = status;
  const verdict = ready ? "ready" : `not ready${timedOut ? ", and the time ran out" : ""}`;
  const lacking = pr.state === "OPEN" ? standing.reviewers.filter(({ bot, coversHead }) => bot && !coversHead) : [];
  const absent = lacking.filter((bot) => silentCheckOf(bot, standing)?.state !== "pass");
  const facts = [
    `checks ${checks.state}`,
    `${plural(feedback.open, "item")} to answer`,
    feedback.assumed_answered && `${feedback.assumed_answered.length} only assumed to be answered`,
    absent.length > 0 && `the head has no review by ${absent.map(({ login }) => login).join(", ")}`,
    feedback.dismissed !== undefined && `${feedback.dismissed} dismissed`,
    untrusted_authors && `not shown: words by ${untrusted_authors.join(", ")}, who are not trusted`,
    stack && `stacked on ${stack.map(({ number, state }) => `#${number} (${state.toLowerCase()})`).join(", ")}`,
    pr.queued ? "in the merge queue" : pr.auto_merge && "auto-merge is on",
  ];
  const reviews = standing.reviewers
    .filter((reviewer) => !lacking.includes(reviewer))
    .map(
      ({ login, state, stale }) =>
        `${login} ${state}${state === "requested" ? "" : stale ? " (earlier commit)" : " (head)"}`,
    );
  const lines = [
    showInline(`${label} head ${shortSha(pr.head)}: ${verdict}; ${present(facts).join("; ")}`),
    ...blockers.map(({ code, turn, message, hint }) =>
      note(
        `${code}, turn ${turn}: ${message}${hint && !SHOWN_BELOW.test(hint) ? ` Next: ${withName(programName, hint)}` : ""}`,
      ),
    ),
    reviews.length > 0 && note(`reviewers: ${reviews.join(", ")}`),
    ...lacking.flatMap((bot) => [
      note(`${bot.login}: ${withName(programName, whyNoReview(bot, standing))}`),
      ...quoted(noticeOf(bot, standing), LONGEST_NOTICE),
    ]),
    ...ownDraft(standing),
    note(`by ${pr.author}, into ${pr.base}: ${pr.title}`),
    ...quoted(feedback.open > 0 ? pr.body : undefined, LONGEST_DESCRIPTION),
  ];
  return `${present(lines).join("\n")}\n`;
}

function ownDraft({ feedback: { reviews, threads } }: Standing): string[] {
  const draft = reviews.find(({ pending }) => pending);
  if (!draft) return [];
  const comments = threads.flatMap(({ place, posts }) =>
    posts
      .filter(({ pending }) => pending)
      .map(({ body }) => `${placeLabel(place.path, place.line)}: ${plainLine(body)}`),
  );
  const texts = present([plainLine(draft.body) || undefined, ...comments]);
  return [
    note(
      `${OWN_DRAFT} It holds ${plural(texts.length, "text")}${texts.length > MOST_DRAFTED ? "; see gh prr review preview" : ""}.`,
    ),
    ...texts.slice(0, MOST_DRAFTED).flatMap((text) => quoted(text, LONGEST_NOTICE)),
  ];
}

/** A bot that finds nothing may post nothing, and leave only a check that is named after it. */
function silentCheckOf({ login, stale }: Reviewer, { checks }: Standing): Check | undefined {
  if (!stale || !botNamed(login)?.followsPushes) return undefined;
  const isIts = ({ name }: Check): boolean => login.startsWith(/^\w{5,}/.exec(name)?.[0].toLowerCase() ?? " ");
  return checks.counted.map(({ check }) => check).find(isIts);
}

function whyNoReview(bot: Reviewer, standing: Standing): string {
  const { now } = standing;
  const { login, state, stale, until } = bot;
  const minutes = until ? Math.ceil((Date.parse(until) - now) / 60_000) : 0;
  if (minutes > 0)
    return `rate_limited for ${plural(minutes, "more minute")}, until ${until}. Asking before then does nothing.`;
  const check = silentCheckOf(bot, standing);
  if (check) return `has posted nothing about the head. Its check there, ${check.name}, is: ${check.state}.`;
  const where = stale && state !== "requested" ? " (earlier commit)" : "";
  if (isDueToBeAsked(bot, now)) return `${state}${where}. To ask it: gh prr review request --bots`;
  return `${state}${where}${stale && botNamed(login)?.followsPushes ? ". It usually reviews a push unasked." : ""}`;
}

/** What a bot said in place of a review. */
function noticeOf({ state, stale, latest }: Reviewer, { feedback }: Standing): string | undefined {
  if (stale || isUnderWay(state)) return undefined;
  const post = [...feedback.comments, ...feedback.reviews].find(({ id }) => id === latest?.source);
  return post && plainLine(post.body.slice(0, LONGEST_DESCRIPTION).replace(/^[>#\s]+(?:\[!\w+\])?/gm, ""));
}
