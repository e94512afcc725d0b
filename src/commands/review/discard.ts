import { cancelled, PrrError } from "../../base/errors";
import { plural } from "../../base/text";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { flag } from "../../cli/flags";
import { ask } from "../../cli/prompt";
import { PullCommand } from "../../cli/pull-command";
import { deleteDraft } from "../../comments/edit";
import { refuseForbidden } from "../../github/conduct";
import { done, refSpan } from "../../output/blocks";
import { readDraft } from "../../posting/draft/lifecycle";

type Output = { id: string; comments_count: number } | DryRun;

export default class ReviewDiscard extends PullCommand<Output> {
  static override usage = this.Usage({
    description: "Delete your draft review and its comments",
    examples: [["Throw the draft away", "$0 review discard 42 --yes"]],
  });

  yes = flag.switch("--yes,-y", "Do not ask, even though the draft holds text");
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<Output>> {
    const pull = await this.target().pull();
    const { id, body, comments } = await readDraft(pull);
    const contents = `${plural(comments.totalCount, "comment")}${body ? " and a body" : ""}`;
    if (this.dryRun) await refuseForbidden(pull.github, [{ act: "delete", id }]);
    if (this.dryRun) return wouldDo({ action: `discard the draft with ${contents}`, targets: [id] });
    if (!this.yes && (comments.totalCount > 0 || body)) await confirmDiscard(context, contents);
    await deleteDraft(pull.github, id);
    return {
      data: { id, comments_count: comments.totalCount },
      view: () => [done(`Discarded your draft with ${contents}`, refSpan(id))],
    };
  }
}

async function confirmDiscard(context: Context, contents: string): Promise<void> {
  if (!context.interactive) {
    const hint = "See them with `gh prr review preview`; pass --yes to discard them.";
    throw new PrrError("confirmation_required", `Your draft holds ${contents}.`, hint);
  }
  if ((await ask(context, `Discard your draft with ${contents}? [y/N]`, ["yes", "no"], "no")) === "no")
    throw cancelled();
}
