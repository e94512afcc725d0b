import { cancelled } from "../base/errors";
import type { Context } from "./context";

/** Asks until the answer is one of `choices` or starts one; an empty answer picks `fallback`. */
export async function ask<const T extends string>(
  context: Context,
  question: string,
  choices: readonly T[],
  fallback?: T,
): Promise<T> {
  for (;;) {
    context.remarks.write(`? ${question} `);
    const answer = (await context.system.readLine().catch(() => undefined))?.toLowerCase();
    if (answer === undefined) {
      // Ctrl-C and Ctrl-D leave the cursor on the question's line.
      context.remarks.write("\n");
      throw cancelled();
    }
    const choice = answer === "" ? fallback : choices.find((each) => each.startsWith(answer));
    if (choice) return choice;
  }
}
