import { type ChangedFile, changedFiles, movedLine, patchLines, type Tree } from "./patch";

type Side = "LEFT" | "RIGHT";

export const TOO_LARGE = "Pull request review thread path diff too large";

/** A login ending in `[bot]` is an app. Null is a deleted account. */
export type Author = string | null;

export interface Post {
  id: string;
  number: number;
  author: Author;
  association: string;
  body: string;
  createdAt: string;
  updatedAt?: string;
  isMinimized?: boolean;
  /** Only in a thread. */
  copilotSeverity?: "HIGH" | "MEDIUM" | "LOW";
  reactions?: Reaction[];
  pull: Pull;
}

export interface Reaction {
  id: string;
  author: string;
  /** As GraphQL spells it: `THUMBS_UP`. */
  content: string;
  createdAt: string;
}

/** What branch protection, or a ruleset, asks of a pull request. */
export interface Requirements {
  checks?: string[];
  /** In a ruleset, the app that has to report them. */
  app?: string;
  /** In a ruleset: whole workflows are required. Their jobs are `required` without being named. */
  workflows?: boolean;
  approvals?: number;
  resolvedThreads?: boolean;
}

/** One run of a workflow. It has no check runs until its jobs are queued, and never any if it cannot start. */
export interface WorkflowRun {
  run: number;
  workflow: string;
  event?: string;
  /** `ACTION_REQUIRED` while it waits for a maintainer's approval. */
  result: string | null;
}

export interface QueueEvent {
  type: "AddedToMergeQueueEvent" | "RemovedFromMergeQueueEvent";
  createdAt: string;
  reason?: string;
  commit?: string;
}

export interface Review extends Post {
  type: "PullRequestReview";
  state: string;
  commit: string;
}

export interface Comment extends Post {
  type: "PullRequestReviewComment";
  review: Review | null;
  thread: Thread;
  commit: string;
}

export interface IssueComment extends Post {
  type: "IssueComment";
}

export interface Place {
  path: string;
  line?: number;
  side?: Side;
  startLine?: number;
  startSide?: Side;
}

export interface Thread extends Place {
  type: "PullRequestReviewThread";
  id: string;
  pull: Pull;
  originalLine?: number;
  originalStartLine?: number;
  onFile: boolean;
  diffHunk: string;
  isOutdated: boolean;
  resolvedBy?: string;
  reason?: string;
  comments: Comment[];
}

export interface Check {
  type: "CheckRun" | "StatusContext";
  id: string;
  number: number;
  name: string;
  /** A conclusion, a commit status's state, or null while it runs. */
  result: string | null;
  required?: boolean;
  app?: string;
  /** For a job in Actions: the number of its workflow's run, and that workflow's name and event. */
  run?: number;
  workflow?: string;
  event?: string;
  attempt?: number;
  /** While it has no result: `WAITING` for a deployment's approval, say. */
  status?: string;
  summary?: string;
  annotations?: { path: string; line: number; message: string; level?: string }[];
  log?: string;
}

type Said = { author?: Author; body?: string } & Partial<
  Pick<Post, "id" | "number" | "association" | "createdAt" | "updatedAt" | "isMinimized" | "copilotSeverity">
>;

/** Everything that the stand-in knows. Tests arrange and inspect it directly. */
export class World {
  viewer = "viewer";
  collaborators = new Set(["viewer", "maintainer"]);
  /** Collaborators whose membership the token cannot see, so that their association is `CONTRIBUTOR`. */
  privateMembers = new Set<string>();
  admins = new Set<string>();
  /** How GitHub behaves where that is unconfirmed. The product has to be right with either value. */
  readonly beliefs = {
    /** Whose lines `addPullRequestReviewThread` reads when the draft was opened on an earlier commit. */
    threadLines: "head" as "head" | "draft",
    submitKeepsBody: true,
    publishedReplyState: "SUBMITTED" as "SUBMITTED" | "PENDING",
    /** How many threads an `addPullRequestReview` makes before it times out and leaves a draft. */
    threadsBeforeTimeout: Number.POSITIVE_INFINITY,
    /** Whether branch protection shows to an admin in `refUpdateRule` and in the merge state. */
    protectionBindsAdmins: false,
    /** Whether a required job's failure still counts after a later run of its workflow, for the same event. */
    olderRunsBlock: true,
    /** A removal's `beforeCommit`: the merge group's commit, with the head as a parent or without, or the head. */
    queueCommit: "merge" as "merge" | "squash" | "head",
    mergeGroupsInRollup: false,
  };
  /** Members, by `org/slug`. */
  teams = new Map<string, string[]>();
  /** Asking Copilot for another review can succeed and do nothing: https://github.com/mfittko/dev-loops/issues/1985 */
  ignoresCopilotRerequest = false;
  /** What the token lacks: `contents`, `resolve`, `approve`, `checks`, `rollup`, `actions`, `rules`, `administration`, `timeline`, `read:org` or `saml`. */
  denied = new Set<string>();
  /** Added to the real time, so that tests need not sleep. */
  clockOffset = 0;
  readonly repositories: Repository[] = [];
  readonly nodes = new Map<string, Pull | Review | Comment | IssueComment | Thread | Check>();
  // Real database ids no longer fit in 32 bits.
  private serial = 5_000_000_000;

