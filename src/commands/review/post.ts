import { formatFlagWithCompact, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { faultsFirst } from "../../input/problems";
import { toCompact } from "../../output/compact";
import { type PostedReview, postReview } from "../../posting/deliver";
import { INPUT_FORMATS, readReview } from "../../posting/formats";
import type { WrittenReview } from "../../posting/formats/written";
import { planReview, type ReviewPlan, refuseReview } from "../../posting/plan";
import { diffSince } from "../../pull/changes/since-review";
import { compactPosted, compactPushed } from "../../views/compact/posting";
import { planView, postedView } from "../../views/posting";
import { PostingCommand } from "../shared/posting-command";
import { checkSupersedeName, supersedeFlag } from "../shared/posting-flags";

const PUSH_BYTES = 8000;

export type Input = WrittenReview;

export default class ReviewPost extends PostingCommand<PostedReview> {
  static override usage = this.Usage({
    description: "Post a whole review from a file, once",
    details: `
      Reads a review in YAML or JSON (GitHub's REST form too), an annotated diff, SARIF 2.1, rdjson, rdjsonl,
      checkstyle XML, ESLint's JSON, \`path:line: message\` lines, or a unified diff. Every anchor is checked before
      anything is sent. Run again, from any machine and even after a push, it posts only what is new.
    `,
    examples: [
      ["Post a written review", "$0 review post 42 --input review.yml"],
      [
        "Post a linter's findings, and resolve its earlier ones that are fixed",
        "$0 review post 42 --input report.sarif --supersede lint",
      ],
      [
        "Post a compiler's messages, of which there may be none",
        "$0 review post 42 --input tsc.txt --input-format lines",
      ],
    ],
  });

  static sample = {
    name: "review.yml",
    language: "yaml",
    text: `event: REQUEST_CHANGES       # or APPROVE; default COMMENT
commit: d352872              # optional: the head that you read
body: Two things before this merges.
comments:
  - path: src/cache.ts
    match: size > LIMIT      # code to comment on; or line, start_line, side
    body: Off by one.
    suggestion: "  if (entries.size >= LIMIT) evict();"
  - path: README.md          # no line: the whole file
    body: Mention the cache.`,
  };

  input = flag.required("--input", "FILE", "The review, or - for standard input");
  inputFormat = flag.choice(
    "--input-format",
    "NAME",
    INPUT_FORMATS,
    "What the input is (default: told by its content)",
  );

  supersede = supersedeFlag();
  override formatName = formatFlagWithCompact();

  protected async run({ inputs, git, system, remarks }: Context): Promise<Result<PostedReview>> {
    checkSupersedeName(this.supersede);
    const review = await readReview(await inputs.read(this.input), {
      format: this.inputFormat,
      approving: this.event === "APPROVE",
      signal: system.signal,
      reporter: remarks,
    });
    const plan = await faultsFirst(
      () => refuseReview(review.problems),
      async () => planReview(await this.targetOf(review).pull(), git, review, this),
    );
    const posted = await postReview(plan, this);
    const compact = this.format === "compact" ? await this.compact(posted, plan) : "";
    return {
      data: posted,
      view: () => [...(this.dryRun ? planView(plan, this.event) : []), ...postedView(posted)],
      compact: () => compact,
    };
  }

  private async compact(posted: PostedReview, plan: ReviewPlan): Promise<string> {
    const { pull, git, diff, numbering } = plan;
    const { programName } = this;
    const text = toCompact(compactPosted(posted, plan), { programName });
    const read = numbering.builtOn ?? diff.head;
    if (read === diff.head) return text;
    // The review is posted by now, so nothing here may fail the command.
    const pushed = await diffSince(pull, git, diff, read).catch(() => undefined);
    return text + (pushed ? toCompact(compactPushed(pushed.files, read), { programName, maxBytes: PUSH_BYTES }) : "");
  }
}
