import { hasCode } from "../../base/errors";
import { linksFlag, PrrCommand, type Result, webFlag } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { atMostOne, commaSeparated } from "../../cli/values";
import { Target } from "../../pull/lookup/target";
import type { Repository } from "../../pull/names/reference";
import { type InboxList, readInbox } from "../../status/inbox";
import { inboxView } from "../../views/status";

export default class ReviewInbox extends PrrCommand<InboxList> {
  static override usage = this.Usage({
    description: "List the open pull requests that wait for you, and why",
    details: `
      It looks at the 50 latest that ask for your review, the 50 that you have reviewed and 50 of your own.
      \`more\` says when there are others, and \`unreadable\` names those that could not be read.
    `,
    examples: [
      ["In this repository", "$0 review inbox"],
      ["Everywhere", "$0 review inbox --all"],
    ],
  });

  repo = flag.string("--repo,-R", "[HOST/]OWNER/REPO", "The repository (default: GH_REPO, then the git remotes)");
  all = flag.switch("--all", "Every repository on the host");
  trusted = flag.list("--trusted", "LOGINS", "Show only what these logins, or @collaborators, wrote");
  override web = webFlag("the open pull requests that ask for your review");
  override links = linksFlag();

  protected async run(context: Context): Promise<Result<InboxList>> {
    const { target, ...scope } = await this.scope(context);
    const inbox = await readInbox(await target.github(), scope);
    return { data: inbox, view: () => inboxView(inbox) };
  }

  protected override async webPages(context: Context): Promise<string[]> {
    const { target, repository } = await this.scope(context);
    const path = repository ? `/${repository.owner}/${repository.name}` : "";
    return [
      `https://${await target.host()}${path}/pulls?q=${encodeURIComponent("is:open is:pr review-requested:@me")}`,
    ];
  }

  private async scope(context: Context): Promise<{ target: Target; repository?: Repository; trusted?: string[] }> {
    const { system, remarks, git, ghConfig, userConfig } = context;
    atMostOne({ "--all": this.all, "--repo": this.repo });
    const trusted = commaSeparated(this.trusted) ?? userConfig.trusted;
    const target = new Target(
      { system, reporter: remarks, git, ghConfig, trusted: () => trusted, conduct: this.context.prr.conduct },
      {},
      this.repo,
    );
    if (this.all) return { target, trusted };
    const repository = await target.repository().catch((error) => {
      throw hasCode(error, "no_repository") ? error.with({}, "Pass -R OWNER/REPO, or --all.") : error;
    });
    return { target, repository, trusted };
  }
}
