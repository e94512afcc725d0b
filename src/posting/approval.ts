import { shortSha } from "../base/text";
import type { Pull } from "../pull/pull";
import { headMoved, type ReadCommit } from "../pull/versions/version";
import type { DraftReview } from "./draft/lifecycle";

/** With nothing else to go by, a draft with words in it shows which commit was read. */
export function commitToApprove({ commit, how }: ReadCommit, draft: DraftReview | undefined): string {
  const written = draft !== undefined && (draft.body !== "" || draft.comments.totalCount > 0);
  return how === "assumed" && written ? (draft.commit?.oid ?? commit) : commit;
}

/** Nobody approves a commit that they have not read. */
export function refuseUnreadApproval(pull: Pull, read: string, head: string): void {
  if (read === head) return;
  const hint = [
    `See what is new with \`gh prr diff view ${pull.label} --since ${shortSha(read)}\`.`,
    `Then approve with \`gh prr review submit ${pull.label} --event APPROVE --commit ${shortSha(head)}\`.`,
    `Comments can go first, with --event COMMENT --commit ${shortSha(read)}.`,
  ];
  throw headMoved(read, head, "Nothing was approved or posted.", hint.join(" "));
}
