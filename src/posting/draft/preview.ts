import type { Side } from "../../diff/model";
import { Draft, DraftThreads } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import { threadNotFound } from "../../pull/names/ids";
import { numberInUrl } from "../../pull/names/reference";
import { codeContext, placeOf } from "../../pull/place";
import type { Pull } from "../../pull/pull";
import { isInDraft, requireDraft } from "./lifecycle";

export interface DraftComment {
  id: string;
  thread_id: string;
  database_id: number;
  path: string;
  line?: number;
  start_line?: number;
  side: Side;
  body: string;
  code_context?: string[];
}

export interface Preview {
  review_id: string;
  database_id: number;
  state: string;
  comments_count: number;
  comments: DraftComment[];
  /** The draft's own text. */
  body?: string;
}

/** The viewer's unpublished comments, replies included, in all threads or in the given ones. */
export async function previewDraft(pull: Pull, threadIds: readonly string[]): Promise<Preview> {
  const data = await pull.read([Draft, DraftThreads], {}, { ownWords: true });
  const draft = requireDraft(data, pull);
  const threads = nodesOf(data.reviewThreads);
  const missing = threadIds.find((id) => !threads.some((thread) => thread.id === id));
  if (missing) throw threadNotFound(missing);
  const comments = threads
    .filter((thread) => threadIds.length === 0 || threadIds.includes(thread.id))
    .flatMap((thread) =>
      nodesOf(thread.comments)
        .filter((comment) => isInDraft(comment, draft))
        .map(({ id, url, body }): DraftComment => {
          const { path, line, startLine, side } = placeOf(thread);
          return {
            id,
            thread_id: thread.id,
            database_id: numberInUrl(url),
            path,
            line,
            start_line: startLine,
            side,
            body,
            code_context: codeContext(thread),
          };
        }),
    );
  const { id, url, state, body } = draft;
  return {
    review_id: id,
    database_id: numberInUrl(url),
    state,
    comments_count: comments.length,
    comments,
    body: body || undefined,
  };
}
