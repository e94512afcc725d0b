import { messageOf, PrrError } from "../../base/errors";
import { ifAny } from "../../base/optional";
import { plural } from "../../base/text";
import type { Leftovers } from "../../browse/browse";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { atMostOne, commaSeparated } from "../../cli/values";

interface Browsed {
  /** Text that was typed and not posted. */
  unsent?: { title: string; text: string; path?: string }[];
}

export default class ReviewBrowse extends PullCommand<Browsed> {
  static override usage = this.Usage({
    description: "Read, comment and answer on a full screen",
    details:
      "With no pull request to be found, it opens on your inbox. `?` lists the keys and `q` leaves. It needs a terminal.",
    examples: [
      ["The current branch's pull request, or your inbox", "$0 review browse"],
      ["Start at a thread", "$0 review browse 'https://github.com/owner/repo/pull/42#discussion_r123'"],
    ],
  });

  inbox = flag.switch("--inbox", "Open on your inbox");
  protected override readonly usualFormat = "text";

  protected async run(context: Context): Promise<Result<Browsed>> {
    const { system } = context;
    atMostOne({ "--inbox": this.inbox, "a pull request": this.selector ?? this.pr });
    if (!system.isTerminal("stdin") || !system.isTerminal("stdout") || system.env.TERM === "dumb") {
      const hint = "In a script, use `gh prr feedback list` or `gh prr diff view --threads`.";
      throw new PrrError("usage", "`review browse` needs a terminal that can be drawn on.", hint);
    }
    const trusted = commaSeparated(this.trusted) ?? context.userConfig.trusted;
    const options = { reference: this.reference(), repo: this.repo, trusted, inbox: this.inbox };
    // Loaded here, since help and completion load every command.
    const left = await (await import("../../browse/browse")).browse(context, options);
    return { data: { unsent: ifAny(left.unsent) }, view: () => [], document: partingWords(left), error: errorOf(left) };
  }
}

function errorOf({ thrown, failure }: Leftovers): PrrError | undefined {
  if (thrown === undefined) return failure;
  return thrown instanceof PrrError ? thrown : new PrrError("internal", messageOf(thrown), "Please report this.");
}

/** Plain text, so that a path is never broken across lines. */
function partingWords({ unsent, draft, interrupted }: Leftovers): string {
  const lines = [
    interrupted ? "A write was under way, and may have reached GitHub." : [],
    draft ? `Your draft on ${draft.label} has ${plural(draft.comments, "comment")} that nobody can see yet.` : [],
    unsent.map(({ title, text, path }) =>
      path
        ? `Not sent: ${title}. Your text is saved in\n${path}`
        : `Not sent, nor could it be saved: ${title}\n${text}`,
    ),
  ];
  return lines
    .flat()
    .map((line) => `${line}\n`)
    .join("");
}
