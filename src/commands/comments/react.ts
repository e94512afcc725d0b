import { PrrError } from "../../base/errors";
import type { Result } from "../../cli/command";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { flag } from "../../cli/flags";
import { readComment } from "../../comments/lookup";
import { REACTION_NAMES, reactionNamed, setReaction } from "../../comments/reactions";
import { done, refSpan } from "../../output/blocks";
import { refsOf } from "../../pull/names/refs";
import { NamedCommentCommand } from "../shared/named-comment-command";

interface Reacted {
  comment_node_id: string;
  reaction: string;
  status: "added" | "removed" | "unchanged";
}

export default class CommentsReact extends NamedCommentCommand<Reacted | DryRun> {
  static override usage = this.Usage({
    description: "React to a comment or a review",
    details: "A thread stands for its first comment.",
    examples: [
      ["Tell a bot that its finding helped", "$0 comments react kvmtr --with +1"],
      ["Take a reaction back", "$0 comments react xbtrn --with eyes --remove"],
    ],
  });

  reaction = flag.text("--with", "REACTION", `One of ${REACTION_NAMES.join(", ")}`);
  remove = flag.switch("--remove", "Take your reaction back");

  protected async run(): Promise<Result<Reacted | DryRun>> {
    if (this.reaction === undefined)
      throw new PrrError("usage", "--with is required.", `Use one of: ${REACTION_NAMES.join(", ")}.`);
    const reaction = reactionNamed(this.reaction);
    const { github, named } = await this.chosen();
    const comment = await readComment(github, named.id);
    const [verb, outcome] = this.remove ? (["remove", "removed"] as const) : (["add", "added"] as const);
    if (this.dryRun) return wouldDo({ action: `${verb} the reaction ${reaction}`, targets: [comment.id] });
    const status = (await setReaction(github, comment, reaction, !this.remove)) ? outcome : "unchanged";
    return {
      data: { comment_node_id: comment.id, reaction, status },
      view: () => [done(`Reaction ${reaction} ${status}`, refSpan(comment.id, refsOf(github)))],
    };
  }
}
