import { shortSha } from "../../base/text";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { Draft, HeadHistory, PullHead } from "../../github/generated/selections";
import { done, refSpan } from "../../output/blocks";
import { draftIn, openDraft, type ReviewRef } from "../../posting/draft/lifecycle";
import { wholeCommit } from "../../pull/names/commit";
import { commitsOf } from "../../pull/versions/version";

export default class ReviewStart extends PullCommand<ReviewRef | DryRun> {
  static override usage = this.Usage({
    description: "Open a draft review, or resume yours",
    examples: [["Get the draft's id", "$0 review start 42 --jq .id"]],
  });

  commit = flag.string("--commit", "SHA", "The commit to review (default: the head)");
  override dryRun = dryRunFlag();

  protected async run({ git, remarks }: Context): Promise<Result<ReviewRef | DryRun>> {
    const pull = await this.target().pull();
    const data = await pull.read([PullHead, HeadHistory, Draft], {}, { ownWords: true });
    const commit = this.commit === undefined ? data.headRefOid : await wholeCommit(git, commitsOf(data), this.commit);
    const draft = draftIn(data);
    if (draft?.commit && draft.commit.oid !== commit) {
      remarks.warn(
        "notice",
        `Your draft is on commit ${shortSha(draft.commit.oid)}, not ${shortSha(commit)}. Submit or discard it to start afresh.`,
      );
    }
    if (this.dryRun)
      return wouldDo({ action: draft ? "resume the draft" : "open a draft on", targets: [draft?.id ?? pull.label] });
    const { id, state } = draft ?? (await openDraft(pull, data.id, commit));
    return { data: { id, state }, view: () => [done(draft ? "Resumed your draft" : "Opened a draft", refSpan(id))] };
  }
}
