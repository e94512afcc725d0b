import { BILLING } from "./billing";
import { DEPOT } from "./depot";
import { LINKS } from "./links";
import { ROOMS } from "./rooms";

/** The tasks that the product may be improved on. */
const TUNING = [...BILLING, ...LINKS, ...ROOMS];
/** The tasks that are only reported. Nothing in the product or its skills may be changed to suit them. */
const HELD_OUT = DEPOT;

export const HALVES = { tuning: TUNING, "held out": HELD_OUT };
export const TASKS = [...TUNING, ...HELD_OUT];

export function taskNamed(name: string) {
  const task = TASKS.find((each) => each.name === name);
  if (!task) throw new Error(`There is no task "${name}". Choose from: ${TASKS.map((each) => each.name).join(", ")}.`);
  return task;
}