  now() {
    return Date.now() + this.clockOffset;
  }

  timestamp() {
    return new Date(this.now()).toISOString().replace(/\.\d+/, "");
  }

  associationOf(author: Author) {
    if (this.privateMembers.has(author ?? "")) return "CONTRIBUTOR";
    return this.collaborators.has(author ?? "") ? "COLLABORATOR" : "NONE";
  }

  identity(prefix: string) {
    const number = ++this.serial;
    return { id: `${prefix}_kwDO${number.toString(36).padStart(12, "A")}`, number };
  }

  react(subject: { reactions?: Reaction[] }, author: string, content: string) {
    subject.reactions ??= [];
    if (subject.reactions.some((each) => each.author === author && each.content === content)) return;
    subject.reactions.push({ id: this.identity("REA").id, author, content, createdAt: this.timestamp() });
  }

  register<T extends Pull | Review | Comment | IssueComment | Thread | Check>(node: T) {
    this.nodes.set(node.id, node);
    return node;
  }

  repository(owner = "acme", name = "shop") {
    const repository = new Repository(this, owner, name);
    this.repositories.push(repository);
    return repository;
  }

  findRepository(owner: string, name: string) {
    const sought = `${owner}/${name}`.toLowerCase();
    return this.repositories.find((each) =>
      [`${each.owner}/${each.name}`, ...each.formerNames].some((full) => full.toLowerCase() === sought),
    );
  }
}

export class Repository {
  readonly pulls: Pull[] = [];
  readonly commits = new Map<string, Tree>();
  defaultBranch = "main";
  /** Besides the default one, and those of its open pull requests. */
  branches: string[] = [];
  /** The files on the default branch. */
  files: Tree = {};
  openMilestones = 0;
  /** Of the default branch. */
  protection?: Requirements;
  ruleset?: Requirements;
  /** The protection of other branches, by name. */
  readonly protections = new Map<string, Requirements>();
  /** Where a branch is, if not at the head of its newest pull request. */
  readonly tips = new Map<string, string>();
  /** The checks of commits other than a pull request's head. */
  readonly checksAt = new Map<string, Check[]>();
  /** Of the commits that a merge queue made. */
  readonly parents = new Map<string, string[]>();
  /** The commits, other than a pull request's head, on which CI has run. */
  readonly checkedCommits = new Set<string>();
  /** Each as `owner/name`. A moved repository still answers to them. */
  formerNames: string[] = [];

  constructor(
    readonly world: World,
    readonly owner: string,
    readonly name: string,
  ) {}

  commit(tree: Tree, oid = Bun.CryptoHasher.hash("sha1", JSON.stringify([tree, this.commits.size]), "hex")) {
    this.commits.set(oid, tree);
    return oid;
  }

  /** `base` and `head` are files, or the ids of commits made earlier. */
  pull({
    base = {},
    head = {},
    ...rest
  }: { base?: Tree | string; head?: Tree | string } & Partial<Omit<Pull, "base" | "head">> = {}) {
    const oid = (tree: Tree | string) => (typeof tree === "string" ? tree : this.commit(tree));
    const pull = Object.assign(new Pull(this, this.pulls.length + 42, oid(base), oid(head)), rest);
    this.pulls.push(pull);
    return this.world.register(pull);
  }
}

