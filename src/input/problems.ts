import type { ErrorCode } from "../base/error-codes";
import { PrrError } from "../base/errors";
import { plural } from "../base/text";

export interface Problem {
  file: string;
  /** The line of the input file, where known. */
  file_line?: number;
  /** Which entry, such as `comments[2]`. */
  entry?: string;
  index?: number;
  code?: ErrorCode;
  message: string;
  hint?: string;
}

const LISTED_IN_MESSAGE = 20;

export function describeProblem({ file, file_line, entry, message, hint }: Problem): string {
  const where = `${file}${file_line ? `:${file_line}` : ""}${entry ? `: ${entry}` : ""}`;
  return `${where}: ${message}${hint ? ` ${hint}` : ""}`;
}

/** Throws one error for all the faults of an input, so that a single edit can mend them. */
export function refuseProblems(
  problems: readonly Problem[],
  hint: string,
  fallback: ErrorCode = "invalid_input",
): void {
  const [first] = problems;
  if (!first) return;
  const code = problems.every((problem) => problem.code === first.code) ? (first.code ?? fallback) : fallback;
  const lines = problems.slice(0, LISTED_IN_MESSAGE).map(describeProblem);
  if (problems.length > lines.length) lines.push(`… and ${problems.length - lines.length} more.`);
  if (problems.length > 1) lines.unshift(`${plural(problems.length, "problem")}:`);
  throw new PrrError(code, lines.join("\n"), hint, { problems });
}

/** If `work` fails, say for want of a token, the input's own faults are reported in place of that error. */
export async function faultsFirst<T>(refuseFaults: () => void, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof PrrError && !error.details.problems && error.code !== "cancelled") refuseFaults();
    throw error;
  }
}
