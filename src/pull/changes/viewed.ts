import { MarkViewed, PullHead, UnmarkViewed, ViewedFiles } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import { writeOne } from "../../github/write";
import type { Pull } from "../pull";
import { headMoved } from "../versions/version";

/** `changed`: it was marked as viewed, and has been pushed to since. */
export type ViewedMark = "viewed" | "changed";

/** The viewer's marks, by path. They are the tick boxes of the "Files changed" tab. */
export async function readViewed(pull: Pull): Promise<Map<string, ViewedMark>> {
  const marked = nodesOf((await pull.read([ViewedFiles], {})).files).filter(
    ({ viewerViewedState }) => viewerViewedState !== "UNVIEWED",
  );
  return new Map(
    marked.map(({ path, viewerViewedState }) => [path, viewerViewedState === "VIEWED" ? "viewed" : "changed"]),
  );
}

/** `commit` is the one that was read. GitHub would put the mark on the head's version of the file, seen or not. */
export async function setViewed(pull: Pull, path: string, viewed: boolean, commit: string): Promise<void> {
  const { id, headRefOid: head } = await pull.read([PullHead], {});
  const input = { input: { pullRequestId: id, path } };
  const write = { readBack: "harmless", result: () => true } as const;
  if (!viewed) await writeOne(pull.github, { ...write, mutation: UnmarkViewed }, input);
  else if (head === commit) await writeOne(pull.github, { ...write, mutation: MarkViewed }, input);
  else throw headMoved(commit, head, `${path} was not marked as viewed.`, "Read the diff again.");
}
