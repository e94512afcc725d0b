import type { Side } from "../../diff/model";
import { Draft, Threads } from "../../github/generated/selections";
import { threadNotFound } from "../../pull/names/ids";
import { numberInUrl } from "../../pull/names/reference";
import { isInDraft } from "../../pull/post";
import type { Pull } from "../../pull/pull";
import { codeContext, threadsOf, WITH_CODE } from "../../pull/thread";
import { requireDraft } from "./lifecycle";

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
  const data = await pull.read([Draft, Threads], WITH_CODE, { ownWords: true });
  const draft = requireDraft(data, pull);
  const threads = threadsOf(data);
  const missing = threadIds.find((id) => !threads.some((thread) => thread.id === id));
  if (missing) throw threadNotFound(missing);
  const comments = threads
    .filter((thread) => threadIds.length === 0 || threadIds.includes(thread.id))
    .flatMap((thread) =>
      thread.posts
        .filter((comment) => isInDraft(comment, draft.id))
        .map(({ id, url, body }): DraftComment => {
          const { path, line, startLine, side = "RIGHT" } = thread.place;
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
