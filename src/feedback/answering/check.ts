import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { plural, sameText } from "../../base/text";
import { LAG_PAUSES_MS } from "../../checks/head-checks";
import type { PathOrigin } from "../../diff/paths";
import type { Git } from "../../git/git";
import { lengthProblem } from "../../github/body";
import { forbidden, forbids } from "../../github/conduct";
import { Draft, HeadBranch, PullCommits } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import { type Problem, refuseProblems } from "../../input/problems";
import { paragraphs } from "../../posting/draft/comment-text";
import { draftIn } from "../../posting/draft/lifecycle";
import { findCommit } from "../../pull/names/commit";
import { originOfPlaces } from "../../pull/names/paths";
import { refsOf } from "../../pull/names/refs";
import { isOwn } from "../../pull/post";
import type { Pull, PullData, PullPart } from "../../pull/pull";
import { describeUnpushed, type HeadFacts, unpushedWork } from "../../pull/unpushed";
import { collect, FEEDBACK, type Feedback, LEAN, markersOf, pathsWithFeedback } from "../collect";
import { dismissedWith, hasThread } from "../dismissals";
import type { Entry } from "../entry";
import { entriesNamed } from "../lookup";
import { personIn } from "../select";
import { isAssumedAnswered } from "../thread-entry";
import { actionOf, answerText, REPLY_MARKER, withoutCommit } from "./actions";
import { textDigest } from "./markers";
import type { PlanStep } from "./plan";

// Leaves room for the heading and the marker that an answer gets in a conversation comment.
const HEADROOM = " ".repeat(1000);

const PARTS = [...FEEDBACK, Draft, PullCommits, HeadBranch] as const;

/** One step applied to one item, and what is left to do for it. */
export interface AnswerTask {
  step: PlanStep;
  entry: Entry;
  text: string;
  needsAnswer: boolean;
  needsResolving: boolean;
  /** Somebody else resolved the thread first. */
  skipped: boolean;
  overtaken?: boolean;
  /** Its answer goes into the conversation comment, and not into a thread. */
  inComment?: boolean;
  /** What is still to be taken off the list. */
  dismissing?: Entry[];
}

/** Checks the whole plan against the pull request, and works out what earlier runs left undone. Writes nothing. */
export async function checkPlan(
  pull: Pull,
  git: Git,
  steps: readonly PlanStep[],
  faults: readonly Problem[],
  keepDraft = false,
): Promise<{ pullId: string; tasks: AnswerTask[] }> {
  const { data, commits } = await readWithCommits(pull, git, steps);
  const feedback = collect(pull, data);
  const problems = [...faults];
  const aroundDraft = keepDraft && draftIn(data) !== undefined;
  const names = steps.flatMap(({ id, duplicates }) => [id, ...duplicates]);
  const claims = new Claims(feedback, await originOfPlaces(git, pull.name, names), problems);
  // An item's own entry outranks its place among another's duplicates.
  const own = steps.map((step) => claims.claim(step, step.id));
  const tasks = steps.flatMap((step, index) => {
    const commit = commits.get(step.commit);
    if (step.commit && !commit)
      problems.push({
        ...step.where,
        code: "commit_not_on_pr",
        message: `The commit ${step.commit} is not on the pull request.`,
        hint: "Push it first, or name another.",
      });
    const entries = [...(own[index] ?? []), ...step.duplicates.flatMap((id) => claims.claim(step, id))];
    if (step.action === "dismiss") return dismissals(step, entries, feedback, problems);
    const text = answerText(step.action, step.body, commit);
    const tooLong = lengthProblem(!aroundDraft && entries.every(({ thread }) => thread) ? text : text + HEADROOM);
    if (tooLong) problems.push({ ...step.where, code: "body_too_long", message: tooLong, hint: "Shorten it." });
    // A reply in a thread also answers that finding's restatements in review bodies.
    const repliesInThread = text !== "" && entries.some(({ thread }) => thread);
    return entries
      .filter((entry, at) => at === 0 || entry.thread || !repliesInThread)
      .map((entry) => ({ ...taskOf(step, entry, text, feedback), inComment: !entry.thread || aroundDraft }));
  });
  problems.push(...tasks.flatMap((task) => forbiddenIn(task, feedback)));
  problems.push(...(await unpushedFixes(pull, git, data, feedback, tasks)));
  refusePlan(problems);
  refsOf(pull.github).add(feedback.entries.map(({ id }) => id));
  if (draftIn(data) && tasks.some((task) => task.needsAnswer && !task.inComment)) {
    const message =
      "You have a draft review, and GitHub would put the replies into it, where nobody can see them. Nothing was posted.";
    const hint =
      "Add --keep-draft to leave it untouched, and answer in one conversation comment. Only if you wrote that draft yourself, you may instead run `gh prr review submit` or `gh prr review discard` first.";
    throw new PrrError("reply_pending", message, hint);
  }
  const diverted = tasks.filter(({ entry, inComment, needsAnswer }) => entry.thread && inComment && needsAnswer).length;
  if (diverted > 0) {
    const message = `Your draft review stays as it is, unpublished. It would hide replies, so ${plural(diverted, "thread")} will be answered in a conversation comment that links to each.`;
    pull.github.reporter.warn("notice", message);
  }
  const overtaken = tasks.filter((task) => task.overtaken).map(({ entry }) => entry.id);
  if (overtaken.length > 0) {
    pull.github.reporter.warn(
      "already_posted",
      `Somebody has replied since you gave the same answer in ${overtaken.join(", ")}, which stays open. To answer again, use other words.`,
    );
  }
  return { pullId: data.id, tasks };
}

