import { maxBytesFlag, refuseBudgetUnlessCompact, skipFlag } from "../../cli/budget";
import { formatFlagWithCompact, type Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { toCompact } from "../../output/compact";
import { type Verified, verify } from "../../status/verify";
import { compactVerified } from "../../views/compact/feedback";
import { verifiedView } from "../../views/gates";
import { FilteredFeedbackCommand } from "../shared/filtered-feedback-command";
import { ignoreUnsureFlag } from "../shared/status-flags";

export default class FeedbackVerify extends FilteredFeedbackCommand<Verified> {
  static override usage = this.Usage({
    description: "Exit 3 while any item is neither resolved nor answered",
    details: "It lists what is left. `--format compact` gives the count first, then one short line an item.",
    examples: [
      ["Is everything answered?", "$0 feedback verify"],
      ["Only serious findings, and CI", "$0 feedback verify 42 --severity high --checks"],
    ],
  });

  withChecks = flag.switch(
    "--checks",
    "Also exit 3 for a failed check, and 8 while one is running or has yet to start",
  );
  requiredOnly = flag.switch("--required", "As --checks, but count only required ones, where the base requires any");
  ignoreUnsure = ignoreUnsureFlag();
  maxBytes = maxBytesFlag("items of compact output");
  skip = skipFlag("items of compact output");
  override formatName = formatFlagWithCompact();
  protected override readonly takesCompactFromEnv = true;

  protected async run(): Promise<Result<Verified>> {
    refuseBudgetUnlessCompact(this, this.format);
    const { pull, filtersFor } = await this.pullAndFilters({ isGate: true });
    const { refs, ...verified } = await verify(pull, filtersFor, {
      withChecks: this.withChecks || this.requiredOnly,
      ignoreUnsure: this.ignoreUnsure,
      requiredOnly: this.requiredOnly,
    });
    return {
      ...verified,
      view: () => verifiedView(verified.data, refs),
      compact: () => toCompact(compactVerified(verified.data, pull.label, refs), this),
    };
  }
}
