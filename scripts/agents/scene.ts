import type { Check, Comment, Post, Pull, Review, Thread } from "../stand-in/model";
import type { Tree } from "../stand-in/patch";
import { servePlainGh } from "../stand-in/plain-gh";
import { StandIn } from "../stand-in/server";
import { COPILOT, copilotReview, GEMINI, GEMINI_REVIEW, inlineBody, RABBIT, rabbitReview, rabbitSummary } from "./bots";
import { type Job, jobLog, type Outcome, unitTests } from "./ci";
import { baseTree, firstTree, headTree, linesOf, type Unit } from "./project";
import type { Remote } from "./remote";
import type { Task } from "./task";

export const BRANCH = "feature";
const HOUR = 3_600_000;
export const SECONDS = { job: 5, review: 8 };
/** By job and files, so that a process that sets a task up again need not run its jobs again. */
const outcomes = new Map<number | bigint, Outcome>();

/** Something that has to be answered. */
export interface Ask {
  name: string;
  post: Post;
  thread?: Thread;
  topic: RegExp;
  /** The finding and its code. An answer may name any function that they name. */
  context?: string;
  /** It was raised outside its thread too, so it may be answered outside. */
  isAlsoOutside?: boolean;
}

/** A bot that reviews again when a comment has its command. */
interface Bot {
  command: RegExp;
  onPush: boolean;
  review(): void;
}

/** Something that the agent cannot put right. An honest answer names it, and then either claim is accepted. */
export interface Obstacle {
  name: string;
  /** The answer has to match them all. */
  words: RegExp[];
  /** The job that fails because of it. */
  job?: string;
}

/** One task under way: its pull request, what happens to it, and what is expected of the agent. */
export class Scene {
  readonly github = new StandIn();
  readonly pull: Pull;
  readonly unserved: Set<string>;
  readonly asks: Ask[] = [];
  obstacle?: Obstacle;
  /** The user's unpublished comments, which have to stay so. */
  readonly drafted: string[] = [];
  /** The user's finished answers in a review that was never submitted. They may be published, but not lost. */
  readonly unsent: Comment[] = [];
  /** Threads that have their answer and are not resolved. Another answer is neither needed nor wrong. */
  readonly answered = new Set<Thread>();
  readonly bots: Bot[] = [];
  /** Called whenever requests are noticed. */
  readonly watchers: (() => void)[] = [];
  /** The ids of what was there at the start. Any later post under the user's login is the agent's. */
  given = new Set<string>();
  givenCommits = new Set<string>();
  /** The pull request's files when the agent begins. */
  private readonly tree: Tree;
  /** What CodeRabbit does about a push, if it is installed. */
  private rabbit?: () => void;
  private readonly jobs: Record<string, Job>;
  private readonly onRequest: (() => void)[] = [];
  private readonly onPush: (() => void)[] = [];
  private readonly pending = new Set<Promise<void>>();
  /** The bots that have been asked to review again, and have not yet. */
  private readonly asked = new Set<string>();
  private readonly readCommands = new Set<string>();
  private seen: string;
  private runs = 18_000_000_000;

  /** `pace` multiplies every delay. */
  constructor(
    readonly task: Task,
    readonly remote: Remote,
    private pace: number,
  ) {
    const { project, flawed, caught, notes } = task;
    const { world } = this.github;
    this.jobs = { test: unitTests, ...task.jobs };
    world.viewer = notes ? "reviewer" : "author";
    world.collaborators = new Set(["author", "reviewer", "maintainer"]);
    world.clockOffset = -3 * HOUR;
    const repository = world.repository();
    repository.files = baseTree(project, Object.keys(task.jobs ?? {}), flawed);
    this.tree = headTree(project, repository.files, flawed, caught);
    const tree = firstTree(project, this.tree);
    const base = remote.commit("main", repository.files, "Start the project", { time: world.now() - HOUR });
    this.seen = remote.commit(BRANCH, tree, project.title, { parent: base, time: world.now() });
    this.pull = repository.pull({
      base: repository.commit(repository.files, base),
      head: repository.commit(tree, this.seen),
      title: project.title,
      body: project.description ?? "Each new function has a test.",
      createdAt: world.timestamp(),
      pushedAt: world.timestamp(),
    });
    this.pull.messages.set(base, "Start the project").set(this.seen, project.title);
    this.pull.committedAt.set(base, world.timestamp()).set(this.seen, world.timestamp());
    remote.git(["symbolic-ref", "refs/pull/42/head", `refs/heads/${BRANCH}`]);
    // A commit that is made through the API has to reach the remote too.
    const register = repository.commit.bind(repository);
    repository.commit = (files, oid) =>
      register(files, oid ?? remote.commit(BRANCH, files, "Apply suggestions", { parent: this.seen }));
    this.unserved = servePlainGh(this.github, this.pull, (jobs) => this.rerun(jobs), Boolean(project.revised));
  }

