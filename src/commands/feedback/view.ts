import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { formatFlagWithCompact, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { GitHubCommand } from "../../cli/pull-command";
import { readFeedback } from "../../feedback/collect";
import { type ItemJson, itemJson } from "../../feedback/items";
import { codeOfEntries, findLocally } from "../../feedback/local";
import { entriesNamed, pullOfItems } from "../../feedback/lookup";
import { findRelated } from "../../feedback/related";
import { itemOf, select } from "../../feedback/select";
import { toCompact } from "../../output/compact";
import { parsePointer } from "../../target/reference";
import { compactItems } from "../../views/compact/feedback";
import { itemBlocks } from "../../views/feedback";

// Comments' numbers are longer than any pull request's.
const PULL_REQUEST = /^#?\d{1,6}$|\/.*#\d+$|\/pull\/\d+/;

export default class FeedbackView extends GitHubCommand<ItemJson[]> {
  static override usage = this.Usage({
    description: "Show items in full, with their code then and now, prompt and link",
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
  override formatName = formatFlagWithCompact();
  protected override readonly hasCompact = true;

  protected async run({ git, remarks }: Context): Promise<Result<ItemJson[]>> {
    const ids = this.words.filter((word) => parsePointer(word) || !PULL_REQUEST.test(word));
    if (ids.length === 0) throw new PrrError("usage", "No item was named.", "Give refs from `gh prr feedback list`.");
    this.pr ??= this.words.find((word) => !ids.includes(word));
    const pull = await pullOfItems(this.target(...ids), ids);
    const feedback = await readFeedback(pull, { withCode: true });
    const entries = unique(
      ids.flatMap((id) => {
        const named = entriesNamed(feedback, id);
        if (named instanceof PrrError) throw named;
        return named;
      }),
    );
    const { refs, data } = feedback;
    const local = await findLocally(git, entries, data.headRefOid);
    const code = await codeOfEntries(pull, git, entries, data.headRefOid);
    const related = findRelated(select(feedback, {}).items.map(({ entry }) => entry));
    const items = entries.map((entry) => {
      const duplicates =
        feedback.duplicates.get(entry)?.filter((other) => other !== entry && other.state === entry.state) ?? [];
      const item = itemJson(
        { ...itemOf(entry, duplicates, feedback), related: related.get(entry) },
        { full: true, raw: this.raw },
        local.get(entry),
      );
      const { before, now } = code.get(entry) ?? {};
      return { ...item, code_context: item.code_context ?? before, code_now: now };
    });
    feedback.withheld.report(remarks);
    return {
      data: items,
      view: () => items.flatMap((item) => itemBlocks(item, refs)),
      compact: () => toCompact(compactItems(items, pull.label, refs), {}),
    };
  }
}
