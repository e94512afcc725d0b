import { existsSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { cancelled, messageOf, PrrError } from "../../base/errors";
import { writeAtomically } from "../../base/files";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { ask } from "../../cli/prompt";
import { saveUnsent } from "../../cli/unsent";
import { atMostOne } from "../../cli/values";
import { done, place } from "../../output/blocks";
import { toTerminal } from "../../output/terminal";
import { loadDiff } from "../../review/changes/patches";
import { readDraftFile } from "../../review/formats/draft-file";
import { draftTemplate } from "../../review/formats/draft-template";
import { type PostedReview, postReview } from "../../review/post/deliver";
import { planReview } from "../../review/post/plan";
import { conversationsOf } from "../../review/threads/conversations";
import type { Pull } from "../../target/pull";
import { planView, postedView } from "../../views/posting";
import { editUntilSound, holds } from "../shared/draft-editing";
import { PostingCommand } from "../shared/posting-command";

type Output = PostedReview | { file: string; dry_run?: true };

export default class ReviewDraft extends PostingCommand<Output> {
  static override usage = this.Usage({
    description: "Write a review in your editor, under the lines of the diff",
    details:
      "After you save, it shows a preview and asks before posting. If anything fails, it names the file that holds your text.",
    examples: [
      ["Review in the editor", "$0 review draft 42"],
      ["Write the file, to fill in at leisure and hand to `review post`", "$0 review draft 42 --output review.txt"],
      ["Go on with a saved file", "$0 review draft --input review.txt"],
    ],
  });

  output = flag.string("--output", "FILE", "Write the file and stop, without an editor");
  input = flag.string("--input", "FILE", "Start from this file of an earlier run");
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
    const pull = await this.targetOf(saved && readDraftFile(saved)).pull();
    const start = saved?.text ?? (await this.template(context, pull));
    const path = saveUnsent(context.system, start, "txt");
    try {
      const posted = await this.editAndPost(context, pull, path);
      if (this.dryRun) context.remarks.warn("notice", `Your text is saved in ${path}`);
      else rmSync(path, { force: true });
      return { data: posted, view: () => postedView(posted) };
    } catch (thrown) {
      const error = thrown instanceof PrrError ? thrown : new PrrError("internal", messageOf(thrown));
      if (await holds(path, start)) {
        rmSync(path, { force: true });
        throw error;
      }
      throw error.with(
        { saved_to: path },
        `${error.hint ?? ""} Your text is saved; go on with \`gh prr review draft --input ${path}\``.trim(),
      );
    }
  }

  private async template({ git }: Context, pull: Pull): Promise<string> {
    // By its branch, the pull request is found once, and not by both reads.
    if (pull.number === undefined) await pull.read([], {});
    const [threads, diff] = await Promise.all([conversationsOf(pull, {}), loadDiff(pull, git)]);
    return draftTemplate(pull.label, diff, threads, this.event ?? "COMMENT");
  }

  private async writeFile(context: Context, file: string): Promise<Result<Output>> {
    const text = await this.template(context, await this.target().pull());
    const path = resolve(context.system.cwd, file);
    if (existsSync(path) && !(await holds(path, text)) && !(await holds(path, ""))) {
      throw new PrrError(
        "file_unwritable",
        `${file} exists, and may hold your text.`,
        "Choose another name, or delete it first.",
      );
    }
    if (!this.dryRun) writeAtomically(path, text);
    return {
      data: { file, dry_run: this.dryRun || undefined },
      view: () => [done(this.dryRun ? "Would write" : "Wrote", place(file))],
    };
  }

  private async editAndPost(context: Context, pull: Pull, path: string): Promise<PostedReview> {
    for (;;) {
      const plan = await editUntilSound(context, path, (review) =>
        planReview(pull, context.git, review, {
          onUnplaced: this.onUnplaced,
          commit: this.commit,
          pending: this.pending,
          event: this.input ? this.event : undefined,
        }),
      );
      const { event = "COMMENT", body, entries } = plan.review;
      if (!body && entries.length === 0 && event === "COMMENT")
        throw new PrrError("cancelled", "Nothing was written, so nothing was posted.");
      const options = {
        event: this.input ? this.event : undefined,
        pending: this.pending,
        includeDraft: this.includeDraft,
        dryRun: this.dryRun,
      };
      if (this.yes) return postReview(plan, options);
      context.system.writeOut(`${toTerminal(planView(plan, options.event), context.screen)}\n`);
      const answer = await ask(context, "Post it? [y]es, [d]raft only, [e]dit again, [n]o:", [
        "yes",
        "draft",
        "edit",
        "no",
        "quit",
      ]);
      if (answer === "no" || answer === "quit") throw cancelled();
      if (answer !== "edit") return postReview(plan, { ...options, pending: options.pending || answer === "draft" });
    }
  }
}