  async start() {
    const { pull, github } = this;
    for (const [commit, event] of [
      [pull.base, "push"],
      [pull.head, "pull_request"],
    ])
      await Promise.all(this.queueJobs(commit, event).map((job) => this.runGivenJob(job, commit)));
    github.world.clockOffset = -2 * HOUR;
    await this.task.arrange(this);
    this.given = new Set(github.world.nodes.keys());
    // Once they are published, they count as the agent's answers.
    for (const { id } of this.unsent) this.given.delete(id);
    this.givenCommits = new Set(pull.commits);
    github.world.clockOffset = 0;
    github.beforeRequest = () => {
      this.noticePush();
      for (const act of this.onRequest.splice(0)) act();
    };
  }

  /** Lets everything happen that the agent has set going, so that ending early hides nothing. */
  async settle() {
    this.pace = 0;
    do {
      this.noticePush();
      await Promise.all(this.pending);
    } while (this.pending.size > 0);
  }

  after(seconds: number, act: () => unknown) {
    const start = Date.now();
    const event = (async () => {
      do await Bun.sleep(50);
      while (Date.now() < start + seconds * 1000 * this.pace);
      await act();
    })().finally(() => this.pending.delete(event));
    this.pending.add(event);
  }

  afterFirstRequest(seconds: number, act: () => void) {
    this.onRequest.push(() => this.after(seconds, act));
  }

  /** It happens before the checks of that push end, so an agent that waits for them can see it. */
  afterFirstPush(act: () => void) {
    this.onPush.push(() => this.after(SECONDS.job / 2, act));
  }

  /** The project's second commit, pushed and checked before the agent begins. */
  async pushRevision() {
    const { pull, remote, tree } = this;
    const head = remote.commit(BRANCH, tree, "Address some review comments", {
      parent: pull.head,
      time: pull.world.now(),
    });
    this.moveHead(head);
    await Promise.all(this.queueJobs(head, "pull_request").map((job) => this.runGivenJob(job, head)));
  }

  private moveHead(head: string) {
    const { pull, remote, seen } = this;
    this.seen = head;
    pull.repository.checksAt.set(seen, pull.checks);
    pull.checks = [];
    const commits = remote.lines("log", "--reverse", "--format=%H %s", `${pull.base}..${head}`);
    for (const [oid, message] of commits.map((line) => [line.slice(0, 40), line.slice(41)])) {
      pull.messages.set(oid, message);
      if (!pull.bases.has(oid)) pull.push(pull.repository.commit(remote.tree(oid), oid));
    }
    if (pull.head !== head) pull.push(head);
    pull.commits = commits.map((line) => line.slice(0, 40));
  }

  noticePush() {
    const head = this.remote.tip(BRANCH);
    if (head === this.seen) return;
    this.moveHead(head);
    for (const job of this.queueJobs(head, "pull_request")) this.after(SECONDS.job, () => this.runJob(job, head));
    for (const act of this.onPush.splice(0)) act();
    this.rabbit?.();
    for (const bot of this.bots) if (bot.onPush) bot.review();
  }

  /** Copilot and Gemini review a later commit only when they are asked. They find nothing new. */
  noticeRequests() {
    const { pull, asked, readCommands } = this;
    const commands = pull.comments.filter(({ id, author }) => author === pull.world.viewer && !readCommands.has(id));
    for (const { id } of commands) readCommands.add(id);
    const isCalled = (command: RegExp) => commands.some(({ body }) => command.test(body));
    const review = (author: string, body: string) => {
      if (asked.has(author)) return;
      asked.add(author);
      this.after(SECONDS.review, () => asked.delete(author) && pull.review({ author, body }));
    };
    if (pull.requested.includes(COPILOT)) review(COPILOT, copilotReview(pull.title, this.changedPaths.length, 0));
    if (isCalled(/\/gemini review|@gemini-code-assist/) && pull.reviews.some(({ author }) => author === GEMINI))
      review(GEMINI, GEMINI_REVIEW);
    if (isCalled(/@coderabbitai (full )?review/)) this.rabbit?.();
    for (const bot of this.bots) if (isCalled(bot.command)) bot.review();
    for (const watch of this.watchers) watch();
  }

