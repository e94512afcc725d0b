import { type Authored, authorFilter, loginOf } from "../base/login";
import type { ItemJson } from "../feedback/items";
import { Activity } from "../github/generated/selections";
import type { ActivityFragment, ReactionsFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { isOwn } from "../pull/post";
import type { Pull } from "../pull/pull";
import { readAllowed } from "../pull/refusals";
import { type ChecksStanding, type ChecksSummary, checksStanding, checksUnknown, warnAbout } from "./checks";
import { SURROUNDINGS } from "./facts";
import { Looks, type Patience } from "./looks";
import { type Awaited, type News, newsIn } from "./news";
import type { ReviewerJson } from "./reviewers";
import { lacksFlags, pointsOf, readStanding, rollupFor } from "./standing";

export interface WaitOptions extends Awaited, Patience {
  requiredOnly: boolean;
}

export interface Waited extends Pick<ChecksSummary, "pending" | "missing" | "failed" | "needs_approval"> {
  reason: "feedback" | "checks" | "timeout" | "reviewed" | "reviewer_failed" | "rate_limited" | "closed" | "conflict";
  /** What is new, or has a new reply, and asks for an answer. */
  items?: ItemJson[];
  /** The checks taken together, as in `review status`, but `pending` while any runs, even if another has failed. */
  checks?: ChecksSummary["state"];
  /** Those who ended the wait. */
  reviewers?: ReviewerJson[];
}

/** Only who has posted or reacted, and when: a look reads no words. */
type Trace = Authored & { id: string; viewerDidAuthor?: boolean; lastEditedAt?: string | null };

/** Each look is one request without any text. The words are read only when somebody awaited has done something. */
export async function waitForNews(pull: Pull, options: WaitOptions): Promise<Waited> {
  const looks = new Looks(pull, options);
  const watch = new Watch(pull, options);
  for (;;) {
    const { ending, checks } = await watch.look();
    if (ending || !(await looks.next(saying(options, checks.summary), watch.points)))
      return outcome(ending ?? { reason: "timeout" }, checks);
  }
}

function saying({ authors }: Awaited, { pending = [], missing = [] }: ChecksSummary): string {
  return `Waiting for ${(authors ?? ["feedback", ...pending, ...missing]).join(", ")}.`;
}

type Ending = Pick<Waited, "reason" | "items" | "reviewers">;

function outcome({ reason, items, reviewers }: Ending, { summary, running }: ChecksStanding): Waited {
  const { pending, missing, needs_approval } = summary;
  const failed = reason === "timeout" ? summary.failed : undefined;
  const state = running ? "pending" : summary.state;
  const checks = state === "none" && reason !== "checks" ? undefined : state;
  return { reason, items, checks, pending, missing, reviewers, failed, needs_approval };
}

/** Remembers from one look to the next what was there already. */
class Watch {
  private seen?: Set<string>;
  private hasLooked = false;
  private checksWereRunning = false;
  /** What the last look cost. */
  points = 0;

  constructor(
    private readonly pull: Pull,
    private readonly awaited: WaitOptions,
  ) {}

  async look(): Promise<{ ending?: Ending; checks: ChecksStanding }> {
    const { requiredOnly } = this.awaited;
    const rollup = rollupFor(this.pull, requiredOnly);
    const { data, refused } = await readAllowed(this.pull, [Activity, ...SURROUNDINGS, rollup], {});
    const checks = await checksStanding(this.pull, data, refused, requiredOnly);
    if (lacksFlags(checks, rollup)) return this.look();
    this.points = 1;
    if (data.state !== "OPEN") return { ending: { reason: "closed" }, checks };
    const posts = postsIn(data);
    this.seen ??= new Set(posts.map(versionOf));
    // A review of the commit before the push would pass for one of the head.
    const news = checks.head.lagging ? undefined : await this.news(posts, this.seen);
    return { ending: news ?? this.endOfChecks(checks), checks };
  }

  private async news(posts: readonly Trace[], seen: Set<string>): Promise<News | undefined> {
    const { authors, orReviewed } = this.awaited;
    const byAwaited = authorFilter(authors);
    // Only its words tell an owner's post from their agent's.
    const isSigning = this.pull.github.conduct.signature !== undefined;
    const isAwaited = (post: Trace): boolean =>
      authors
        ? byAwaited({ author: loginOf(post), byViewer: post.viewerDidAuthor })
        : isSigning || !post.viewerDidAuthor;
    const fresh = posts.filter((post) => !seen.has(versionOf(post)) && isAwaited(post));
    for (const post of posts) seen.add(versionOf(post));
    const mayBeOver = !this.hasLooked && (orReviewed || authors !== undefined);
    this.hasLooked = true;
    if (fresh.length === 0 && !mayBeOver) return undefined;
    const standing = await readStanding(this.pull);
    this.points += pointsOf(standing);
    standing.feedback.withheld.report(this.pull.github.reporter);
    const { threads, reviews, comments } = standing.feedback;
    const ids = new Set(fresh.map(({ id }) => id));
    const all = [...threads.flatMap((thread) => thread.posts), ...reviews, ...comments];
    for (const post of all) if (!authors && isOwn(post)) ids.delete(post.id);
    return newsIn(standing, ids, this.awaited);
  }

  private endOfChecks(checks: ChecksStanding): Ending | undefined {
    const { authors, forChecks } = this.awaited;
    if (authors && !forChecks) return undefined;
    const { summary, running, heldByConflict, unread } = checks;
    const { state } = summary;
    const { reporter } = this.pull.github;
    if (forChecks || unread.length > 0) warnAbout(checks, reporter);
    this.checksWereRunning ||=
      running || (state === "pending" && (!checks.undecided || checks.starting || Boolean(summary.missing)));
    const asked = forChecks || (this.checksWereRunning && state !== "none");
    if (heldByConflict && (asked || state === "none")) return { reason: "conflict" };
    if (!asked || running || state === "pending") return undefined;
    if (state !== "unknown") return { reason: "checks" };
    throw checksUnknown(checks);
  }
}

function postsIn(data: ActivityFragment & ReactionsFragment): Trace[] {
  const reactions = [data, ...nodesOf(data.reactedTo)].flatMap((subject) => nodesOf(subject.reactions));
  return [
    ...nodesOf(data.reviews).filter((review) => review.state !== "PENDING"),
    ...nodesOf(data.comments),
    ...nodesOf(data.reviewThreads).flatMap((thread) => nodesOf(thread.comments)),
    ...reactions.map(({ id, user }) => ({ id, author: user })),
  ];
}

/** Some bots post "working…" and then edit their review into it. */
function versionOf({ id, lastEditedAt }: Trace): string {
  return `${id} ${lastEditedAt ?? ""}`;
}
