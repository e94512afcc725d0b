import { PrrError } from "../../base/errors";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { atMostOne, commaSeparated } from "../../cli/values";
import { planRequest, type RequestResult, requestReviews } from "../../status/request";
import { requestView } from "../../views/status";

type Output = { results: RequestResult[] } | DryRun;

export default class ReviewRequest extends PullCommand<Output> {
  static override usage = this.Usage({
    description: "Ask for a review, by default from those whose review is stale",
    details:
      "Other requests stay. Of the bots, only Copilot takes requests. With --bots the rest are asked too, each by its own comment, such as `/gemini review`. That leaves out people, and bots that review each push unasked, are at work or are out of quota.",
    examples: [
      ["After a push, ask the reviewers to look again", "$0 review request"],
      ["Only the bots that need asking", "$0 review request --bots"],
      [
        "A person, a team and Copilot",
        "$0 review request 42 --reviewer octocat --reviewer acme/core --reviewer Copilot",
      ],
    ],
  });

  reviewers = flag.list("--reviewer", "LOGIN", "A login, ORG/TEAM or Copilot");
  bots = flag.switch("--bots", "Ask the bots that would not review the head unasked");
  override dryRun = dryRunFlag();

  protected async run({ remarks }: Context): Promise<Result<Output>> {
    atMostOne({ "--reviewer": this.reviewers !== undefined, "--bots": this.bots });
    const names = commaSeparated(this.reviewers);
    if (names?.length === 0) throw new PrrError("usage", "--reviewer is empty.", "Give a login, ORG/TEAM or Copilot.");
    const pull = await this.target().pull();
    const plan = await planRequest(pull, names, this.bots);
    for (const { login } of plan.settled.filter(({ status }) => status === "skipped"))
      remarks.warn("notice", `${login} takes no requests. Ask it in a comment, with \`gh prr comments post\`.`);
    if (!this.bots && plan.toAsk.length + plan.settled.length === 0)
      remarks.warn("notice", "Nobody's review is stale, so nobody was asked. Name somebody with --reviewer.");
    if (this.dryRun)
      return wouldDo({
        action: "request a review from",
        targets: [...plan.toAsk, ...plan.toCall].map(({ login }) => login),
      });
    const results = await requestReviews(pull, plan);
    return { data: { results }, view: () => requestView(results), error: notRequestedError(results) };
  }
}

function notRequestedError(results: readonly RequestResult[]): PrrError | undefined {
  const ignored = results.filter(({ status }) => status === "not_requested").map(({ login }) => login);
  if (ignored.length === 0) return undefined;
  const message = `GitHub accepted the request, but does not list ${ignored.join(", ")} as requested.`;
  const hint = "Look with `gh prr review status`; if nothing comes, ask again in the browser.";
  return new PrrError("review_not_requested", message, hint);
}
