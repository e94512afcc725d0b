import type { PrrError } from "../../base/errors";
import { flag } from "../../cli/flags";
import type { GitHub } from "../../github/client";
import type { Pace } from "../../github/pace";
import { REASONS, type Resolution, resolveThreads } from "../../threads/resolve";
import { ResolutionCommand } from "../shared/resolution-command";

export default class ThreadsResolve extends ResolutionCommand {
  static override usage = this.Usage({
    description: "Resolve threads",
    details: "Prints one object for one thread, and an array for several. Resolving a resolved thread is harmless.",
    examples: [
      ["Resolve one thread", "$0 threads resolve kvmtr"],
      ["Resolve two, and say why", "$0 threads resolve 42 kvmtr src/cache.ts:15 --reason wont_fix"],
    ],
  });

  reason = flag.choice("--reason", "REASON", REASONS, "Why, on hosts that record it");

  protected readonly action = "resolve";

  protected change(github: GitHub, ids: string[], pace: Pace): Promise<(Resolution | PrrError)[]> {
    return resolveThreads(
      github,
      ids,
      pace,
      ids.map(() => this.reason),
    );
  }
}
