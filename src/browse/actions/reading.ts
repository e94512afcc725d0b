import { hasCode, messageOf } from "../../base/errors";
import { shortSha } from "../../base/text";
import { readLogs } from "../../checks/logs";
import { readChecks } from "../../checks/read";
import { numberInUrl, type PullReference } from "../../pull/names/reference";
import { type InboxRow, readInbox } from "../../status/inbox";
import { type PullChange, readDiscussion, readPull } from "../data/read";
import { OpenPull, TABS } from "../state/open-pull";
import type { Session } from "../state/session";
import { note, type Unit } from "../state/units";

/** Opens the pull request that was named or is checked out, or else the inbox. A failure ends the session. */
export function start(session: Session, reference: PullReference, onInbox: boolean): void {
  const named = reference.number !== undefined || reference.branch !== undefined;
  const open = async (): Promise<void> => {
    if (onInbox) return loadInbox(session);
    await loadPull(session, reference).catch((error) => {
      if (named || !hasCode(error, "pr_not_found", "no_repository")) throw error;
      return loadInbox(session);
    });
  };
  session.hold("Reading", open, false, (error) => session.host.finish(error));
}

export function openInbox(session: Session, everywhere = session.inboxIsEverywhere): void {
  session.inboxIsEverywhere = everywhere;
  session.hold("Reading the inbox", () => loadInbox(session));
}

export function openPull(session: Session, { repository, number }: InboxRow): void {
  const [owner = "", name = ""] = repository.split("/");
  session.hold(`Reading ${repository}#${number}`, async () => {
    const host = await session.host.targetOf({}).host();
    await loadPull(session, { repository: { host, owner, name }, number });
  });
}

async function loadInbox(session: Session): Promise<void> {
  const target = session.host.targetOf({});
  const github = await target.github();
  const repository = session.inboxIsEverywhere
    ? undefined
    : await target.repository().catch((error) => {
        if (!hasCode(error, "no_repository")) throw error;
        return undefined;
      });
  const {
    pull_requests: rows,
    more,
    unreadable = [],
  } = await readInbox(github, { repository, trusted: session.host.trusted });
  session.inboxIsEverywhere = repository === undefined;
  session.above = [];
  session.open("inbox", `Inbox of ${repository ? `${repository.owner}/${repository.name}` : "all repositories"}`, [
    ...rows.map((row): Unit => ({ kind: "pull", key: row.url, row })),
    ...unreadable.map((url) => note(`Could not be read: ${url}`)),
    ...(rows.length + unreadable.length === 0 ? [note("Nothing waits for you.")] : []),
    ...(more ? [note("There are older pull requests, which were not looked at.", true)] : []),
  ]);
}

async function loadPull(session: Session, reference: PullReference): Promise<void> {
  const target = session.host.targetOf(reference);
  const [found, before] = [await target.pull(), { pull: session.pull, above: session.above }];
  const showEarly = (change: PullChange): void => {
    Object.assign(session, {
      pull: new OpenPull(target, found, change, session.host.measure, session.host.unsent),
      above: [],
    });
    session.holding = { label: "Reading the comments", isWrite: false, letsMove: true };
    session.afterWork();
    session.host.redraw();
  };
  const { change, discussion } = await readPull(target, false, showEarly).catch((error) => {
    // A diff without its comments would look as if it had none.
    Object.assign(session, before);
    throw error;
  });
  session.pull?.replace(change, discussion);
  if (session.pull && reference.pointer) showLinked(session.pull, Number(reference.pointer.number));
}

/** Goes to the comment that a link names. */
function showLinked(pull: OpenPull, number: number): void {
  for (const tab of TABS) {
    const unit = pull
      .unitsOf(tab)
      .find((each) => each.kind === "comment" && numberInUrl(each.comment.url ?? "") === number);
    if (unit) pull.show(tab, unit);
  }
}

/** Reads all of the pull request again, at whatever its head is now. */
export function reload(session: Session, pull: OpenPull, sinceReview = pull.changes.since !== undefined): void {
  session.hold("Reading", async () => {
    const [before, wasNarrowed] = [pull.head, pull.changes.since !== undefined];
    const content = await readPull(pull.target, sinceReview).catch((error) => {
      if (!hasCode(error, "no_previous_review")) throw error;
      session.say("info", error.message);
      return wasNarrowed ? readPull(pull.target, false) : undefined;
    });
    if (!content) return;
    pull.replace(content.change, content.discussion);
    if (sinceReview !== wasNarrowed) {
      pull.tab = "diff";
      pull.lists.diff.jumpToTop(0);
    }
    if (pull.head !== before)
      session.say("warning", `The head moved from ${shortSha(before)} to ${shortSha(pull.head)}.`);
  });
}

/** Reads the status and the comments again. They are not taken up if they belong to another head than the diff. */
export async function refreshDiscussion(session: Session, pull: OpenPull): Promise<void> {
  const [{ made }, { changes }] = [pull.writes, pull];
  pull.writes.reflected = made;
  try {
    const discussion = await readDiscussion(pull.pull);
    if (pull.writes.made !== made || pull.changes !== changes) return;
    const { head } = discussion.status.pr;
    pull.pushed = head === pull.head ? undefined : head;
    if (pull.pushed) return;
    pull.discussion = discussion;
    pull.rebuild();
  } catch (error) {
    session.say("warning", `What is shown may be out of date: ${messageOf(error)}`);
  }
}

/** Without `name`, every check that has failed. */
export function openLogs(session: Session, { pull }: OpenPull, name?: string): void {
  session.hold("Reading the logs", async () => {
    const failed = (await readChecks(pull)).filter(({ check }) => check.state === "fail");
    if (failed.length === 0) return session.say("info", "No check has failed.");
    const named = failed.filter(({ check }) => check.name === name);
    const jobs = await readLogs(pull, named.length > 0 ? named : failed, false);
    session.open(
      "checks",
      "Failed checks",
      jobs.map((job) => ({ kind: "log", key: job.id, job })),
    );
  });
}
