import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { commaSeparated } from "../../cli/values";
import { type Conversation, conversationsById, conversationsOf } from "../../review/threads/conversations";
import { threadIds } from "../../review/threads/ids";
import { threadsByFile } from "../../views/threads";
import { FilteredThreadsCommand } from "./filters";

export default class ThreadsView extends FilteredThreadsCommand<Conversation[]> {
  static override usage = this.Usage({
    description: "Show whole conversations with their code",
    examples: [
      ["Every open thread", "$0 threads view 42 --unresolved"],
      ["One thread", "$0 threads view --thread-id PRRT_abc"],
      ["The thread behind a link", "$0 threads view 'https://github.com/owner/repo/pull/42#discussion_r123'"],
    ],
  });

  ids = flag.list("--thread-id", "ID", "A thread's id, or the id, number or URL of a comment in it");

  protected async run(): Promise<Result<Conversation[]>> {
    const given = commaSeparated(this.ids) ?? [];
    const target = this.target(...given);
    const { pointer } = target.reference;
    if (given.length === 0 && pointer?.kind === "thread") given.push(pointer.number);
    const threads =
      given.length > 0
        ? await conversationsById(await target.github(), await threadIds(target, given), this.filters)
        : await conversationsOf(await target.pull(), this.filters);
    return { data: threads, view: () => threadsByFile(threads) };
  }
}
