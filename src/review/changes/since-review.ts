import { PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import { type ChangedSince, changesSince } from "../../diff/interdiff";
import type { Git } from "../../git/git";
import { OwnReviewCommits, PullChanges } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import type { Pull } from "../../target/pull";
import { diffAt } from "./earlier-diff";
import { loadDiff, type PullDiff } from "./patches";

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
  const earlier = await diffAt(pull, git, diff.base, since);
  if (!earlier) {
    const message = `The commit that you reviewed, ${shortSha(since)}, is neither here nor on GitHub.`;
    throw new PrrError(
      "no_previous_review",
      message,
      "Run this in a checkout that still has it, or leave out --since-review.",
    );
  }
  const files = changesSince(earlier, diff.files);
  if (!(await git.commit(since)) || !(await git.commit(diff.head))) return { diff, since, files };
  // git can also tell that a file without a patch has not changed.
  const touched = new Set(
    (await git.run(["diff", "--name-only", "--no-renames", "-z", since, diff.head, "--"])).toString().split("\0"),
  );
  return { diff, since, files: files.filter((file) => touched.has(file.path)) };
}
