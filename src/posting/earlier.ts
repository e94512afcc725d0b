import { toLf } from "../base/text";
import type { Row } from "../diff/model";
import type { Place } from "../diff/place";
import type { DraftFragment, ThreadsFragment } from "../github/generated/types";
import { isInDraft } from "../pull/post";
import { codeOf, threadsOf } from "../pull/thread";
import { type Origin, originOf } from "../pull/versions/origin";
import { draftIn } from "./draft/lifecycle";
import { splitLead } from "./moved";

/** A thread that the viewer opened. */
export interface Earlier extends Place {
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

export function ownThreads(state: ThreadsFragment & DraftFragment): Earlier[] {
  return threadsOf(state).flatMap((thread): Earlier[] => {
    const [opener] = thread.posts;
    if (!opener.byViewer || (opener.pending && !isInDraft(opener, draftIn(state)?.id))) return [];
    const { rows } = codeOf(thread);
    const onFile = thread.written.line === undefined;
    const body = toLf(opener.body).trim();
    const { lead, rest } = onFile ? splitLead(body) : { rest: body };
    const firstLine = thread.written.line;
    return [
      {
        ...thread.place,
        body: opener.body,
        pending: opener.pending,
        firstLine,
        origin: originOf(thread, state.headRefOid),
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
