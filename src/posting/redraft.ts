import { anchorIn } from "../diff/anchor";
import { shownSide } from "../diff/sides";
import { draftedEntries } from "./decide";
import { threadOn } from "./draft/add-thread";
import { isOnLines } from "./identity/earlier";
import { carryEarlier } from "./identity/places";
import type { ReviewPlan } from "./plan";
import { onItsFile, type PlannedEntry } from "./planned-entry";

/** The comments of a draft that is about to be replaced, as threads to send again. One whose code has changed goes on its file. */
export async function redrafted(plan: ReviewPlan): Promise<PlannedEntry[]> {
  const drafted = draftedEntries(plan);
  const onLines = drafted.flatMap(({ earlier }) => (earlier && isOnLines(earlier) ? earlier : []));
  const carried = await carryEarlier(plan, onLines, { commit: plan.diff.head });
  return drafted.flatMap((entry) => {
    const { placed, earlier } = entry;
    if (!earlier?.thread) return [];
    const { file } = placed;
    const { body } = earlier.thread.posts[0];
    const { side = "RIGHT" } = earlier.about;
    const path = file?.path ?? earlier.about.path;
    if (!isOnLines(earlier)) return { ...entry, thread: { path, body } };
    const found = carried.get(earlier);
    const shown = file && shownSide(file, side).lines;
    if (file && found?.fit === "exact" && shown?.has(found.startLine) && shown.has(found.line))
      return { ...entry, thread: threadOn(file, anchorIn(file, { ...found, side }), body) };
    return { ...entry, thread: onItsFile(placed, path, plan) };
  });
}