export class Pull {
  readonly type = "PullRequest";
  readonly id: string;
  author: Author = "author";
  title = "A change";
  body = "";
  state = "OPEN";
  isDraft = false;
  mergeable: "MERGEABLE" | "CONFLICTING" | "UNKNOWN" = "MERGEABLE";
  /** The base has moved on, and asks for branches to be up to date. */
  isBehind = false;
  /** A rule that is not modelled here, such as signed commits, is not met. */
  breaksOtherRule = false;
  /** This many reads say `UNKNOWN` before GitHub has worked out whether it merges. */
  unknownReads = 0;
  /** After a push: what still shows the commit before it. `head` is `headRefOid` and the commits both. */
  lag?: { of: "head" | "commits"; commits: string[] };
  autoMerge = false;
  readonly queueEvents: QueueEvent[] = [];
  /** In one of GitHub's own stacks: the branch that it all lands on. */
  stackBase?: string;
  createdAt = "2020-01-01T00:00:00Z";
  mergedAt?: string;
  pushedAt = "2020-01-01T00:00:00Z";
  /** Logins, and teams as `org/slug`. */
  requested: string[] = [];
  reactions: Reaction[] = [];
  runsWithoutJobs: WorkflowRun[] = [];
  branch = "feature";
  baseBranch = "main";
  headOwner: string;
  milestone?: string;
  renames: Record<string, string> = {};
  /** For a capture, which has patches but no files. */
  fixedFiles?: ChangedFile[];
  commits: string[];
  reviews: Review[] = [];
  threads: Thread[] = [];
  comments: IssueComment[] = [];
  checks: Check[] = [];
  /** Commit messages, by commit id. */
  readonly messages = new Map<string, string>();
  readonly committedAt = new Map<string, string>();
  /** The merge base that each head had. */
  readonly bases = new Map<string, string>();
  /** The head at which the viewer marked each file as viewed. */
  readonly viewedAt = new Map<string, string>();
  private readonly diffs = new Map<string, ChangedFile[]>();

  constructor(
    readonly repository: Repository,
    public number: number,
    public base: string,
    public head: string,
  ) {
    this.id = repository.world.identity("PR").id;
    this.headOwner = repository.owner;
    this.commits = [head];
    this.bases.set(head, base);
    this.committedAt.set(head, "2020-01-01T00:00:00Z");
  }

  get world() {
    return this.repository.world;
  }

  get url() {
    return `http://github.localhost/${this.repository.owner}/${this.repository.name}/pull/${this.number}`;
  }

  files(commit = this.head) {
    const tree = (oid = "") => this.repository.commits.get(oid) ?? {};
    if (!this.diffs.has(commit))
      this.diffs.set(commit, this.fixedFiles ?? changedFiles(tree(this.bases.get(commit)), tree(commit), this.renames));
    return this.diffs.get(commit) as ChangedFile[];
  }

  /** A new head, and with `base` a rebase. Threads follow their lines, or go out of date. */
  push(head: Tree | string, base?: Tree | string) {
    const { repository } = this;
    const oid = (tree: Tree | string) => (typeof tree === "string" ? tree : repository.commit(tree));
    const before = repository.commits.get(this.head) ?? {};
    this.head = oid(head);
    this.base = base ? oid(base) : this.base;
    this.commits = base ? [this.head] : [...this.commits, this.head];
    this.bases.set(this.head, this.base);
    this.pushedAt = this.world.timestamp();
    this.committedAt.set(this.head, this.pushedAt);
    for (const thread of this.threads) this.carry(thread, before);
    return this.head;
  }

  /** A push that leaves the checks with the commit that they ran on. It shows late until `lag` is taken away. */
  pushUnchecked(head: Tree | string, lagOf?: "head" | "commits") {
    this.repository.checksAt.set(this.head, this.checks);
    Object.assign(this, { checks: [], runsWithoutJobs: [], lag: lagOf && { of: lagOf, commits: this.commits } });
    return this.push(head);
  }

  enqueue() {
    this.queueEvents.push({ type: "AddedToMergeQueueEvent", createdAt: this.world.timestamp() });
  }

  /** Takes it out of the merge queue. `checks` ran on the merge group, so its own stay as they are. */
  dequeue(reason: string, ...checks: Parameters<Pull["check"]>[0][]) {
    const { queueCommit } = this.world.beliefs;
    const group = this.repository.commit({});
    this.repository.parents.set(group, queueCommit === "merge" ? [this.base, this.head] : [this.base]);
    for (const check of checks) this.check({ event: "merge_group", run: 900, ...check }, group);
    const commit = queueCommit === "head" ? this.head : group;
    this.queueEvents.push({ type: "RemovedFromMergeQueueEvent", createdAt: this.world.timestamp(), reason, commit });
  }

  /** Moves a thread from its lines in `before` to those of the head. Only a range's two ends count. */
  carry(thread: Thread, before: Tree) {
    if (!thread.line || thread.side === "LEFT") return;
    const after = this.repository.commits.get(this.head) ?? {};
    const moved = (line?: number) => line && movedLine(before[thread.path] ?? "", after[thread.path] ?? "", line);
    const [line, startLine] = [moved(thread.line), moved(thread.startLine)];
    thread.isOutdated = !line || Boolean(thread.startLine && !startLine);
    Object.assign(thread, thread.isOutdated ? { line: undefined, startLine: undefined } : { line, startLine });
  }

  draftOf(login = this.world.viewer) {
    return this.reviews.find((review) => review.state === "PENDING" && review.author === login);
  }

