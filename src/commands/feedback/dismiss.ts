import { PrrError } from "../../base/errors";
import { ifTrue } from "../../base/optional";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { GitHubCommand } from "../../cli/pull-command";
import { readFeedback } from "../../feedback/collect";
import { dismissedWith, hasThread, recordDismissals } from "../../feedback/dismissals";
import { requireEntries } from "../../feedback/view";
import { done, dryRunLine, line, refSpan } from "../../output/blocks";
import { pullOfNames } from "../../pull/names/ids";
import { originOfPlaces } from "../../pull/names/paths";

interface Dismissed {
  /** One for each name, in order. */
  results: { id: string; status: "done" | "already_done" }[];
  dry_run?: true;
}

export default class FeedbackDismiss extends GitHubCommand<Dismissed> {
  static override usage = this.Usage({
    description: "Take items without a thread off the list, posting nothing",
    details: "It is remembered on this machine until the post's text changes. `feedback list --all` still shows them.",
    examples: [
      ["Two posts that ask for nothing", "$0 feedback dismiss xkvmt wbdqs"],
      ["Bring one back", "$0 feedback dismiss xkvmt --undo"],
    ],
  });

  words = flag.arguments("ID", "A ref, id or path:line from `feedback list`, or a comment's or review's number or URL");
  undo = flag.switch("--undo", "Put them back on the list");
  override dryRun = dryRunFlag();

  protected async run({ git }: Context): Promise<Result<Dismissed>> {
    const { undo, dryRun } = this;
    const ids = await this.idsAmong(this.words);
    if (ids.length === 0) throw new PrrError("usage", "No item was named.", "Give refs from `gh prr feedback list`.");
    const pull = await pullOfNames(this.target(...ids), ids);
    const [feedback, origin] = await Promise.all([readFeedback(pull), originOfPlaces(git, pull.name, ids)]);
    const rows = ids.map((given) => {
      const named = requireEntries(feedback, [given], origin);
      const [first, second] = named.filter(({ thread }) => !thread);
      if (!first) throw hasThread(given);
      const due = dismissedWith(named, feedback).filter(({ state }) => state === (undo ? "dismissed" : "open"));
      return { id: second ? first.post.id : first.id, due };
    });
    const due = rows.flatMap((row) => row.due);
    if (!dryRun) recordDismissals(pull.github, feedback.data.id, due, undo);
    const results: Dismissed["results"] = rows.map(({ id, due }) => ({ id, status: due[0] ? "done" : "already_done" }));
    const [verb, otherwise] = undo ? ["Brought back", "Was not dismissed:"] : ["Dismissed", "Was not on the list:"];
    return {
      data: { results, dry_run: ifTrue(dryRun) },
      view: () => [
        ...results.map(({ id, status }) =>
          status === "done" ? done(verb, refSpan(id, feedback.refs)) : line(otherwise, refSpan(id, feedback.refs)),
        ),
        dryRun && dryRunLine("nothing was changed."),
      ],
    };
  }
}
