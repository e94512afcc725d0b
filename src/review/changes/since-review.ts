import { hasCode, PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import { type ChangedSince, changesSince } from "../../diff/interdiff";
import type { FileDiff } from "../../diff/model";
import type { Git } from "../../git/git";
import { OwnReviewCommits, PullChanges } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import type { Pull } from "../../target/pull";
import { fromRest, loadDiff, localDiff, type PullDiff, type RestFile } from "./patches";

const MAX_COMPARED_FILES = 300;

/** The diff, and the part of it that is new since the viewer's last review. */
export async function loadSinceReview(
  pull: Pull,
  git: Git,
): Promise<{ diff: PullDiff; since: string; files: ChangedSince[] }> {
  const data = await pull.read([PullChanges, OwnReviewCommits], {}, { ownWords: true });
  // GitHub makes an empty review for every reply, and answering a question is not reviewing.
  const since = nodesOf(data.ownCommits).findLast(({ viewerDidAuthor, state, body, comments }) => {
    const onlyAReply = state === "COMMENTED" && !body && nodesOf(comments).every((comment) => comment.replyTo);
    return viewerDidAuthor && state !== "PENDING" && !onlyAReply;
  })?.commit?.oid;
  if (!since)
    throw new PrrError(
      "no_previous_review",
      `You have not reviewed ${pull.label}, or that commit is gone.`,
      "Leave out --since-review.",
    );
  const diff = await loadDiff(pull, git, data);
  if (since === diff.head) return { diff, since, files: [] };
  const earlier = await localDiff(git, diff.base, since);
  const files = changesSince(earlier ?? (await compared(pull, diff.base, since)), diff.files);
  if (!earlier || !(await git.commit(diff.head))) return { diff, since, files };
  // git can also tell that a file without a patch has not changed.
  const touched = new Set(
    (await git.run(["diff", "--name-only", "--no-renames", "-z", since, diff.head, "--"])).toString().split("\0"),
  );
  return { diff, since, files: files.filter((file) => touched.has(file.path)) };
}

async function compared(pull: Pull, base: string, commit: string): Promise<FileDiff[]> {
  try {
    const { data } = await pull.github.rest<{ files?: RestFile[] }>(
      `${pull.restPath}/compare/${base}...${commit}?per_page=1`,
    );
    const files = data.files ?? [];
    if (files.length >= MAX_COMPARED_FILES) {
      pull.github.reporter.warn(
        "incomplete",
        "GitHub compares only 300 files, so others may show changes that you have already reviewed.",
      );
    }
    return files.map(fromRest);
  } catch (error) {
    if (!hasCode(error, "not_found")) throw error;
    const message = `The commit that you reviewed, ${shortSha(commit)}, is neither here nor on GitHub.`;
    throw new PrrError(
      "no_previous_review",
      message,
      "Run this in a checkout that still has it, or leave out --since-review.",
    );
  }
}