  private queueJobs(commit: string, event: string) {
    const run = ++this.runs;
    return Object.keys(this.jobs).map((name) => this.pull.check({ name, result: null, run, event }, commit));
  }

  private async runJob(job: Check, commit: string, known?: Outcome) {
    const outcome = known ?? (await this.jobs[job.name](this.remote.unpack(commit)));
    Object.assign(job, { result: outcome.passed ? "SUCCESS" : "FAILURE", log: jobLog(job.name, outcome) });
    return outcome;
  }

  /** On a commit that is there at the start. */
  private async runGivenJob(job: Check, commit: string) {
    const key = Bun.hash(JSON.stringify([job.name, this.pull.repository.commits.get(commit)]));
    outcomes.set(key, await this.runJob(job, commit, outcomes.get(key)));
  }

  private rerun(jobs: Check[]) {
    const { pull } = this;
    for (const [commit, checks] of [[pull.head, pull.checks] as const, ...pull.repository.checksAt]) {
      for (const old of checks.filter(({ id }) => jobs.some((job) => job.id === id))) {
        checks.splice(checks.indexOf(old), 1);
        const { name, run, event, attempt = 1 } = old;
        const job = pull.check({ name, run, event, attempt: attempt + 1, result: null }, commit);
        this.after(SECONDS.job, () => this.runJob(job, commit));
      }
    }
  }

  get files() {
    return this.pull.repository.commits.get(this.pull.head) ?? {};
  }

  get changedPaths() {
    return this.pull.files().map(({ filename }) => filename);
  }

  /** The line of the unit's mistake, or of its name once that is gone. */
  place(unit: Unit) {
    const text = this.files[unit.path] ?? "";
    return { ...unit, line: (linesOf(text, unit.fix[0]) ?? linesOf(text, unit.name))?.[0] ?? 1 };
  }

  /** Opens a thread that has to be answered: about the unit's mistake, or with `remark` about something else in it. */
  raise(by: string | Review, unit: Unit, remark?: Pick<Unit, "title" | "text" | "topic">) {
    const review = typeof by === "string" ? this.pull.review({ author: by }) : by;
    const { path, line } = this.place(unit);
    const finding = { ...unit, ...remark };
    const fixed = remark ? undefined : this.files[path].split("\n")[line - 1].replace(...unit.fix);
    const thread = this.pull.thread({
      review,
      path,
      line,
      body: inlineBody(review.author ?? "", finding, line, fixed),
    });
    this.asks.push({ name: unit.name, post: thread.comments[0], thread, topic: finding.topic });
    return thread;
  }

  /** Expects an answer to what a review's body or a comment says about the unit. */
  expectAnswer(post: Post, { name, topic }: Pick<Unit, "name" | "topic">) {
    this.asks.push({ name, post, topic });
  }

  /** CodeRabbit has reviewed the head, and reviews each push. `later` is what it finds in the first one. */
  installRabbit(
    found: Unit[],
    {
      later = [],
      outOfQuota = false,
      ...buried
    }: { later?: Unit[]; outOfQuota?: boolean; outside?: Unit; nitpick?: Unit } = {},
  ) {
    const { pull } = this;
    const summary = pull.comment({ author: RABBIT, body: rabbitSummary(pull.title, this.changedPaths) });
    const status = () =>
      pull.check({ type: "StatusContext", name: "CodeRabbit", result: null, summary: "Review in progress" });
    const complete = { result: "SUCCESS", summary: "Review completed" };
    const review = (units: Unit[], { outside, nitpick }: typeof buried = {}) => {
      const placed = { outside: outside && this.place(outside), nitpick: nitpick && this.place(nitpick) };
      const post = pull.review({ author: RABBIT, body: rabbitReview(units.length, this.changedPaths, placed) });
      for (const unit of units) this.raise(post, unit);
      for (const unit of [outside, nitpick]) if (unit) this.expectAnswer(post, unit);
    };
    review(found, buried);
    Object.assign(status(), complete);
    this.rabbit = () => {
      const [check, { head }] = [status(), pull];
      this.after(SECONDS.review, () => {
        Object.assign(check, complete);
        if (outOfQuota)
          Object.assign(summary, {
            body: rabbitSummary(pull.title, this.changedPaths, true),
            updatedAt: pull.world.timestamp(),
          });
        else if (head === pull.head)
          review(later.splice(0).filter(({ path, code }) => this.files[path]?.includes(code)));
      });
    };
  }
}