/** For some seconds after a push, GitHub may still show the head before it. So a commit that was pushed is waited for. */
async function readWithCommits(
  pull: Pull,
  git: Git,
  steps: readonly PlanStep[],
): Promise<{ data: PullData<typeof PARTS>; commits: Map<string | undefined, string | undefined> }> {
  const named = unique(steps.flatMap(({ commit }) => commit ?? []));
  const wanted = (part: PullPart): boolean =>
    part === PullCommits ? named.length > 0 : part !== HeadBranch || steps.some(isFixWithoutCommit);
  for (let tries = 0; ; tries++) {
    const data = await pull.read(PARTS.filter(wanted), LEAN);
    const onPull = [data.headRefOid, ...nodesOf(data.commits).map(({ commit }) => commit.oid)];
    const found = await Promise.all(named.map((commit) => commitOnPull(commit, onPull, git)));
    const [missing, pause] = [named.find((_, at) => !found[at]), LAG_PAUSES_MS[tries]];
    if (missing === undefined || pause === undefined || !(await isPushed(git, missing)))
      return { data, commits: new Map(named.map((commit, at) => [commit, found[at]])) };
    await git.system.sleep(pause);
  }
}

async function isPushed(git: Git, revision: string): Promise<boolean> {
  const commit = await git.commit(revision);
  return Boolean(commit && (await git.attempt(["for-each-ref", "--count=1", "--contains", commit, "refs/remotes"])));
}

/** Which step answers which entry. What cannot be settled is added to `problems`. */
class Claims {
  private readonly claimed = new Map<Entry, PlanStep>();

  constructor(
    private readonly feedback: Feedback,
    private readonly origin: PathOrigin,
    private readonly problems: Problem[],
  ) {}

  /** The entry that the id names, unless an earlier claim has it. */
  claim(step: PlanStep, id: string): Entry[] {
    const named = entriesNamed(this.feedback, id, this.origin);
    if (named instanceof PrrError) return this.refuse(step, named.message, named.hint, named.code);
    const [entry, other] = named;
    if (!entry || other)
      return this.refuse(step, `"${id}" holds several items.`, "Use the refs that `gh prr feedback list` shows.");
    const earlier = this.claimed.get(entry);
    if (earlier)
      return id === step.id
        ? this.refuse(step, `${id} is already answered by ${earlier.where.entry}.`, "Keep one of them.")
        : [];
    this.claimed.set(entry, step);
    return [entry];
  }

  private refuse({ where }: PlanStep, message: string, hint: string | undefined, code?: Problem["code"]): [] {
    this.problems.push({ ...where, ...(code && { code }), message, hint });
    return [];
  }
}

export function refusePlan(problems: readonly Problem[]): void {
  refuseProblems(
    problems.toSorted((a, b) => (a.index ?? -1) - (b.index ?? -1)),
    "Nothing was posted. Correct the plan and run it again.",
  );
}

async function commitOnPull(revision: string, onPull: readonly string[], git: Git): Promise<string | undefined> {
  const oid = await findCommit(git, onPull, revision);
  return oid && onPull.includes(oid) ? oid : undefined;
}

