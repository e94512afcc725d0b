import { unique } from "../base/lists";
import { anchorIn } from "../diff/anchor";
import { linesOf } from "../diff/carry";
import { shownSide, withGaps } from "../diff/sides";
import { fileTextsIfAllowed } from "../pull/versions/file-text";
import { OldVersions, type ReadTextsAt } from "../pull/versions/locate";
import { draftedEntries } from "./decide";
import { threadOn } from "./draft/add-thread";
import { type Earlier, isOnFile } from "./earlier";
import { movedToFile } from "./moved";
import { isOnOtherCode } from "./pair-with-earlier";
import type { ReviewPlan } from "./plan";
import type { PlannedEntry } from "./planned-entry";

/** The comments of a draft that is about to be replaced, as threads to send again. One whose code has changed goes on its file. */
export async function redrafted(plan: ReviewPlan): Promise<PlannedEntry[]> {
  const { pull, git, diff } = plan;
  const drafted = draftedEntries(plan);
  const origins = drafted.flatMap(({ earlier }) => earlier?.origin ?? []);
  const read: ReadTextsAt = (commit, paths) => fileTextsIfAllowed(pull, git, commit, paths);
  const paths = unique(drafted.flatMap(({ placed }) => placed.file?.path ?? []));
  const [old, texts] = await Promise.all([OldVersions.read(origins, read), read(diff.head, paths)]);
  const heads = new Map([...texts].map(([path, text]) => [path, linesOf(text)]));

  return drafted.map((entry) => {
    const { placed } = entry;
    const { file, anchor } = placed;
    const earlier = entry.earlier as Earlier;
    const { body, origin, path } = earlier;
    if (isOnFile(earlier)) return { ...entry, thread: { path: file?.path ?? path, body } };
    // Removed lines belong to the base, so the entry's own place holds while it shows the same code.
    if (file && anchor && !origin && !isOnOtherCode(placed, earlier))
      return { ...entry, thread: threadOn(file, anchor, body) };
    const shown = file && shownSide(file, "RIGHT");
    const found = file && shown && origin && old.locate(origin, heads.get(file.path) ?? withGaps(shown));
    if (file && found?.fit === "exact" && shown?.lines.has(found.startLine) && shown.lines.has(found.line))
      return { ...entry, thread: threadOn(file, anchorIn(file, found), body) };
    return { ...entry, thread: { path: file?.path ?? path, body: movedToFile(placed) } };
  });
}
