import { pathFilter } from "../../base/glob";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { commaSeparated } from "../../cli/values";
import { pullOfItems } from "../../feedback/lookup";
import { threadIds } from "../../pull/names/ids";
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
    const given = this.all ? commaSeparated(this.ids) : await this.orBareId(commaSeparated(this.ids), "thread");
    const target = this.target(...(given ?? []));
    const pull = await pullOfItems(target, given ?? []);
    const wanted = pathFilter(this.globs);
    const suggestions = await readThreadSuggestions(pull, given && (await threadIds(target, given)));
    return { pull, suggestions: suggestions.filter(({ row }) => wanted(row.path)) };
  }
}
