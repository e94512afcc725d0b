import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { GitHubCommand } from "../../cli/pull-command";
import { readFeedback } from "../../feedback/collect";
import { type ItemJson, itemJson } from "../../feedback/items";
import { findLocally } from "../../feedback/local";
import { entriesNamed, itemNotFound, pullOfItems } from "../../feedback/lookup";
import { findRelated } from "../../feedback/related";
import { itemOf, select } from "../../feedback/select";
import { parsePointer } from "../../target/reference";
import { itemBlocks } from "../../views/feedback";

// Comments' numbers are longer than any pull request's.
const PULL_REQUEST = /^#?\d{1,6}$|\/.*#\d+$|\/pull\/\d+/;

export default class FeedbackView extends GitHubCommand<ItemJson[]> {
  static override usage = this.Usage({
    description: "Show items in full, with their code, prompt and link",
    examples: [
      ["Two items", "$0 feedback view PRRT_abc PRR_def.1a2b3c"],
      ["Exactly what the bot posted", "$0 feedback view PRRT_abc --raw"],
    ],
  });

  words = flag.arguments("ID", "An id from `feedback list`, or a comment's or review's id, number or URL");
  raw = flag.switch("--raw", "Bodies as they were posted");

  protected async run({ git, remarks }: Context): Promise<Result<ItemJson[]>> {
    const ids = this.words.filter((word) => parsePointer(word) || !PULL_REQUEST.test(word));
    if (ids.length === 0) throw new PrrError("usage", "No item was named.", "Give ids from `gh prr feedback list`.");
    this.pr ??= this.words.find((word) => !ids.includes(word));
    const feedback = await readFeedback(await pullOfItems(this.target(...ids), ids), { withCode: true });
    const entries = unique(
      ids.flatMap((id) => {
        const named = entriesNamed(feedback, id);
        if (named.length === 0) throw itemNotFound(feedback, id);
        return named;
      }),
    );
    const local = await findLocally(git, entries, feedback.data.headRefOid);
    const related = findRelated(select(feedback, {}).items.map(({ entry }) => entry));
    const items = entries.map((entry) => {
      const duplicates =
        feedback.duplicates.get(entry)?.filter((other) => other !== entry && other.state === entry.state) ?? [];
      return itemJson(
        { ...itemOf(entry, duplicates, feedback), related: related.get(entry) },
        { full: true, raw: this.raw },
        local.get(entry),
      );
    });
    feedback.withheld.report(remarks);
    return { data: items, view: () => items.flatMap(itemBlocks) };
  }
}
