import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { formatFlagWithCompact, type Result, webFlag } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { GitHubCommand } from "../../cli/pull-command";
import { readFeedback } from "../../feedback/collect";
import type { ItemJson } from "../../feedback/items";
import { itemsInFull, requireEntries } from "../../feedback/view";
import { toCompact } from "../../output/compact";
import { pullOfNames } from "../../pull/names/ids";
import { originOfPlaces } from "../../pull/names/paths";
import type { Pull } from "../../pull/pull";
import { compactItems } from "../../views/compact/feedback";
import { itemBlocks } from "../../views/feedback";

export default class FeedbackView extends GitHubCommand<ItemJson[]> {
  static override usage = this.Usage({
    description: "Show items in full, with their code then and now",
    examples: [
      ["Two items", "$0 feedback view kvmtr src/cache.ts:15"],
      ["Exactly what the bot posted", "$0 feedback view kvmtr --pr 42 --raw"],
    ],
  });

  words = flag.arguments(
    "ID",
    "A ref, id or path:line from `feedback list`, or a comment's or review's id, number or URL",
  );
  raw = flag.switch("--raw", "Bodies as they were posted");
  prompts = flag.switch("--prompts", "In compact output too, include the bots' instructions for agents");
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;
  override web = webFlag("the items");

  protected async run({ git, remarks }: Context): Promise<Result<ItemJson[]>> {
    const { pull, ids } = await this.named();
    const feedback = await readFeedback(pull, { withCode: true });
    const items = await itemsInFull(pull, git, feedback, ids, this.raw);
    const { refs } = feedback;
    feedback.withheld.report(remarks);
    const brief = (item: ItemJson): ItemJson => (this.prompts || !item.body ? item : { ...item, prompt: undefined });
    return {
      data: items,
      view: () => items.flatMap((item) => itemBlocks(item, refs)),
      compact: () => toCompact(compactItems(items.map(brief), pull.label, refs), this),
    };
  }

  private async named(): Promise<{ pull: Pull; ids: string[] }> {
    const ids = await this.idsAmong(this.words);
    if (ids.length === 0) throw new PrrError("usage", "No item was named.", "Give refs from `gh prr feedback list`.");
    return { pull: await pullOfNames(this.target(...ids), ids), ids };
  }

  protected override async webPages({ git }: Context): Promise<string[]> {
    const { pull, ids } = await this.named();
    const origin = await originOfPlaces(git, pull.name, ids);
    return unique(requireEntries(await readFeedback(pull), ids, origin).map(({ post }) => post.url));
  }
}
