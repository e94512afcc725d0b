import { minBy } from "../base/lists";
import { authorFilter } from "../base/login";
import { compareText } from "../base/text";
import { forbids } from "../github/conduct";
import { nodesOf } from "../github/selection";
import { numberInUrl, type Pointer } from "../pull/names/reference";
import { isOwn } from "../pull/post";
import { awaits } from "../threads/filter";
import { DECLINING } from "./answering/actions";
import type { Feedback } from "./collect";
import { type Entry, type ItemType, isAnswered, lastAnswer } from "./entry";
import type { Severity } from "./finding";
import { byUrgency } from "./order";
import { isAtLeast, isRepeated, rankOf, type Triage, triageOf } from "./triage";

export interface FeedbackFilters {
  /** Resolved items and noise too. */
  all?: boolean;
  authors?: string[];
  bots?: boolean;
  humans?: boolean;
  severity?: Severity;
  triage?: Triage[];
  types?: ItemType[];
  /** What `--path` leaves. */
  onPaths?: ReadonlySet<Entry>;
  onlyNew?: boolean;
  awaiting?: "me" | "others";
  pointer?: Pointer;
  /** Leaves out what may ask for nothing. */
  ignoreUnsure?: boolean;
}

/** Filters that have to see the feedback first. */
export type FiltersFor = (feedback: Feedback) => Promise<FeedbackFilters>;

/** One finding, however many times it was made. */
export interface Item {
  entry: Entry;
  duplicates: Entry[];
  severity?: Severity;
  triage: Triage;
  /** It may ask for nothing. The caller has to read it. */
  unsure: boolean;
  /** The `people` setting leaves it to a person. */
  forPerson: boolean;
  /** The same finding, made earlier and declined. */
  declined?: Entry;
  /** Probably the same problem. Only lists and views look for these. */
  related?: Entry[];
  /** Its code is no longer in the working tree. Only lists look. */
  gone?: boolean;
}

export interface Selected {
  /** Open before stale, and then most severe first. */
  items: Item[];
  omitted: { resolved: number; noise: number; untrusted: number; filtered: number; hidden: number; dismissed: number };
}

/** Filters first and merges afterwards, so that asking for one author shows that author's own words. */
export function select(feedback: Feedback, filters: FeedbackFilters): Selected {
  const omitted = { resolved: 0, noise: 0, untrusted: feedback.withheld.count, filtered: 0, hidden: 0, dismissed: 0 };
  const wanted = entryFilter(feedback, filters);
  const kept = feedback.entries.filter((entry) => {
    const shown = wanted(entry);
    if (!shown) omitted[entry.state === "open" || filters.all ? "filtered" : entry.state]++;
    else omitted.hidden += entry.hiddenReplies ?? 0;
    return shown;
  });
  const items = [...Map.groupBy(kept, (entry) => feedback.duplicates.get(entry) ?? entry).values()].flatMap((same) =>
    merge(same, feedback),
  );
  return { items: items.sort(byUrgency), omitted };
}

export function itemOf(entry: Entry, duplicates: Entry[], feedback: Feedback): Item {
  const severity = minBy(withoutOutsidersCopies([entry, ...duplicates]), ({ finding }) => rankOf(finding.severity))
    ?.finding.severity;
  // A nitpick is not to be skipped once a person has taken it up.
  const contested = severity === "low" && entry.objections.some(({ comment }) => comment.author !== entry.post.author);
  const same = feedback.duplicates.get(entry) ?? [entry];
  const declined = declinedBefore(entry, same);
  // A bot repeats itself whatever it is told, so that says nothing once the finding has been declined.
  const repeated = !declined && isRepeated(same);
  const all = [entry, ...duplicates];
  return {
    entry,
    duplicates,
    severity,
    triage: entry.state === "noise" ? "skip" : triageOf(severity, repeated || contested),
    unsure: all.every(({ finding }) => finding.unsure),
    forPerson: forbids(feedback.conduct, "answer") && all.some((each) => personIn(each) !== undefined),
    declined,
  };
}

/** The first person who has spoken in it. */
export function personIn({ thread, post }: Entry): string | undefined {
  return (thread?.posts ?? [post]).find(({ byPerson }) => byPerson)?.author;
}

