import { HELD_OUT } from "./held-out";
import { TUNING } from "./tuning";

export const HALVES = { tuning: TUNING, "held out": HELD_OUT };
export const TASKS = [...TUNING, ...HELD_OUT];

export function taskNamed(name: string) {
  const task = TASKS.find((each) => each.name === name);
  if (!task) throw new Error(`There is no task "${name}". Choose from: ${TASKS.map((each) => each.name).join(", ")}.`);
  return task;
}
