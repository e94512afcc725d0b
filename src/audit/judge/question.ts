import { isBundle, isGrouped, type Task } from "../plan/task";

/** What one fresh judge is to decide. It may take several calls of the agent, if the judge asks for code. */
export interface Question {
  task: Task;
  step: "review" | "verify";
  /** Names its files in the `--output` directory. */
  name: string;
  prompt: string;
  /** The cache's key: the prompt, less what may change without calling for a new verdict. */
  essence: string;
  /** The line numbers that `essence` leaves out. */
  lines: number[];
}

/** One call of the agent. */
export interface Turn extends Question {
  /** Whether the judge may still ask for code. */
  mayAsk: boolean;
}

export function questionOf(task: Task): Question {
  const { id, prompt } = task;
  const lines = isGrouped(task) || isBundle(task.segment) ? [] : task.segment.rows.flatMap((row) => row.right ?? []);
  return { task, step: "review", name: id, prompt, essence: task.essence(), lines };
}
