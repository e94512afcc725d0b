import { toLf } from "../base/text";
import type { Row } from "../diff/model";
import type { DraftFragment, DraftThreadsFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { codeOf, placeOf, type ThreadPlace } from "../pull/place";
import { type Origin, originOf } from "../pull/versions/origin";
import { draftIn, isInDraft } from "./draft/lifecycle";
import { splitLead } from "./moved";

/** A thread that the viewer opened. */
export interface Earlier extends ThreadPlace {
  /** As it was posted. */
  body: string;
  pending: boolean;
  /** What is known of its code, to carry it by. */
  origin?: Origin;
  /** Where it was first put. */
  firstLine?: number;
  /** Set when it was moved to its file: the lines that it is really about. */
  lead?: string;
  words: string;
  code: Row[];
}

export function ownThreads(state: DraftThreadsFragment & DraftFragment & { headRefOid: string }): Earlier[] {
  return nodesOf(state.reviewThreads).flatMap((thread): Earlier[] => {
    const [opener] = nodesOf(thread.comments);
    if (!opener?.viewerDidAuthor || (opener.state === "PENDING" && !isInDraft(opener, draftIn(state)))) return [];
    const { rows } = codeOf(thread);
    const onFile = thread.subjectType === "FILE";
    const body = toLf(opener.body).trim();
    const { lead, rest } = onFile ? splitLead(body) : { rest: body };
    const firstLine = onFile ? undefined : (thread.originalLine ?? undefined);
    return [
      {
        ...placeOf(thread),
        body: opener.body,
        pending: opener.state === "PENDING",
        firstLine,
        origin: originOf(thread, nodesOf(thread.origin)[0]?.originalCommit?.oid, state.headRefOid),
        lead,
        words: rest,
        code: rows,
      },
    ];
  });
}

export function keyMarker(key: string): string {
  return `<!-- prr:finding ${encodeURIComponent(key).replaceAll("-", "%2D")} -->`;
}

export function isOnFile(thread: Earlier): boolean {
  return thread.firstLine === undefined && thread.line === undefined;
}
