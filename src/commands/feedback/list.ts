import type { Refs } from "../../base/ref";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { readFeedback } from "../../feedback/collect";
import type { ItemJson } from "../../feedback/items";
import { type FeedbackList, listFeedback } from "../../feedback/list";
import type { Blocks } from "../../output/blocks";
import { toCompact } from "../../output/compact";
import { compactList } from "../../views/compact/feedback";
import { itemBlocks, itemTable, listView, triageTable } from "../../views/feedback";
import { FilteredFeedbackCommand } from "../shared/filtered-feedback-command";

export default class FeedbackListCommand extends FilteredFeedbackCommand<FeedbackList> {
  static override usage = this.Usage({
    description: "List all that still asks for an answer, most severe first",
    details: `
      Open threads, findings that bots bury in review bodies, and comments that ask for something, without the
      boilerplate. Whatever is left out is counted in \`omitted\`. A URL that points to one review or comment narrows to it.
      An unsure item may ask for nothing: read it, and answer or dismiss it. Except in JSON, those come after the
      other open ones, and items about probably the same problem follow the most severe of them.
    `,
    examples: [
      ["The to-do list", "$0 feedback list"],
      ["The same for an agent, in the fewest tokens", "$0 feedback list 42 --format compact"],
      ["The triage table, for a person to approve", "$0 feedback list 42 --format markdown"],
      ["Only what must be fixed, in few tokens", "$0 feedback list 42 --severity high --brief"],
    ],
  });

  all = flag.switch("--all", "Resolved and dismissed items and noise too");
  brief = flag.switch("--brief", "No body, prompt, suggestion or replies");
  prompts = flag.switch("--prompts", "Include the bots' instructions for agents");
  sort = flag.choice("--sort", "ORDER", ["severity", "file"], "The order (default severity)");
  maxBytes = flag.integer("--max-bytes", "Drop the least severe items until the output fits");
  skip = flag.integer("--skip", "Pass over the N most severe, to go on after --max-bytes", 0);
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;
  override web = webFlag("the pull request");

  protected async run({ git }: Context): Promise<Result<FeedbackList>> {
    const { brief, prompts, maxBytes, skip, format } = this;
    const { pull, filtersFor } = await this.pullAndFilters({ all: this.all });
    const feedback = await readFeedback(pull, {
      withCode: git.lookAhead(),
      withMilestones: format === "text" || format === "markdown",
    });
    const list = await listFeedback(pull, feedback, git, await filtersFor(feedback), {
      brief,
      prompts,
      ...(format === "compact" ? {} : { maxBytes, skip }),
      byFile: this.sort === "file",
      forReading: format !== "json",
    });
    const { items, pr } = list;
    const { refs } = feedback;
    const lacksMilestone = !pr.milestone && Boolean(feedback.data.repository?.milestones?.totalCount);
    return {
      data: list,
      view: () => listView(list, pull.label, lacksMilestone, this.itemsView(items, refs)),
      compact: () => toCompact(compactList(list, pull.label, feedback), this),
    };
  }

  private itemsView(items: readonly ItemJson[], refs: Refs): Blocks {
    if (this.format === "markdown") return [triageTable(items, refs)];
    return this.brief ? [itemTable(items, refs)] : items.flatMap((item) => itemBlocks(item, refs));
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage();
  }
}
