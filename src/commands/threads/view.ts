import { type Result, webFlag } from "../../cli/command";
import type { Context } from "../../cli/context";
import { alsoBare, flag } from "../../cli/flags";
import { toCompact } from "../../output/compact";
import { threadIds } from "../../pull/names/ids";
import { refsOf } from "../../pull/names/refs";
import { type Conversation, conversationsById, conversationsOf } from "../../threads/conversations";
import { compactThreads } from "../../views/compact/threads";
import { fitThreads } from "../../views/fitting";
import { budgetNote, threadSteps, threadsByFile } from "../../views/threads";
import { FilteredThreadsCommand } from "../shared/filtered-threads-command";

export default class ThreadsView extends FilteredThreadsCommand<Conversation[]> {
  static override usage = this.Usage({
    description: "Show whole conversations with their code, then and now",
    examples: [
      ["Every open thread", "$0 threads view 42 --unresolved"],
      ["One thread", "$0 threads view kvmtr"],
      ["The thread behind a link", "$0 threads view 'https://github.com/owner/repo/pull/42#discussion_r123'"],
    ],
  });

  ids = alsoBare(
    flag.list("--thread-id", "ID", "A thread's ref, id or path:line, or the id, number or URL of a comment in it"),
    "optional",
  );
  override web = webFlag("the threads");

  protected async run({ git, remarks }: Context): Promise<Result<Conversation[]>> {
    const { format } = this;
    const filters = await this.filters();
    const given = (await this.orBareId(this.ids, "thread")) ?? [];
    const target = this.target(...given);
    const { pointer } = target.reference;
    if (given.length === 0 && pointer?.kind === "thread") given.push(pointer.number);
    const named = given.length > 0;
    const all = named
      ? await conversationsById(await target.github(), await threadIds(target, given), filters, git)
      : await conversationsOf(await target.pull(), filters, format === "json" ? undefined : git);
    const refs = refsOf(await target.github());
    const threads = format === "compact" ? all : fitThreads(all, this);
    const last = threads.at(-1);
    if (last?.over_budget && format === "json")
      remarks.warn("incomplete", `${last.over_budget} more over the budget. ${last.hint}`);
    return {
      data: threads,
      view: () => [
        ...threadsByFile(threads, refs, named),
        last && budgetNote(last),
        threadSteps(threads.length === 1 && last ? refs.of(last.thread_id) : "REF", threads.length),
      ],
      compact: () => toCompact(compactThreads(threads, refs, named), this),
    };
  }

  protected override async webPages(): Promise<string[]> {
    return this.threadPages(await this.orBareId(this.ids, "thread"));
  }
}
