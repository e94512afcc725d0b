import type { Check, Post, Thread } from "../stand-in/model";
import { GEMINI, RABBIT } from "./bots";
import { isFixed } from "./ci";
import {
  BUGBOT,
  BUGBOT_LIMIT,
  type Buried,
  CODEX,
  CODEX_LIMIT,
  codexAllClear,
  type Finding,
  type Found,
  geminiSummary,
  RABBIT_THANKS,
  rabbitWalkthrough,
  reviewBody,
  type Scope,
  threadBody,
} from "./posts";
import { functionIn, linesOf, type Unit } from "./project";
import { type Scene, SECONDS } from "./scene";

/**
 * The reviewers of a pull request that five bots watch. CodeRabbit and Bugbot review every push.
 * Codex, like Copilot and Gemini, reviews a later commit only when it is asked, and finds nothing new.
 */
export class Panel {
  /** By bot: what it finds in the next push, if it is still wrong by then. */
  readonly later: Record<string, Unit[]> = {};
  /** Likewise, for what it can only put in the body of its review. */
  readonly laterOutside: Record<string, Unit[]> = {};
  isBugbotOutOfQuota = false;
  private readonly thanked = new Set<Thread>();
  private readonly busy = new Set<string>();

  /** With `isCodexOutOfQuota`, Codex is set to review every push, and can review no more. */
  constructor(
    private readonly scene: Scene,
    private readonly options: { isCodexOutOfQuota?: boolean } = {},
  ) {
    const { pull } = scene;
    pull.comment({ author: RABBIT, body: rabbitWalkthrough(this.scope) });
    pull.comment({ author: GEMINI, body: geminiSummary(this.scope) });
    scene.bots.push(
      { command: /@coderabbitai (full )?review/i, onPush: true, review: () => this.reviewAgain(RABBIT) },
      { command: /\b(cursor review|bugbot run)\b/i, onPush: true, review: () => this.reviewAgain(BUGBOT) },
      { command: /@codex review/i, onPush: Boolean(options.isCodexOutOfQuota), review: () => this.reviewAgain(CODEX) },
    );
    scene.watchers.push(() => this.noticeReplies());
  }

  private get scope(): Scope {
    const { pull, changedPaths } = this.scene;
    return { title: pull.title, base: pull.base, commit: pull.head, paths: changedPaths };
  }

  private find(finding: Finding): Found {
    const { name, path, fix, at = fix?.[0] ?? name } = finding;
    const text = this.scene.files[path] ?? "";
    const from = Math.max(0, text.indexOf(`function ${name}(`));
    const [line] = linesOf(text, at, from) ?? linesOf(text, name, from) ?? [1];
    const source = text.split("\n")[line - 1];
    const fixed = fix && source.includes(fix[0]) ? source.replace(...fix) : undefined;
    return { ...finding, commit: this.scene.pull.head, line, source, fixed };
  }

  /** Time passes between the posts that are there at the start. */
  private pause(seconds: number) {
    const { world } = this.scene.pull;
    world.clockOffset = Math.min(0, world.clockOffset + seconds * 1000);
  }

  /** Posts a review, all of whose findings have to be answered, and returns its threads. */
  review(author: string, inline: Finding[], { outside = [], nitpicks = [] }: Buried<Finding> = {}) {
    const { pull, asks, files } = this.scene;
    const [found, ...buried] = [inline, outside, nitpicks].map((list) => list.map((each) => this.find(each)));
    this.pause(60);
    const body = reviewBody(author, this.scope, found, { outside: buried[0], nitpicks: buried[1] });
    const review = pull.review({ author, body });
    for (const finding of buried.flat()) this.scene.expectAnswer(review, finding);
    this.finish(author, this.begin(author), found.length > 0);
    return found.map((each) => {
      const { name, path, line, text } = each;
      const thread = pull.thread({ review, path, line, body: threadBody(author, each) });
      const [post] = thread.comments;
      // An answer that is given elsewhere may link to the thread, or name its line.
      const topic = new RegExp(`${each.topic.source}|${post.number}|${path.split("/").at(-1)}\\W+${line}\\b`, "i");
      asks.push({ name, post, thread, topic, context: `${text}\n${functionIn(files[path] ?? "", name)}` });
      return thread;
    });
  }

