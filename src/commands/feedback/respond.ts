import { ifAny, ifTrue } from "../../base/optional";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { refusePlan } from "../../feedback/answering/check";
import { type PlanEntry, readPlan } from "../../feedback/answering/plan";
import { respond, type StepResult } from "../../feedback/answering/respond";
import { faultsFirst } from "../../input/problems";
import { line } from "../../output/blocks";
import { pullOfNames } from "../../pull/names/ids";
import { refsOf } from "../../pull/names/refs";
import { respondedView } from "../../views/answers";

export type Input = PlanEntry[];

interface Responded {
  results: StepResult[];
  dry_run?: true;
  /** The conversation comment that this run posted for items without a thread; several if one could not hold them. */
  comment_urls?: string[];
}

export default class FeedbackRespond extends PullCommand<Responded> {
  static override usage = this.Usage({
    description: "Carry out a plan: reply to many items, and resolve them",
    details:
      "The whole plan is checked before the first write. Run again, it finishes what is left and posts nothing twice. Items with no thread are answered together in one public comment on the pull request, even when the action is only `resolve`; `dismiss` takes them off the list and posts nothing. In a dry run, each row's `would` says what it would get.",
    examples: [
      ["Answer a review", "$0 feedback respond 42 --input plan.yml"],
      ["See what would be posted", "$0 feedback respond 42 --input plan.yml --dry-run"],
    ],
  });

  static sample = {
    name: "plan.yml",
    language: "yaml",
    text: `- id: kvmtr          # a ref, an id or path:line
  action: fixed      # or wontfix, by-design, incorrect, deferred,
                     # acknowledged, flag, reply, resolve, dismiss
  commit: HEAD       # optional; it must be pushed
  body: Guarded the empty case.
  resolve: true      # default false`,
  };

  input = flag.required("--input", "FILE", "The plan, in YAML or JSON, or - for standard input");
  keepDraft = flag.switch(
    "--keep-draft",
    "If you have a draft review, which would swallow replies, answer threads in that comment too",
  );
  override dryRun = dryRunFlag();

  protected async run({ inputs, git }: Context): Promise<Result<Responded>> {
    const { steps, problems } = await readPlan(await inputs.read(this.input));
    if (steps.length === 0) {
      refusePlan(problems);
      return { data: { results: [] }, view: () => [line("The plan is empty.")] };
    }
    const ids = steps.map((step) => step.id);
    const refuseFaults = (): void => refusePlan(problems);
    const pull = await faultsFirst(refuseFaults, () => pullOfNames(this.target(), ids));
    const { results, urls, error } = await faultsFirst(refuseFaults, () =>
      respond(pull, git, { steps, problems }, this.dryRun, this.keepDraft),
    );
    const data = { results, dry_run: ifTrue(this.dryRun), comment_urls: ifAny(urls) };
    return { data, view: () => respondedView(data, refsOf(pull.github)), error };
  }
}
