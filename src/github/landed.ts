import type { Reporter } from "../base/system";
import { sameText } from "../base/text";
import type { SinceSent } from "./write";

interface Sent {
  body: string;
  viewerDidAuthor: boolean;
  createdAt: string;
}

/**
 * Finds the comment that a write made when its answer was lost. The same words from long ago
 * are another comment, unless nothing has been said since: then a second copy would add nothing.
 */
export function landedAmong<T extends Sent>(
  latest: readonly T[],
  body: string,
  sinceSent: SinceSent | undefined,
  reporter: Reporter,
): T | undefined {
  const found = latest.findLast((comment) => comment.viewerDidAuthor && sameText(comment.body, body));
  if (!found || sinceSent?.(found.createdAt)) return found;
  if (found !== latest.at(-1)) return undefined;
  if (sinceSent)
    reporter.warn(
      "already_posted",
      `Your comment of ${found.createdAt} has the same text and is the last there, so it was not sent again.`,
    );
  return found;
}