/** The latest answer to the same finding, if it declines and this entry has none of its own. */
function declinedBefore(entry: Entry, same: readonly Entry[]): Entry | undefined {
  if (same.length < 2 || lastAnswer(entry) || entry.objections.length > 0) return undefined;
  const answered = same.filter((other) => other.at <= entry.at && lastAnswer(other));
  const latest = minBy(answered, (other) => -Date.parse(lastAnswer(other)?.at ?? ""));
  return latest && DECLINING.includes(lastAnswer(latest)?.action ?? "reply") ? latest : undefined;
}

/**
 * A thread speaks for the group, since it can be answered in place. Other threads with replies stay apart, or those
 * replies would be hidden. So does the repetition of a declined finding, which asks anew.
 */
function merge(same: readonly Entry[], feedback: Feedback): Item[] {
  const all = (same[0] && feedback.duplicates.get(same[0])) ?? same;
  const kindOf = (entry: Entry): string => `${entry.state} ${declinedBefore(entry, all) !== undefined}`;
  return [...Map.groupBy(same, kindOf).values()].flatMap((entries) => {
    const preference = ({ thread, replies, finding }: Entry): number =>
      (thread ? 0 : 100) + (replies.length > 0 ? 0 : 20) + (thread?.outdated ? 10 : 0) + rankOf(finding.severity);
    const entry = minBy(withoutOutsidersCopies(entries), preference) as Entry;
    const others = entries.filter((other) => other !== entry);
    const apart = others.filter((other) => other.replies.length > 0);
    return [
      itemOf(
        entry,
        others.filter((other) => !apart.includes(other)),
        feedback,
      ),
      ...apart.map((other) => itemOf(other, [], feedback)),
    ];
  });
}

/** Anybody can repeat a finding, and must not become its author or change its severity that way. */
function withoutOutsidersCopies(same: readonly Entry[]): readonly Entry[] {
  const isOutsider = ({ post }: Entry): boolean => !post.bot && !post.byViewer && !post.byCollaborator;
  const byTime = same.toSorted((a, b) => compareText(a.at, b.at) || Number(isOutsider(a)) - Number(isOutsider(b)));
  const firstAuthor = byTime[0]?.post.author;
  return same.filter((entry) => !isOutsider(entry) || entry.post.author === firstAuthor);
}

export function entryFilter(feedback: Feedback, filters: FeedbackFilters): (entry: Entry) => boolean {
  const { bots, humans, severity, triage, types, onlyNew, awaiting, pointer } = filters;
  const byAuthor = authorFilter(filters.authors);
  const headTime = nodesOf(feedback.data.tip)[0]?.commit.committedDate ?? "";
  const pointedAt = pointer && pointerFilter(feedback, pointer);
  // A link to one comment asks for it even if it is resolved.
  const all = filters.all || pointer?.kind === "thread";
  return (entry) =>
    (all || entry.state === "open") &&
    !(filters.ignoreUnsure && entry.finding.unsure) &&
    byAuthor(entry.post) &&
    (bots === humans || entry.bot === Boolean(bots) || (humans === true && entry.objections.length > 0)) &&
    (!severity || isAtLeast(entry.finding.severity, severity)) &&
    (!triage || triage.includes(itemOf(entry, [], feedback).triage)) &&
    (!types || types.includes(entry.type)) &&
    (!filters.onPaths || filters.onPaths.has(entry)) &&
    (!onlyNew || !entry.previousRound || entry.objections.some(({ comment }) => comment.createdAt >= headTime)) &&
    (!awaiting || turnOf(entry, feedback) === awaiting) &&
    (!pointedAt || pointedAt(entry));
}

function turnOf(entry: Entry, { data }: Feedback): "me" | "others" | undefined {
  if (entry.thread) return awaits(entry.thread.posts.filter(({ hidden }, at) => at === 0 || !hidden));
  // On their own pull request, the viewer is instructing their agent. In Actions, it is another workflow.
  const toOthers = isOwn(entry.post) && !entry.bot && entry.post.author !== data.author?.login;
  return isAnswered(entry) || toOthers ? "others" : "me";
}

/** A review's link stands for its body and for the threads in which it speaks. */
export function pointerFilter({ reviews }: Feedback, { kind, number }: Pointer): (entry: Entry) => boolean {
  const named = (post: { url: string }): boolean => numberInUrl(post.url) === Number(number);
  const review = reviews.find(named);
  return ({ thread, post }) => {
    if (!thread) return kind === post.kind && named(post);
    const comments = thread.posts;
    return kind === "thread"
      ? comments.some(named)
      : kind === "review" && comments.some((comment) => review && comment.reviewId === review.id);
  };
}
