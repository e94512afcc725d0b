import { PrrError } from "../../base/errors";
import { mapPooled } from "../../base/lists";
import type { Reporter, System } from "../../base/system";
import { plural } from "../../base/text";
import type { RepositoryFiles } from "../change/snapshot";
import { type AgentOptions, askAgent } from "./agent";
import type { JudgeReply } from "./answer";
import { VerdictCache } from "./cache";
import { converse, firstPrompt } from "./conversation";
import type { Need } from "./need";
import type { Question, Turn } from "./question";
import { supply } from "./supply";
import type { JudgementOrError, Verdict } from "./verdict";

/** What is about to be spent. */
export interface Cost {
  step: Question["step"];
  /** How many questions go to the agent, and how many the cache has answered. */
  tasks: number;
  cached: number;
  /** Of their first prompts. */
  prompt_bytes: number;
}

export interface AgentJudgeOptions extends AgentOptions {
  jobs: number;
  /** How many questions may go to the agent, over all steps. Cached ones are free. */
  maxTasks?: number;
  /** Ask again, whatever the cache holds. */
  fresh?: boolean;
  announce(cost: Cost): void;
}

const PROGRESS = { review: "tasks judged", verify: "findings verified" };

/** Puts questions to the agent, unless the cache has the answer. */
export class AgentJudge {
  /** How many review tasks the cache has answered. */
  cached = 0;
  private allowance: number;
  private readonly cache: VerdictCache;
  private readonly supplied = new Map<string, Promise<string>>();

  constructor(
    private readonly system: System,
    private readonly reporter: Reporter,
    private readonly snapshot: RepositoryFiles | undefined,
    private readonly options: AgentJudgeOptions,
  ) {
    this.cache = new VerdictCache(system, reporter, options.command);
    this.allowance = options.maxTasks ?? Number.POSITIVE_INFINITY;
  }

  /** A verdict for each of `questions`, which are all of one step, in their order. */
  async decide(questions: readonly Question[]): Promise<Verdict[]> {
    const { command, jobs, fresh, announce } = this.options;
    const known = await mapPooled(questions, jobs, async (question) =>
      command && !fresh ? this.converse(question, async (turn) => this.fromCache(turn)) : undefined,
    );
    const open = questions.filter((_, index) => !known[index]);
    const queue = open.slice(0, this.allowance);
    const cached = questions.length - open.length;
    const step = questions[0]?.step ?? "review";
    if (step === "review") this.cached += cached;
    this.allowance -= queue.length;
    const answers = new Map<Question, JudgementOrError>();
    if (queue.length > 0) {
      if (!command) throw noAgent(open.length);
      announce({ step, tasks: queue.length, cached, prompt_bytes: this.bytesOf(queue) });
      this.reporter.progress(PROGRESS[step], 0, queue.length);
    }
    await mapPooled(queue, jobs, async (question) => {
      answers.set(question, await this.converse(question, (turn) => this.ask(turn)));
      this.reporter.progress(PROGRESS[step], answers.size, queue.length);
    });
    return questions.map((each, index) => known[index] ?? answers.get(each) ?? { skipped: "It is past --max-tasks." });
  }

  pruneCache(): void {
    if (this.options.command) this.cache.prune();
  }

  private bytesOf(questions: readonly Question[]): number {
    const hasCode = this.snapshot !== undefined;
    return questions.reduce((sum, { prompt }) => sum + Buffer.byteLength(firstPrompt(prompt, hasCode)), 0);
  }

  private async converse<Miss extends { error: string } | undefined>(
    question: Question,
    ask: (turn: Turn) => Promise<JudgeReply | Miss>,
  ): Promise<JudgementOrError | Miss> {
    try {
      return await converse(question, { ask, supply: (needs) => this.supply(needs), hasCode: Boolean(this.snapshot) });
    } catch (error) {
      if (!(error instanceof UnreadableCode)) throw error;
      return { error: `The code that the judge asked for could not be read. ${error.message}` };
    }
  }

  /** Judges of different rules often ask for the same. */
  private supply(needs: readonly Need[]): Promise<string> {
    const key = JSON.stringify(needs);
    const text =
      this.supplied.get(key) ??
      supply(this.snapshot, needs).catch((error) => {
        throw error instanceof PrrError && error.code !== "cancelled" ? new UnreadableCode(error.message) : error;
      });
    this.supplied.set(key, text);
    return text;
  }

  private fromCache(turn: Turn): JudgeReply | undefined {
    const reply = this.cache.get(turn);
    if (reply) this.options.transcript?.keep(turn.name, { prompt: turn.prompt, stdout: JSON.stringify(reply) });
    return reply;
  }

  private async ask(turn: Turn): Promise<JudgeReply | { error: string }> {
    const known = this.options.fresh ? undefined : this.fromCache(turn);
    if (known) return known;
    const reply = await askAgent(this.system, turn, this.options);
    if (!("error" in reply)) this.cache.set(turn, reply);
    return reply;
  }
}

/** Fails one task, where other errors end the audit. */
class UnreadableCode extends Error {}

function noAgent(count: number): PrrError {
  return new PrrError(
    "agent_missing",
    `No agent command was given, and there ${count === 1 ? "is" : "are"} ${plural(count, "task")} to judge.`,
    "Pass --agent CMD, set GH_PRR_AGENT, or put `agent:` in your own config. --max-tasks 0 applies only the rules that need no model.",
  );
}
