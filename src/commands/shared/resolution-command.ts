import { PrrError } from "../../base/errors";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import type { GitHub } from "../../github/client";
import { refuseForbidden } from "../../github/conduct";
import { Pace } from "../../github/pace";
import { done, refSpan } from "../../output/blocks";
import { pullOfNode, threadIds } from "../../pull/names/ids";
import { namesIn } from "../../pull/names/name";
import { refsOf } from "../../pull/names/refs";
import { type Resolution, sortOutcomes } from "../../threads/resolve";

export type ResolutionOutput = Resolution | Resolution[] | DryRun;

/** What `threads resolve` and `threads unresolve` share. */
export abstract class ResolutionCommand extends PullCommand<ResolutionOutput> {
  ids = alsoBare(
    flag.list("--thread-id", "ID", "A thread's ref, id or path:line, or the id, number or URL of a comment in it"),
    "needed",
  );
  override dryRun = dryRunFlag();

  protected abstract readonly action: "resolve" | "unresolve";
  protected abstract change(github: GitHub, ids: string[], pace: Pace): Promise<(Resolution | PrrError)[]>;

  protected async run({ system, remarks }: Context): Promise<Result<ResolutionOutput>> {
    const given = namesIn(this.ids ?? []);
    if (given.length === 0)
      throw new PrrError(
        "usage",
        "--thread-id is required.",
        "Give a ref, id or path:line from `gh prr threads list`.",
      );
    const target = this.target(...given);
    const github = await target.github();
    const ids = await threadIds(target, given);
    if (this.dryRun) {
      for (const id of ids) await pullOfNode(github, id, "PullRequestReviewThread");
      if (this.action === "resolve")
        await refuseForbidden(
          github,
          ids.map((id) => ({ act: "resolve", id })),
        );
      return wouldDo({ action: this.action, targets: ids }, refsOf(github));
    }
    const outcomes = await this.change(github, ids, new Pace(system, remarks));
    const { changed, error } = sortOutcomes(outcomes, ids, given.length > 1);
    if (error && changed.length === 0) throw error;
    return {
      data: given.length > 1 ? changed : (changed[0] as Resolution),
      view: () =>
        changed.map((thread) =>
          done(thread.is_resolved ? "Resolved" : "Reopened", refSpan(thread.thread_node_id, refsOf(github))),
        ),
      error,
    };
  }
}
