import type { Target } from "../../pull/lookup/target";
import { pullOfNode, reviewId } from "../../pull/names/ids";
import { readDraft } from "./lifecycle";

/** The node id behind `--review-id`, or the viewer's draft. A dry run checks it, since no write will. */
export async function chosenReview(
  target: Target,
  flags: { reviewId: string | undefined; dryRun: boolean },
): Promise<string> {
  if (flags.reviewId === undefined) return (await readDraft(await target.pull())).id;
  const id = await reviewId(target, flags.reviewId);
  if (flags.dryRun) await pullOfNode(await target.github(), id, "PullRequestReview");
  return id;
}
