import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { pullOfNames, threadIds } from "../../pull/names/ids";
import type { Pull } from "../../pull/pull";
import { readThreadSuggestions, type Suggestion } from "../../suggestions/list";

/** What `suggestions list` and `suggestions apply` share. */
export abstract class SuggestionsCommand<Output> extends PullCommand<Output> {
  ids = alsoBare(
    flag.list("--thread-id", "ID", "A thread's ref, id or path:line, or the id, number or URL of a comment in it"),
    "optional",
  );
  all = flag.switch("--all", "The suggestions of every open thread");
  globs = flag.list("--path", "GLOB", "Only suggestions on matching files");

  protected async chosen(): Promise<{ pull: Pull; suggestions: Suggestion[] }> {
    const given = this.all && !this.ids ? undefined : await this.orBareId(this.ids, "thread");
    const target = this.target(...(given ?? []));
    const [pull, paths] = await Promise.all([pullOfNames(target, given ?? []), this.pathFilter(this.globs)]);
    paths?.prepare(pull);
    const all = await readThreadSuggestions(pull, given && (await threadIds(target, given)));
    const kept = await paths?.keep(pull, all, ({ row, origin }) => ({
      path: row.path,
      commit: origin?.written?.commit,
    }));
    return { pull, suggestions: kept ?? all };
  }
}