  review({ state = "COMMENTED", commit = this.head, ...said }: Said & { state?: string; commit?: string } = {}) {
    const review: Review = { type: "PullRequestReview", ...this.post("PRR", said), state, commit };
    this.reviews.push(review);
    if (state !== "PENDING") this.requested = this.requested.filter((login) => login !== review.author);
    return this.world.register(review);
  }

  /** The comment's hunk, or why GitHub cannot place it. */
  locate(
    { path, line, side = "RIGHT", startLine, startSide = "RIGHT" }: Place,
    commit = this.head,
  ): { diffHunk: string } | { refusal: string } {
    const file = this.files(commit).find((each) => each.filename === path);
    if (!file) return { refusal: "Path could not be resolved" };
    if (line === undefined) return { diffHunk: "" };
    if (!file.patch && file.changes > 0) return { refusal: TOO_LARGE };
    const lines = patchLines(file.patch ?? "");
    const end = lines.find((each) => each[side] === line);
    if (!end) return { refusal: "Line could not be resolved" };
    const start = startLine === undefined ? end : lines.find((each) => each[startSide] === startLine);
    if (!start || start.at > end.at) return { refusal: "Start position could not be resolved" };
    return {
      diffHunk: (file.patch ?? "")
        .split("\n")
        .slice(end.hunkAt, end.at + 1)
        .join("\n"),
    };
  }

  /** Opens a thread, in a review of its own unless one is given. */
  thread(
    options: Said &
      Place & { review?: Review | null; commit?: string } & Partial<
        Pick<Thread, "isOutdated" | "resolvedBy" | "diffHunk" | "originalLine" | "originalStartLine">
      >,
  ) {
    const {
      path,
      line,
      side = "RIGHT",
      startLine,
      startSide = "RIGHT",
      isOutdated = false,
      resolvedBy,
      diffHunk,
      originalLine = line,
      originalStartLine = startLine,
      commit = options.review?.commit,
      ...said
    } = options;
    const found = diffHunk === undefined ? this.locate(options, commit) : { diffHunk };
    const thread: Thread = {
      type: "PullRequestReviewThread",
      id: this.world.identity("PRRT").id,
      pull: this,
      ...{ path, side, originalLine, originalStartLine, isOutdated, resolvedBy },
      ...(isOutdated ? {} : { line, startLine }),
      startSide: originalStartLine === undefined ? undefined : startSide,
      onFile: originalLine === undefined,
      diffHunk: "diffHunk" in found ? found.diffHunk : "",
      comments: [],
    };
    this.threads.push(thread);
    const opener = this.reply(thread, said);
    opener.commit = commit ?? opener.commit;
    return this.world.register(thread);
  }

  reply(thread: Thread, { review, ...said }: Said & { review?: Review | null } = {}) {
    const author = said.author === undefined ? (review ? review.author : "reviewer") : said.author;
    const holder = review === undefined ? this.review({ author, createdAt: said.createdAt }) : review;
    const post = this.post("PRRC", { body: "A comment.", ...said, author });
    const comment: Comment = {
      type: "PullRequestReviewComment",
      ...post,
      review: holder,
      thread,
      commit: holder?.commit ?? this.head,
    };
    thread.comments.push(comment);
    return this.world.register(comment);
  }

  comment(said: Said) {
    const comment: IssueComment = { type: "IssueComment", ...this.post("IC", said) };
    this.comments.push(comment);
    return this.world.register(comment);
  }

  check(check: Pick<Check, "name" | "result"> & Partial<Check>, commit = this.head) {
    const added: Check = {
      type: "CheckRun",
      app: "github-actions",
      ...this.world.identity(check.type === "StatusContext" ? "SC" : "CR"),
      ...check,
    };
    const { checksAt } = this.repository;
    if (commit === this.head) this.checks.push(added);
    else checksAt.set(commit, [...(checksAt.get(commit) ?? []), added]);
    return this.world.register(added);
  }

  /** Removes comments, and the threads that are left empty. */
  remove(doomed: (comment: Comment) => boolean) {
    for (const thread of this.threads) {
      for (const comment of thread.comments.filter(doomed)) this.world.nodes.delete(comment.id);
      thread.comments = thread.comments.filter((comment) => !doomed(comment));
      if (thread.comments.length === 0) this.world.nodes.delete(thread.id);
    }
    this.threads = this.threads.filter((thread) => thread.comments.length > 0);
  }

  private post(prefix: string, said: Said): Post {
    const given = Object.fromEntries(Object.entries(said).filter(([, value]) => value !== undefined));
    const { author = "reviewer" } = said;
    const association = this.world.associationOf(author);
    return {
      ...this.world.identity(prefix),
      author,
      association,
      body: "",
      createdAt: this.world.timestamp(),
      pull: this,
      ...given,
    };
  }
}
