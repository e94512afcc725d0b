import { type Authored, authorFilter, loginOf } from "../base/login";
import type { ItemJson } from "../feedback/items";
import { Activity, CheckStates } from "../github/generated/selections";
import type { ActivityFragment, ReactionsFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";
import { type ChecksStanding, type ChecksSummary, checksStanding, checksUnknown, warnAbout } from "./checks";
import { readAllowed, SURROUNDINGS } from "./facts";
import { type Awaited, type News, newsIn } from "./news";
import type { ReviewerJson } from "./reviewers";
import { readStanding } from "./standing";

const BACKOFF = 1.5;
const LONGEST_INTERVAL_MS = 30_000;

export interface WaitOptions extends Awaited {
  timeoutMs: number;
  intervalMs: number;
}

export interface Waited extends Pick<ChecksSummary, "pending" | "missing"> {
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
  const { system, reporter } = pull.github;
  const { timeoutMs, intervalMs } = options;
  const deadline = system.now() + timeoutMs;
  const watch = new Watch(pull, options);
  for (let pause = intervalMs; ; pause = Math.min(pause * BACKOFF, Math.max(intervalMs, LONGEST_INTERVAL_MS))) {
    const { ending, checks } = await watch.look();
    const left = deadline - system.now();
    if (ending || left <= 0) return outcome(ending ?? { reason: "timeout" }, checks);
    reporter.progress("seconds waited", Math.round((timeoutMs - left) / 1000), Math.round(timeoutMs / 1000));
    await system.sleep(Math.min(pause, left));
  }
}

type Ending = Pick<Waited, "reason" | "items" | "reviewers">;

function outcome({ reason, items, reviewers }: Ending, { summary, running }: ChecksStanding): Waited {
  const { pending, missing } = summary;
  const state = running ? "pending" : summary.state;
  const checks = state === "none" && reason !== "checks" ? undefined : state;
  return { reason, items, checks, pending, missing, reviewers };
}

/** Remembers from one look to the next what was there already. */
class Watch {
  private seen?: Set<string>;
  private checksWereRunning = false;

  constructor(
    private readonly pull: Pull,
    private readonly awaited: Awaited,
  ) {}

  async look(): Promise<{ ending?: Ending; checks: ChecksStanding }> {
    const { data, refused } = await readAllowed(this.pull, [Activity, ...SURROUNDINGS, CheckStates], {});
    const checks = checksStanding(this.pull, data, refused);
    if (data.state !== "OPEN") return { ending: { reason: "closed" }, checks };
    return { ending: (await this.news(postsIn(data))) ?? this.endOfChecks(checks), checks };
  }

  private async news(posts: readonly Trace[]): Promise<News | undefined> {
    const { authors, orReviewed } = this.awaited;
    const { seen } = this;
    const byAwaited = authorFilter(authors);
    const isAwaited = (post: Trace): boolean =>
      authors ? byAwaited({ author: loginOf(post), byViewer: post.viewerDidAuthor }) : !post.viewerDidAuthor;
    const fresh = seen ? posts.filter((post) => !seen.has(versionOf(post)) && isAwaited(post)) : [];
    this.seen = new Set([...(seen ?? []), ...posts.map(versionOf)]);
    const mayBeOver = !seen && (orReviewed || authors !== undefined);
    if (fresh.length === 0 && !mayBeOver) return undefined;
    const standing = await readStanding(this.pull);
    standing.feedback.withheld.report(this.pull.github.reporter);
    return newsIn(standing, new Set(fresh.map(({ id }) => id)), this.awaited);
  }

  private endOfChecks(checks: ChecksStanding): Ending | undefined {
    const { authors, forChecks } = this.awaited;
    if (authors && !forChecks) return undefined;
    const { summary, running, heldByConflict, unread } = checks;
    const { state } = summary;
    const { reporter } = this.pull.github;
    if (forChecks || unread.length > 0) warnAbout(checks, reporter);
    this.checksWereRunning ||= running || state === "pending";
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
