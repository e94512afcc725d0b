import { chooseClues, type Suspect } from "./clues";
import { type LogPassage, passageOf, startOf, take } from "./passage";
import type { Stream } from "./streams";
import type { ToolFailure } from "./tool";
import { TASK_RUNNERS } from "./tools/task-runners";
import { Weight } from "./weight";

/** This many lines are shown from each end of a task's output, beside its clues. */
const END_LINES = 5;
const CLUE_LIMITS = { count: 3, characters: 900, leastScore: Weight.possible };

/**
 * The failures of a step that went on after a task had failed, as pre-commit does with its hooks. Each failed task has
 * one, whatever ran in it, and these come before the rest of what was `reported`.
 */
export function withFailedTasks(
  streams: readonly Stream[],
  reported: readonly LogPassage[],
  suspects: readonly Suspect[],
  taken: Set<number>,
): LogPassage[] {
  const reportAt = new Map(reported.map((report) => [startOf(report), report]));
  const suspectAt = new Map(suspects.map((suspect) => [suspect.number, suspect]));
  const failures: LogPassage[] = [];
  const further: LogPassage[] = [];
  for (const stream of streams) {
    for (const task of TASK_RUNNERS.flatMap((runner) => runner.find(stream.lines))) {
      const { numbers } = passageOf(stream, task);
      const verdict = task.lines.indexOf(task.title ?? "");
      // A failed test may quote a runner.
      if (taken.has(numbers[verdict] ?? 0)) continue;
      const [report] = numbers.flatMap((number) => reportAt.get(number) ?? []);
      if (report) reportAt.delete(startOf(report));
      const own = numbers.flatMap((number) => suspectAt.get(number) ?? []).sort((a, b) => b.score - a.score);
      const [failure, ...others] = report
        ? [inOrder([lineOf(stream, task, verdict), report], report)]
        : withoutReport(stream, task, own, taken);
      take(failure, taken);
      failures.push(failure);
      further.push(...others);
    }
  }
  return [...failures, ...reportAt.values(), ...further];
}

/** The ends of the task's output with its best clues, and then each clue that names another place. */
function withoutReport(
  stream: Stream,
  task: ToolFailure,
  suspects: readonly Suspect[],
  taken: Set<number>,
): [LogPassage, ...LogPassage[]] {
  const whole = passageOf(stream, task);
  const inTask = new Set(whole.numbers);
  const isFree = (number: number): boolean => inTask.has(number) && !taken.has(number);
  const causes = suspects.filter(({ text }) => text !== task.title);
  const clues = chooseClues(causes, taken, CLUE_LIMITS, isFree).sort((a, b) => startOf(a) - startOf(b));
  const [placed, ...further] = clues.filter(({ place }) => place);
  const ends = [...task.lines.keys()]
    .filter((at) => at < END_LINES || at >= task.lines.length - END_LINES)
    .map((at) => lineOf(stream, task, at))
    .filter((line) => isFree(startOf(line)));
  const parts = [...clues.filter((clue) => !further.includes(clue)), ...ends];
  return [inOrder(parts, { title: task.title, place: (placed ?? whole).place }), ...further];
}

function lineOf(stream: Stream, { from, lines }: ToolFailure, at: number): LogPassage {
  return passageOf(stream, { from: from + at, lines: lines.slice(at, at + 1) });
}

function inOrder(parts: readonly LogPassage[], { title, place }: Pick<LogPassage, "title" | "place">): LogPassage {
  const sorted = parts.toSorted((a, b) => startOf(a) - startOf(b));
  return {
    numbers: sorted.flatMap(({ numbers }) => numbers),
    lines: sorted.flatMap(({ lines }) => lines),
    title,
    place,
  };
}
