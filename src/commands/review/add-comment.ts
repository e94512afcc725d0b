import { PrrError } from "../../base/errors";
import { placeLabel, shellWord } from "../../base/text";
import { bodyFileFlag, optionalBody, requiredBody, requiredBodyFlag } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBarePlace, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { atMostOne } from "../../cli/values";
import { SIDES } from "../../diff/model";
import { type Blocks, diffRows, done, nextSteps, place, refSpan } from "../../output/blocks";
import { type AddedComment, addComment } from "../../posting/draft/add-comment";
import { type CommentRequest, type PlacedComment, placeComment } from "../../posting/draft/place-comment";
import { reviewId } from "../../pull/names/ids";
import { inlineCommentStart } from "../shared/editor-starts";
import { againFlag } from "../shared/posting-flags";

export default class ReviewAddComment extends PullCommand<AddedComment | DryRun> {
  static override usage = this.Usage({
    description: "Add an inline comment to your draft review",
    details:
      "Quote the code with --match instead of counting lines. The output's `code_context` shows where the comment landed.",
    examples: [
      [
        "Comment on quoted code",
        "$0 review add-comment 42 --path src/cache.ts --match 'size > LIMIT' --body 'Off by one.'",
      ],
      ["Comment on a line, in your editor", "$0 review add-comment 42 src/cache.ts:15"],
      [
        "Comment on a range, in one request",
        "$0 review add-comment --review-id PRR_abc --path src/cache.ts --start-line 10 --line 14 --body 'Extract this.'",
      ],
      [
        "Suggest a change",
        "$0 review add-comment 42 --path src/cache.ts --line 12 --suggest '  if (entries.size >= LIMIT) evict();'",
      ],
    ],
  });

  reviewId = flag.string("--review-id", "ID", "The draft review (default: yours, opened if need be)");
  filePath = alsoBarePlace(flag.required("--path", "PATH", "The file"));
  line = flag.integer("--line", "The line, or the last line of a range; with --match, picks the nearest occurrence");
  side = flag.choice("--side", "SIDE", SIDES, "LEFT for removed lines (default RIGHT)");
  startLine = flag.integer("--start-line", "The first line of a range");
  startSide = flag.choice("--start-side", "SIDE", SIDES, "The first line's side (default: --side)");
  match = flag.text("--match", "CODE", "Place the comment on this code: part of a line, or several lines");
  file = flag.switch("--file", "Comment on the whole file");
  body = requiredBodyFlag("The comment");
  bodyFile = bodyFileFlag();
  suggest = flag.text(
    "--suggest",
    "TEXT",
    "Suggest these lines in place of the whole commented ones; empty text deletes them",
  );
  suggestFile = flag.string("--suggest-file", "FILE", "Read the suggestion from a file, or - for standard input");
  commit = flag.string("--commit", "SHA", "The commit that you read, whose lines these are (default: the head)");
  again = againFlag();
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<AddedComment | DryRun>> {
    this.checkPlace();
    const suggestion =
      this.suggestFile === undefined ? this.suggest : (await context.inputs.read(this.suggestFile)).text;
    const target = this.target(this.reviewId);
    const body =
      suggestion === undefined
        ? await requiredBody(this, context, async () => inlineCommentStart(target, await this.wantedPlace()))
        : ((await optionalBody(this, context.inputs)) ?? "");
    const request = { ...(await this.wantedPlace()), body, suggestion };
    if (this.dryRun) return wouldComment(await placeComment(target, request));
    const added = await addComment(target, request, this.again);
    return { data: added, view: () => addedView(added, this.reviewId) };
  }

  private async wantedPlace(): Promise<Omit<CommentRequest, "body">> {
    const { filePath: path, line, side, startLine, startSide, match, commit } = this;
    const draft = this.reviewId && (await reviewId(this.target(this.reviewId), this.reviewId));
    return { reviewId: draft, path, line, side, startLine, startSide, match, commit };
  }

  private checkPlace(): void {
    atMostOne({ "--suggest": this.suggest, "--suggest-file": this.suggestFile });
    atMostOne({ "--file": this.file, "--line": this.line });
    atMostOne({ "--file": this.file, "--match": this.match, "--start-line": this.startLine });
    if (this.match?.trim() === "") throw new PrrError("usage", "--match is blank.", "Quote some code, or use --line.");
    if (!this.file && this.line === undefined && this.match === undefined) {
      throw new PrrError("usage", "The comment has no place.", "Pass --match CODE, --line N or --file.");
    }
  }
}

function wouldComment({ pull, thread: { path, range, body }, rows }: PlacedComment): Result<DryRun> {
  const where = { path, line: range?.line, start_line: range?.startLine, side: range?.side };
  return wouldDo({ action: "comment on", targets: [pull.label], ...where, code_context: rows, body });
}

function addedView({ id, path, line, start_line, code_context }: AddedComment, draft = ""): Blocks {
  return [
    done("Drafted a comment on", place(placeLabel(path, line, start_line)), refSpan(id)),
    diffRows(code_context),
    nextSteps({ "Publish your draft": `review submit ${draft && shellWord(draft)}`.trim() }),
  ];
}
