import type { Plan } from "../../audit/plan/plan";
import { reaches, SEVERITIES } from "../../audit/report/findings";
import { DEFAULT_MIN_SCORE, incompleteError, type Report } from "../../audit/report/report";
import { toSarif } from "../../audit/report/sarif";
import { Exit, PrrError } from "../../base/errors";
import { dryRunFlag, FORMATS, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import type { PostedReview } from "../../posting/deliver";
import { reportView } from "../../views/audit";
import { postedView } from "../../views/posting";
import { PlanningCommand } from "./planning-command";
import { checkSupersedeName, supersedeFlag } from "./posting-flags";

export interface PostedReport extends Report {
  /** With --post: as `review post` prints it. `index` is the finding's. */
  posted?: PostedReview;
}

/** What `audit run` and `audit report` do once the verdicts are in. */
export abstract class ReportingCommand<Output> extends PlanningCommand<Output> {
  override formatName = flag.choice<string>(
    "--format",
    "FORMAT",
    [...FORMATS, "sarif"],
    "Output format (default: text on a terminal, otherwise json)",
  );
  minScore = flag.integer(
    "--min-score",
    `Report findings of this score and over (default ${DEFAULT_MIN_SCORE})`,
    1,
    10,
  );
  failOn = flag.choice("--fail-on", "SEVERITY", SEVERITIES, "Exit 3 on a finding of this severity or worse");
  allowScripts = flag.switch("--allow-scripts", "Run the rules' scripts, which can do anything that you can");
  post = flag.switch("--post", "Post the findings as a review, leaving out those posted before");
  pending = flag.switch("--pending", "With --post, leave the review as a draft");
  includeDraft = flag.switch("--include-draft", "With --post, also publish what your draft already holds");
  supersede = supersedeFlag();
  override dryRun = dryRunFlag();

  protected override checkFlags(): void {
    if (this.post && this.localFlag)
      throw new PrrError(
        "usage",
        `--post needs a pull request, not ${this.localFlag}.`,
        "Name the pull request instead.",
      );
    if (!this.post && (this.pending || this.includeDraft || this.supersede !== undefined))
      throw new PrrError("usage", "--pending, --include-draft and --supersede only say how to post.", "Add --post.");
    checkSupersedeName(this.supersede);
  }

  /** Posts if asked. The findings are printed even when that fails. `cure` says how to complete the review. */
  protected async deliver<T extends PostedReport>(
    { git }: Context,
    plan: Plan,
    data: T,
    { cure, cached = 0 }: { cure: string; cached?: number },
  ): Promise<Result<T>> {
    const { failOn } = this;
    let error = incompleteError(data.unreviewed, cure);
    try {
      if (this.post && plan.change.pull) {
        const { postFindings } = await import("../../audit/report/post");
        data.posted = await postFindings(plan.change.pull, plan, git, data, this);
      }
    } catch (thrown) {
      if (!(thrown instanceof PrrError)) throw thrown;
      error = thrown;
    }
    return {
      data,
      view: () => [...reportView(data, cached), ...(data.posted ? postedView(data.posted) : [])],
      document: this.format === "sarif" ? toSarif(data) : undefined,
      exit: failOn && data.findings.some((finding) => reaches(finding, failOn)) ? Exit.gate : undefined,
      error,
    };
  }
}
