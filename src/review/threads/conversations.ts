import { chunk } from "../../base/lists";
import { loginOf } from "../../base/login";
import { ifTrue } from "../../base/optional";
import type { GitHub } from "../../github/client";
import { Conversations, ThreadConversation } from "../../github/generated/selections";
import type { ConversationFragment } from "../../github/generated/types";
import { nodesOf, ofType } from "../../github/selection";
import type { Pull } from "../../target/pull";
import { Withheld } from "../../trust/gate";
import { type ThreadFilters, threadFilter } from "./filter";
import { threadNotFound } from "./ids";
import { codeContext, LEAD_IN, placeOf } from "./place";

const THREADS_A_REQUEST = 50;

export interface Conversation {
  thread_id: string;
  path: string;
  line?: number;
  start_line?: number;
  original_line?: number;
  side?: "LEFT";
  is_resolved: boolean;
  resolved_by?: string;
  is_outdated: boolean;
  url?: string;
  /** The commented rows, after up to three rows above them. */
  code_context?: string[];
  comments: { comment_node_id: string; author_login: string; body: string; created_at: string; pending?: true }[];
  /** How many comments by untrusted authors were left out. */
  untrusted?: number;
  untrusted_authors?: string[];
}

export async function conversationsOf(pull: Pull, filters: ThreadFilters): Promise<Conversation[]> {
  const { reviewThreads } = await pull.read([Conversations], { mine: filters.mine === true });
  return conversations(nodesOf(reviewThreads), filters);
}

export async function conversationsById(
  github: GitHub,
  ids: readonly string[],
  filters: ThreadFilters,
): Promise<Conversation[]> {
  const threads: ConversationFragment[] = [];
  for (const some of chunk(ids, THREADS_A_REQUEST)) {
    const asked = some.map((id) => ({ id, mine: filters.mine === true }));
    const answers = await github.readEach(ThreadConversation, asked, {
      tolerate: (error) => error.type === "NOT_FOUND",
    });
    for (const [index, { node }] of answers.entries()) {
      const thread = ofType(node);
      if (!thread) throw threadNotFound(some[index] ?? "");
      threads.push(thread);
    }
  }
  return conversations(threads, filters);
}

export function conversations(threads: readonly ConversationFragment[], filters: ThreadFilters): Conversation[] {
  const wanted = threadFilter(filters);
  return threads.flatMap((thread): Conversation[] => {
    const comments = nodesOf(thread.comments);
    if (comments.length === 0 || !wanted(thread, comments[0], comments)) return [];
    const { path, line, startLine, originalLine, side } = placeOf(thread);
    const withheld = new Withheld();
    return [
      {
        thread_id: thread.id,
        path,
        line,
        start_line: startLine,
        original_line: originalLine,
        side: side === "LEFT" ? side : undefined,
        is_resolved: thread.isResolved,
        resolved_by: thread.resolvedBy?.login,
        is_outdated: thread.isOutdated,
        url: nodesOf(thread.origin)[0]?.url,
        code_context: codeContext(thread, LEAD_IN),
        comments: comments.filter(withheld.admit).map((comment) => ({
          comment_node_id: comment.id,
          author_login: loginOf(comment),
          body: comment.body,
          created_at: comment.createdAt,
          pending: ifTrue(comment.state === "PENDING"),
        })),
        untrusted: withheld.count || undefined,
        untrusted_authors: withheld.authors,
      },
    ];
  });
}
