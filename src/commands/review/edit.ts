import { bodyFileFlag, requiredBodyFlag } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import type { DryRun } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { readDraft } from "../../posting/draft/lifecycle";
import { resolveName } from "../../pull/names/ids";
import { type ChosenPost, editChosen } from "../shared/changing-posts";

type Output = { status: "Review updated successfully" } | DryRun;

export default class ReviewEdit extends PullCommand<Output> {
  static override usage = this.Usage({
    description: "Replace a review's own text",
    details:
      "As `comments edit`, but the default is your draft, and it also reaches somebody else's review, if GitHub lets you change it.",
    examples: [["Correct a summary", '$0 review edit vkmtr --body "One thing before this merges."']],
  });

  reviewId = alsoBare(flag.string("--review-id", "ID", "The review (default: your draft)"), "optional");
  body = requiredBodyFlag("The new text");
  bodyFile = bodyFileFlag();
  override dryRun = dryRunFlag();

  protected run(context: Context): Promise<Result<Output>> {
    const output = (): Output => ({ status: "Review updated successfully" });
    return editChosen(this, context, () => this.chosen(), output);
  }

  private async chosen(): Promise<ChosenPost> {
    this.reviewId ??= (await this.orBareId(undefined, "review"))?.[0];
    const target = this.target(this.reviewId);
    const github = await target.github();
    const { pointer } = target.reference;
    const given = this.reviewId ?? (pointer?.kind === "review" ? pointer.number : undefined);
    // A lone link may have been pasted for its pull request, so it must not lead to somebody else's review.
    const reach = { kind: "review", others: this.reviewId !== undefined } as const;
    if (given !== undefined) return { github, named: await resolveName(target, given, "review"), reach };
    const { id, body } = await readDraft(await target.pull());
    const draft = { id, body, kind: "review", author: "you", byViewer: true, withheld: false } as const;
    return { github, named: { id, posts: [draft] }, reach };
  }
}
