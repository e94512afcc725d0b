import { PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import { type ChangedSince, changesSince } from "../../diff/interdiff";
import type { Git } from "../../git/git";
import type { OwnReviewCommitsFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import type { Pull } from "../pull";
import { diffAt } from "./earlier-diff";
import type { PullDiff } from "./patches";

export interface DiffSince {
  since: string;
  files: ChangedSince[];
}

/** The commit of the viewer's last review. */
export function lastReviewed(pull: Pull, data: OwnReviewCommitsFragment): string {
  // Every reply makes an empty review, which does not count: https://github.com/ejc3/fcvm/issues/904
  const since = nodesOf(data.ownCommits).findLast(({ viewerDidAuthor, state, body, comments }) => {
    const onlyAReply = state === "COMMENTED" && !body && nodesOf(comments).every((comment) => comment.replyTo);
    return viewerDidAuthor && state !== "PENDING" && !onlyAReply;
  })?.commit?.oid;
  if (since) return since;
  const message = `You have not reviewed ${pull.label}, or that commit is gone.`;
  throw new PrrError("no_previous_review", message, "Leave out --since-review.");
}

/** The part of the diff that is new since an earlier head. */
export async function diffSince(pull: Pull, git: Git, diff: PullDiff, since: string): Promise<DiffSince> {
  if (since === diff.head) return { since, files: [] };
  const earlier = await diffAt(pull, git, diff.base, since);
  if (!earlier) {
    const message = `The commit that you reviewed, ${shortSha(since)}, is neither here nor on GitHub.`;
    throw new PrrError(
      "no_previous_review",
      message,
      "Run this in a checkout that still has it, or view the whole diff.",
    );
  }
  const files = changesSince(earlier, diff.files);
  // git can also tell that a file without a patch has not changed.
  const flags = ["--name-only", "--no-renames", "--no-relative", "-z", "--end-of-options"];
  const known = (await git.root()) && (await git.attempt(["diff", ...flags, since, diff.head, "--"]));
  if (known === undefined) return { since, files };
  const touched = new Set(known.split("\0"));
  return { since, files: files.filter((file) => touched.has(file.path)) };
}
