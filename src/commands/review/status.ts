import { type Result, webFlag } from "../../cli/command";
import { PullCommand } from "../../cli/pull-command";
import { readStanding } from "../../status/standing";
import { type Status, statusOf } from "../../status/status";
import { statusView } from "../../views/status";

export default class ReviewStatus extends PullCommand<Status> {
  static override usage = this.Usage({
    description: "Say whether the pull request is done, and what to run if it is not",
    details: "One request. It exits 0 whatever it finds: read `ready`. What could not be read is a blocker too.",
    examples: [
      ["Where does it stand?", "$0 review status"],
      ["Only the next steps", "$0 review status 42 --jq '.blockers[].hint'"],
    ],
  });
  override web = webFlag("the pull request");

  protected async run(): Promise<Result<Status>> {
    const pull = await this.target().pull();
    const status = statusOf(pull, await readStanding(pull));
    return { data: status, view: () => statusView(status, pull.label) };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage();
  }
}
