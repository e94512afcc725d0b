import { PrrError } from "../../base/errors";
import { shellWord } from "../../base/text";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { atMostOne } from "../../cli/values";
import { done, dryRunLine, nextSteps, place } from "../../output/blocks";
import type { PostedReview } from "../../posting/deliver";
import { readAnnotatedDiff } from "../../posting/formats/annotated-diff";
import { postedView } from "../../views/posting";
import { editAndPost, newAnnotatedDiff, writeAnnotatedDiff } from "../shared/annotating";
import { PostingCommand } from "../shared/posting-command";

type Output = PostedReview | { file: string; dry_run?: true };

export default class ReviewDraft extends PostingCommand<Output> {
  static override usage = this.Usage({
    description: "Write a review in your editor, as an annotated diff",
    details:
      "After you save, it shows a preview and asks before posting. If anything fails, it names the file that holds your text.",
    examples: [
      ["Review in the editor", "$0 review draft 42"],
      ["Write the annotated diff, to fill in and hand to `review post`", "$0 review draft 42 --output review.txt"],
      ["Go on with a saved annotated diff", "$0 review draft --input review.txt"],
    ],
  });

  static sample = {
    name: "review.txt",
    language: "text",
    text: `/verdict request-changes
The summary.
│ ═══ "src/cache.ts"
│   15 +   if (entries.size > LIMIT) evict();
A comment on line 15.
\`\`\`suggestion
  if (entries.size >= LIMIT) evict();
\`\`\``,
  };

  output = flag.string("--output", "FILE", "Write the annotated diff and stop, without an editor");
  input = flag.string("--input", "FILE", "Edit this annotated diff of an earlier run, in place");
  yes = flag.switch("--yes,-y", "Post without asking, once the editor closes");

  protected async run(context: Context): Promise<Result<Output>> {
    atMostOne({ "--output": this.output, "--input": this.input });
    if (this.output !== undefined) return this.writeFile(context, this.output);
    if (!context.interactive && !this.yes) {
      throw new PrrError(
        "confirmation_required",
        "There is no terminal to edit in.",
        "Use --output FILE, then `gh prr review post --input FILE`.",
      );
    }
    const saved = this.input === undefined ? undefined : await context.inputs.read(this.input);
    const pull = await this.targetOf(saved && readAnnotatedDiff(saved)).pull();
    const text = saved?.text ?? (await newAnnotatedDiff(context, pull, this.event));
    const { onUnplaced, commit, pending, includeDraft, yes, dryRun } = this;
    // A new file starts with --event as its verdict, which the reviewer may then change.
    const options = { onUnplaced, commit, pending, includeDraft, yes, dryRun, event: saved && this.event };
    const posted = await editAndPost(context, pull, { file: this.input, text }, options);
    const textKept = posted.comments.some(({ status }) => status === "skipped");
    return { data: posted, view: () => postedView(posted), textKept };
  }

  private async writeFile(context: Context, file: string): Promise<Result<Output>> {
    writeAnnotatedDiff(
      context,
      file,
      await newAnnotatedDiff(context, await this.target().pull(), this.event),
      this.dryRun,
    );
    return {
      data: { file, dry_run: this.dryRun || undefined },
      view: () =>
        this.dryRun
          ? [dryRunLine("would write", place(file))]
          : [
              done("Wrote", place(file)),
              nextSteps({ "Once it is filled in": `review post --input ${shellWord(file)}` }),
            ],
    };
  }
}
