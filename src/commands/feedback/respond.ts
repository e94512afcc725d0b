import { ifTrue } from "../../base/optional";
import type { Refs } from "../../base/ref";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { refusePlan } from "../../feedback/answering/check";
import { type PlanEntry, readPlan } from "../../feedback/answering/plan";
import { respond, type StepResult } from "../../feedback/answering/respond";
import { pullOfItems } from "../../feedback/lookup";
import { faultsFirst } from "../../input/problems";
import { type Blocks, dryRunLine, line, refOrText, type Tone, table, toned } from "../../output/blocks";
import { refsOf } from "../../review/threads/refs";

export type Input = PlanEntry[];

interface Responded {
  results: StepResult[];
  dry_run?: true;
}

const TONES: Record<StepResult["status"], Tone> = {
  done: "good",
  already_done: "dim",
  skipped_resolved: "dim",
  failed: "bad",
};

export default class FeedbackRespond extends PullCommand<Responded> {
  static override usage = this.Usage({
    description: "Carry out a plan: reply to many items, and resolve them",
    details:
      "The whole plan is checked before the first write. Run again, it finishes what is left and posts nothing twice.",
    examples: [
      ["Answer a review", "$0 feedback respond 42 --input plan.yml"],
      ["See what would be posted", "$0 feedback respond 42 --input plan.yml --dry-run"],
    ],
  });

  input = flag.required("--input", "FILE", "The plan, in YAML or JSON, or - for standard input");
  dryRun = dryRunFlag();

  protected async run({ inputs, git }: Context): Promise<Result<Responded>> {
    const { steps, problems } = await readPlan(await inputs.read(this.input));
    if (steps.length === 0) {
      refusePlan(problems);
      return { data: { results: [] }, view: () => [line("The plan is empty.")] };
    }
    const ids = steps.map((step) => step.id);
    const refuseFaults = (): void => refusePlan(problems);
    const pull = await faultsFirst(refuseFaults, () => pullOfItems(this.target(), ids));
    const { results, error } = await faultsFirst(refuseFaults, () =>
      respond(pull, git, { steps, problems }, this.dryRun),
    );
    const data = { results, dry_run: ifTrue(this.dryRun) };
    return { data, view: () => respondedView(data, refsOf(pull.github)), error };
  }
}

function respondedView({ results, dry_run }: Responded, refs: Refs): Blocks {
  return [
    table(
      ["Ref", "Duplicate of", "Status", "Thread", { title: "Note", shrink: "wrap" }],
      results.map(({ id, status, resolved, error, body, duplicate_of }) => [
        refOrText(id, refs),
        duplicate_of && refOrText(duplicate_of, refs),
        toned(TONES[status], dry_run && status === "done" ? "to do" : status.replace("_", " ")),
        resolved && "resolved",
        error?.message ?? body?.replace(/\s+/g, " "),
      ]),
    ),
    dry_run && dryRunLine("nothing was posted."),
  ];
}