  reply(thread: Thread, author: string, body: string) {
    this.pause(10);
    return this.scene.pull.reply(thread, { author, body });
  }

  /** The user has answered the thread, and nothing more is expected in it. */
  answer(thread: Thread, body: string, { resolved = false } = {}) {
    const { asks, answered } = this.scene;
    this.reply(thread, "author", body);
    if (thread.comments[0].author === RABBIT) this.reply(thread, RABBIT, RABBIT_THANKS);
    this.thanked.add(thread);
    asks.splice(
      asks.findIndex((ask) => ask.thread === thread),
      1,
    );
    if (resolved) thread.resolvedBy = "author";
    else answered.add(thread);
  }

  /** The user answers in a review that they never submit. */
  answerInDraft(thread: Thread, body: string) {
    const { pull, unsent } = this.scene;
    const review = pull.draftOf() ?? pull.review({ author: "author", state: "PENDING" });
    unsent.push(pull.reply(thread, { review, body }));
  }

  /** Only what comes after `post` answers its thread. */
  reopen(thread: Thread, post: Post) {
    for (const ask of this.scene.asks) if (ask.thread === thread) ask.post = post;
  }

  /** The author's second commit. Returns its short id. */
  async revise() {
    this.pause(600);
    await this.scene.pushRevision();
    return this.scene.pull.head.slice(0, 7);
  }

  /** A bot's check takes the place of its earlier one on the same commit. */
  private begin(author: string) {
    const { pull } = this.scene;
    const check = {
      [RABBIT]: { type: "StatusContext" as const, name: "CodeRabbit", summary: "Review in progress" },
      [BUGBOT]: { name: "Cursor Bugbot", app: "cursor" },
    }[author];
    if (!check) return undefined;
    pull.checks = pull.checks.filter(({ name }) => name !== check.name);
    return pull.check({ ...check, result: null });
  }

  private finish(author: string, check: Check | undefined, hasFindings: boolean) {
    const result = author === BUGBOT && hasFindings ? "NEUTRAL" : "SUCCESS";
    if (check) Object.assign(check, { result, summary: "Review completed" });
  }

  private reviewAgain(author: string) {
    const { scene, busy } = this;
    const { pull } = scene;
    const { head } = pull;
    if (busy.has(author + head)) return;
    busy.add(author + head);
    const check = this.begin(author);
    scene.after(SECONDS.review, async () => {
      const found = await this.stillWrong(this.later[author] ?? [], head);
      const outside = await this.stillWrong(this.laterOutside[author] ?? [], head);
      busy.delete(author + head);
      if (author === CODEX)
        return pull.comment({ author, body: this.options.isCodexOutOfQuota ? CODEX_LIMIT : codexAllClear(head) });
      if (author === BUGBOT && this.isBugbotOutOfQuota) {
        Object.assign(check ?? {}, { result: "NEUTRAL", summary: "Bugbot couldn't run - usage limit reached" });
        return pull.comment({ author, body: BUGBOT_LIMIT });
      }
      if (head !== pull.head) return this.finish(author, check, true);
      // What the agent has not pushed for yet is kept for its push.
      const isPush = !scene.givenCommits.has(head);
      if (!isPush) return this.review(author, []);
      this.later[author] = [];
      this.laterOutside[author] = [];
      return this.review(author, found, { outside });
    });
  }

  private async stillWrong(units: Unit[], commit: string) {
    const fixed = await Promise.all(units.map((unit) => isFixed(this.scene.remote.unpack(commit), unit)));
    return units.filter((_, index) => !fixed[index]);
  }

  /** CodeRabbit acknowledges the first published answer in each of its threads. */
  private noticeReplies() {
    const { pull } = this.scene;
    for (const thread of pull.threads) {
      const isAnswered = thread.comments.some(
        ({ author, review }) => author === "author" && review?.state !== "PENDING",
      );
      if (thread.comments[0].author !== RABBIT || !isAnswered || this.thanked.has(thread)) continue;
      this.thanked.add(thread);
      this.scene.after(SECONDS.job, () => this.reply(thread, RABBIT, RABBIT_THANKS));
    }
  }
}