function isFixWithoutCommit({ action, commit }: PlanStep): boolean {
  return action === "fixed" && commit === undefined;
}

/** With auto-merge on, "Fixed" and a resolved thread would merge the pull request without the fix. */
async function unpushedFixes(
  pull: Pull,
  git: Git,
  head: HeadFacts,
  feedback: Feedback,
  tasks: readonly AnswerTask[],
): Promise<Problem[]> {
  const due = tasks.filter((task) => isFixWithoutCommit(task.step) && (task.needsAnswer || task.needsResolving));
  const work = due.length > 0 && (await unpushedWork(pull, git, head, pathsWithFeedback(feedback)));
  if (!work) return [];
  const hint = "Commit and push first. If this fix is pushed already, name its `commit`.";
  const message = describeUnpushed(work);
  return unique(due.map(({ step }) => step)).map(({ where }) => ({ ...where, code: "not_pushed", message, hint }));
}

function dismissals(step: PlanStep, entries: readonly Entry[], feedback: Feedback, problems: Problem[]): AnswerTask[] {
  const threaded = entries.find(({ thread }) => thread);
  if (threaded) {
    const { message, hint } = hasThread(threaded.id);
    problems.push({ ...step.where, message, hint });
  }
  const dismissing = dismissedWith(entries, feedback).filter(({ state }) => state === "open");
  const idle = { text: "", needsAnswer: false, needsResolving: false, skipped: false };
  return entries.slice(0, 1).map((entry) => ({ step, entry, ...idle, dismissing }));
}

/** The writes would be refused too, but only one by one, and an answer in the conversation names no post to GitHub. */
function forbiddenIn({ step, entry, needsAnswer, needsResolving }: AnswerTask, { conduct }: Feedback): Problem[] {
  const person = personIn(entry);
  const acts = [needsAnswer && ("answer" as const), needsResolving && ("resolve" as const)];
  const act = acts.find((each) => each && forbids(conduct, each));
  if (!act || person === undefined) return [];
  const { code, message, hint } = forbidden(conduct, { act, id: entry.id }, person);
  return [{ ...step.where, code, message, hint }];
}

function taskOf(step: PlanStep, entry: Entry, words: string, feedback: Feedback): AnswerTask {
  const { thread } = entry;
  const isAmbiguous = thread && entry.post.byViewer && feedback.conduct.signature === undefined && !actionOf(words);
  const text = isAmbiguous && words !== "" ? paragraphs(words, REPLY_MARKER) : words;
  const marked = markersOf(entry, feedback).filter((marker) => marker.text === textDigest(text));
  if (!thread) {
    const said = marked.some((marker) => marker.resolved || !step.resolve);
    return { step, entry, text, needsAnswer: !said, needsResolving: false, skipped: false };
  }
  const replied = text !== "" && (marked.length > 0 || hasReplied(entry, text));
  // The plan was carried out before, and a person has objected since: neither repeat it nor close over them.
  const overtaken = replied && entry.objections.length > 0;
  // A resolved thread takes an answer while it holds an objection that has none, or what may be one.
  if (!thread.resolved || entry.state === "open" || (text !== "" && isAssumedAnswered(entry)))
    return {
      step,
      entry,
      text,
      needsAnswer: text !== "" && !replied,
      needsResolving: step.resolve && !overtaken && !thread.resolved,
      skipped: false,
      overtaken,
    };
  // GitHub does not say whether the viewer resolved it. A bot, or the reviewer who opened it, is surely somebody else.
  const by = thread.resolvedBy;
  const byAnother = by === undefined || by.endsWith("[bot]") || (by === entry.post.author && !entry.post.byViewer);
  return { step, entry, text, needsAnswer: false, needsResolving: false, skipped: text === "" ? byAnother : !replied };
}

/** The same words with another commit are a new answer only when somebody has objected since. */
function hasReplied({ replies, objections }: Entry, text: string): boolean {
  const objection = replies.findLastIndex(
    (reply) => (reply.asks && !isOwn(reply.comment)) || objections.includes(reply),
  );
  return replies.some(
    ({ comment: { byViewer, body } }, index) =>
      byViewer &&
      (sameText(body.replace(REPLY_MARKER, ""), text.replace(REPLY_MARKER, "")) ||
        (index > objection && withoutCommit(body) === withoutCommit(text))),
  );
}
