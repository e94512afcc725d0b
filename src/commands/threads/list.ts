import { refuseBudgetUnlessCompact } from "../../cli/budget";
import { type Result, webFlag } from "../../cli/command";
import { toCompact } from "../../output/compact";
import { refsOf } from "../../pull/names/refs";
import { listThreads, type ThreadRow } from "../../threads/list";
import { compactRows } from "../../views/compact/threads";
import { threadTable } from "../../views/threads";
import { FilteredThreadsCommand } from "../shared/filtered-threads-command";

export default class ThreadsList extends FilteredThreadsCommand<ThreadRow[]> {
  static override usage = this.Usage({
    description: "List review threads, one row each, newest first",
    examples: [
      ["Open threads on the current branch's pull request", "$0 threads list --unresolved"],
      ["Threads that wait for your answer", "$0 threads list 42 --unresolved --awaiting me"],
      ["Only the ids", "$0 threads list 42 --author coderabbitai --jq '.[].threadId'"],
    ],
  });
  override web = webFlag("the changed files");

  protected async run(): Promise<Result<ThreadRow[]>> {
    refuseBudgetUnlessCompact(this, this.format);
    const pull = await this.target().pull();
    const rows = await listThreads(pull, await this.filters());
    const refs = refsOf(pull.github);
    return {
      data: rows,
      view: () => threadTable(rows, refs),
      compact: () => toCompact(compactRows(rows, pull.label, refs), this),
    };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage("/files");
  }
}
