import { ifAny } from "../../base/optional";
import { bodyFileFlag, bodyFlag, optionalBody } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { type PostedReview, postReview } from "../../posting/deliver";
import { planAgainst, readPostingState } from "../../posting/plan";
import { type LeftEdit, suggestionsFrom, uncommittedChanges } from "../../posting/suggest";
import { givenPathMatcher, pathOrigin } from "../../pull/names/paths";
import { leftEditsView, planView, postedView } from "../../views/posting";

interface Suggested extends PostedReview {
  /** Edits that GitHub cannot take as suggestions. */
  unplaced?: LeftEdit[];
}

export default class ReviewSuggest extends PullCommand<Suggested> {
  static override usage = this.Usage({
    description: "Turn your uncommitted edits into suggestions in your draft",
    details: "Check out the pull request, edit the code, run this, then `review submit`. Your files are not changed.",
    examples: [["Suggest what the formatter changed", '$0 review suggest --body "Formatting."']],
  });

  globs = flag.list("--path", "GLOB", "Only edits to matching files");
  body = bodyFlag("Text to put above each suggestion");
  bodyFile = bodyFileFlag();
  override dryRun = dryRunFlag();

  protected async run({ inputs, git }: Context): Promise<Result<Suggested>> {
    const body = (await optionalBody(this, inputs)) ?? "";
    const wanted = givenPathMatcher(this.globs ?? ["**"], await pathOrigin(git));
    await git.requireRoot();
    const state = await readPostingState(await this.target().pull(), git);
    const changes = (await uncommittedChanges(state.git)).filter((file) => wanted(file.path));
    const { entries, left } = await suggestionsFrom(state, changes, body);
    const plan = await planAgainst(state, { kind: "written", commit: state.diff.head, entries, problems: [] });
    const posted = await postReview(plan, { pending: true, dryRun: this.dryRun });
    return {
      data: { ...posted, unplaced: ifAny(left) },
      view: () => [
        ...(this.dryRun ? planView(plan, "Suggestions") : []),
        ...postedView(posted),
        ...leftEditsView(left),
      ],
    };
  }
}
