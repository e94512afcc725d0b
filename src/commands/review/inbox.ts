import { hasCode } from "../../base/errors";
import { PrrCommand, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { atMostOne, commaSeparated } from "../../cli/values";
import { type InboxList, readInbox } from "../../status/inbox";
import { Target } from "../../target/target";
import { inboxView } from "../../views/status";

export default class ReviewInbox extends PrrCommand<InboxList> {
  static override usage = this.Usage({
    description: "List the open pull requests that wait for you, and why",
    details: `
      It looks at the 50 latest that ask for your review, the 50 that you have reviewed and 50 of your own.
      \`more\` says when there are others.
    `,
    examples: [
      ["In this repository", "$0 review inbox"],
      ["Everywhere", "$0 review inbox --all"],
    ],
  });

  repo = flag.string("--repo,-R", "[HOST/]OWNER/REPO", "The repository (default: GH_REPO, then the git remotes)");
  all = flag.switch("--all", "Every repository on the host");
  trusted = flag.list("--trusted", "LOGINS", "Show only what these logins, or @collaborators, wrote");

  protected async run({ system, remarks, git, ghConfig, userConfig }: Context): Promise<Result<InboxList>> {
    atMostOne({ "--all": this.all, "--repo": this.repo });
    const trusted = commaSeparated(this.trusted) ?? userConfig.trusted;
    const target = new Target({ system, reporter: remarks, git, ghConfig, trusted: () => trusted }, {}, this.repo);
    const github = await target.github();
    const repository = this.all
      ? undefined
      : await target.repository().catch((error) => {
          throw hasCode(error, "no_repository") ? error.with({}, "Pass -R OWNER/REPO, or --all.") : error;
        });
    const inbox = await readInbox(github, { repository, trusted });
    return { data: inbox, view: () => inboxView(inbox) };
  }
}
