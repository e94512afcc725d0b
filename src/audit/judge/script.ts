import type { System } from "../../base/system";
import { clip } from "../../base/text";
import { readWorkingText } from "../change/working-text";
import type { SingleTask } from "../plan/task";
import { spanOf } from "../segments/segment";
import { runChild } from "./child";
import type { Transcript } from "./transcript";
import { type JudgementOrError, readClaims } from "./verdict";

const OUTPUT_LINE = /^\s*(\d+)\t\d+\t(\d+)(?:\t(.*))?\s*$/;

/** Runs a rule's `violation_script` on the segment's file in the working tree. */
export async function runScript(
  system: System,
  task: SingleTask,
  script: string,
  options: { root: string; timeoutMs: number; transcript?: Transcript },
): Promise<JudgementOrError> {
  const { segment, rule } = task;
  const { path } = segment.file.diff;
  const unfit = whyUnfit(options.root, task);
  if (unfit) return { error: `The script cannot read ${path}: ${unfit}. Check out the change first.` };
  const argv = [script, path.startsWith("-") ? `./${path}` : path, ...spanOf(segment).map(String)];
  const result = await runChild(system, argv, { cwd: options.root, timeoutMs: options.timeoutMs });
  options.transcript?.keep(task.id, result);
  if (result.failure) return { error: `The script ${result.failure}` };

  const claims: unknown[] = [];
  for (const text of result.stdout.split(/\r?\n/).filter((each) => each.trim() !== "")) {
    const [, line, score, comment] = OUTPUT_LINE.exec(text) ?? [];
    if (!line)
      return { error: `The script printed "${clip(text, 80)}", not LINE, COLUMN, SCORE and COMMENT between tabs.` };
    claims.push({ line, score, comment: comment?.trim().replaceAll("\\n", "\n") || rule.message });
  }
  const answer = readClaims(claims);
  return "error" in answer ? { error: `The script's ${answer.error}.` } : answer;
}

/** The script's line numbers are worth nothing if it reads another version of the file. */
function whyUnfit(root: string, { segment }: SingleTask): string | undefined {
  const file = readWorkingText(root, segment.file.diff.path);
  if ("refused" in file) return file.refused;
  const lines = file.text.split("\n");
  const agrees = segment.rows.every(({ right, text }) => !right || lines[right - 1]?.trim() === text.trim());
  return agrees ? undefined : "the working tree has another version of it";
}
