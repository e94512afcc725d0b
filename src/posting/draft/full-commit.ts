import { PrrError } from "../../base/errors";
import type { Git } from "../../git/git";

/** The whole SHA behind `--commit`. The checkout is asked only for what is neither the head nor whole already. */
export async function fullCommit(git: Git, given: string, head: string): Promise<string> {
  if (head.startsWith(given)) return head;
  const commit = /^[0-9a-f]{40,}$/i.test(given) ? given : await git.commit(given);
  if (commit) return commit;
  throw new PrrError("usage", `--commit: "${given}" is not a commit in this checkout.`, "Give the full SHA.");
}
