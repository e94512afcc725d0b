// The loop of `review draft`: edit, check, preview, ask, post.

import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { cancelled, PrrError } from "../../base/errors";
import { readIfPresent, writeAtomically } from "../../base/files";
import { shellWord } from "../../base/text";
import type { Context } from "../../cli/context";
import { edit } from "../../cli/editor";
import { ask } from "../../cli/prompt";
import { saveUnsent, TypedText } from "../../cli/unsent";
import type { Problem } from "../../input/problems";
import { page } from "../../output/pager";
import { toTerminal } from "../../output/terminal";
import type { PostOptions } from "../../posting/decide";
import { type PostedReview, postReview } from "../../posting/deliver";
import { readAnnotatedDiff } from "../../posting/formats/annotated-diff";
import { withFaults } from "../../posting/formats/annotated-diff/seal";
import { diffToAnnotate } from "../../posting/formats/annotated-diff/template";
import { type PlanOptions, planReview, type ReviewPlan } from "../../posting/plan";
import { loadDiff } from "../../pull/changes/patches";
import type { Pull } from "../../pull/pull";
import { conversationsOf } from "../../threads/conversations";
import { planView } from "../../views/posting";

const QUESTION = "Post it? [y]es, [d]raft only, [e]dit again, [n]o:";

type DraftOptions = PlanOptions & PostOptions & { yes: boolean; dryRun: boolean };

export async function newAnnotatedDiff({ git }: Context, pull: Pull, verdict = "COMMENT"): Promise<string> {
  // By its branch, the pull request is found once, and not by both reads.
  if (pull.number === undefined) await pull.read([], {});
  const [threads, diff] = await Promise.all([conversationsOf(pull, {}), loadDiff(pull, git)]);
  return diffToAnnotate(pull.label, diff, threads, verdict);
}

export function writeAnnotatedDiff({ system }: Context, file: string, text: string, dryRun: boolean): void {
  const path = resolve(system.cwd, file);
  if (![text, ""].includes(readIfPresent(path) ?? ""))
    throw new PrrError(
      "file_unwritable",
      `${file} exists, and may hold your text.`,
      "Choose another name, or delete it first.",
    );
  if (!dryRun) writeAtomically(path, text);
}

/** Edits `file` itself. Without one, or if it is a pipe, `text` goes into a new file, which is removed if left as it was. */
export async function editAndPost(
  context: Context,
  pull: Pull,
  start: { file?: string; text: string },
  options: DraftOptions,
): Promise<PostedReview> {
  const { system } = context;
  const given = start.file === undefined || start.file === "-" ? undefined : resolve(system.cwd, start.file);
  const path = given && existsSync(given) && statSync(given).isFile() ? given : saveUnsent(system, start.text, "txt");
  const typed = new TypedText(
    system,
    path,
    `Your text is saved; go on with \`gh prr review draft --input ${shellWord(path)}\``,
  );
  context.typedText = typed;
  try {
    return await editUntilPosted(context, pull, typed, options);
  } catch (error) {
    if (start.file === undefined && (readIfPresent(path) ?? start.text) === start.text) typed.sent();
    throw error;
  }
}

async function editUntilPosted(
  context: Context,
  pull: Pull,
  typed: TypedText,
  options: DraftOptions,
): Promise<PostedReview> {
  for (;;) {
    const plan = await editUntilSound(context, pull, typed.path, options);
    const { event = "COMMENT", body, entries } = plan.review;
    if (!body && entries.length === 0 && (options.event ?? event) === "COMMENT")
      throw new PrrError("cancelled", "Nothing was written, so nothing was posted.");
    if (options.yes) return postReview(plan, options);
    await page(context, `${toTerminal(planView(plan, options.event), context.screen)}\n`);
    // Ctrl-C ends gh at once, so what this process says after it would land behind the shell's prompt.
    context.remarks.tell(`Your text is saved in ${typed.path}`);
    const answer = await ask(context, QUESTION, ["yes", "draft", "edit", "no", "quit"]);
    if (answer === "no" || answer === "quit") throw cancelled();
    if (answer !== "edit") return postReview(plan, { ...options, pending: options.pending || answer === "draft" });
  }
}

/** Opens the editor until what was typed has no faults. Closing it again without a change gives up. */
async function editUntilSound(context: Context, pull: Pull, path: string, options: PlanOptions): Promise<ReviewPlan> {
  let marked: { text: string; line?: number } | undefined;
  for (;;) {
    await edit(context, path, marked?.line);
    const { text } = await context.inputs.read(path);
    try {
      return await planReview(pull, context.git, readAnnotatedDiff({ name: path, text }), options);
    } catch (error) {
      const problems = error instanceof PrrError ? (error.details.problems as Problem[] | undefined) : undefined;
      if (!problems || text === marked?.text) throw error;
      marked = withFaults(text, problems);
      writeAtomically(realpathSync(path), marked.text, statSync(path).mode & 0o777);
    }
  }
}
