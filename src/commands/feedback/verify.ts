import type { Refs } from "../../base/ref";
import { plural } from "../../base/text";
import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { type Blocks, done, line, refSpan, toned } from "../../output/blocks";
import { type Verified, verify } from "../../status/verify";
import { checksView } from "../../views/checks";
import { itemTable } from "../../views/feedback";
import { untrustedNote } from "../../views/threads";
import { FilteredFeedbackCommand } from "../shared/filtered-feedback-command";

export default class FeedbackVerify extends FilteredFeedbackCommand<Verified> {
  static override usage = this.Usage({
    description: "Exit 3 while any item is neither resolved nor answered",
    examples: [
      ["Is everything answered?", "$0 feedback verify"],
      ["Only serious findings, and CI", "$0 feedback verify 42 --severity high --checks"],
    ],
  });

  withChecks = flag.switch(
    "--checks",
    "Also exit 3 for a failed check, and 8 while one is running or has yet to start",
  );

  protected async run(): Promise<Result<Verified>> {
    const { filters } = this;
    const { refs, ...verified } = await verify(await this.target().pull(), filters, this.withChecks);
    return { ...verified, view: () => verifiedView(verified.data, refs) };
  }
}

function verifiedView(
  { items, flagged, checks, checks_state, missing, conflict, ...rest }: Verified,
  refs: Refs,
): Blocks {
  return [
    items.length > 0
      ? line(toned("bad", `${plural(items.length, "item")} to answer`))
      : done("Everything is resolved or answered."),
    itemTable(items, refs),
    flagged && line(toned("warn", "Flagged for a person:"), ...flagged.map((id) => refSpan(id, refs))),
    ...(checks ? checksView(checks) : [checks_state && line(`Checks: ${checks_state}.`)]),
    missing && line(toned("warn", "Required, but not started:"), missing.join(", ")),
    conflict && line(toned("bad", "A conflict with the base branch keeps checks from starting.")),
    untrustedNote(rest.omitted?.untrusted, rest.untrusted_authors),
  ];
}
