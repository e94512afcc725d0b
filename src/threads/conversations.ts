import { chunk } from "../base/lists";
import { loginOf } from "../base/login";
import { ifTrue } from "../base/optional";
import type { Git } from "../git/git";
import type { GitHub } from "../github/client";
import { Conversations, ThreadConversation } from "../github/generated/selections";
import type { ConversationFragment } from "../github/generated/types";
import { nodesOf, ofType } from "../github/selection";
import { threadNotFound } from "../pull/names/ids";
import { idsInThreads, refsOf } from "../pull/names/refs";
import { codeContext, LEAD_IN, placeOf } from "../pull/place";
import { Pull } from "../pull/pull";
import { originOf } from "../pull/versions/origin";
import { Withheld } from "../trust/gate";
import { type CodeNow, codeThenAndNow } from "./code-now";
import { type ThreadFilters, threadFilter } from "./filter";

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
  comments: {
    comment_node_id: string;
    author_login: string;
    body: string;
    created_at: string;
    pending?: true;
    /** How many characters --max-bytes cut off the end of `body`. */
    body_omitted?: number;
  }[];
  /** How many comments by untrusted authors were left out. */
  untrusted?: number;
  untrusted_authors?: string[];
  /** When the code is no longer as in `code_context`. JSON has it only for threads that were named. */
  code_now?: CodeNow;
  /** On the last thread: how many more --max-bytes left out. */
  over_budget?: number;
  /** How to get those. */
  hint?: string;
}

/** Threads that were read from one pull request. */
interface Batch {
  pull: Pull;
  head: string;
  threads: ConversationFragment[];
}

/** With `git`, each also says what has become of its code. */
export async function conversationsOf(pull: Pull, filters: ThreadFilters, git?: Git): Promise<Conversation[]> {
  const { reviewThreads, headRefOid: head } = await pull.read([Conversations], { mine: filters.mine === true });
  return conversationsIn({ pull, head, threads: nodesOf(reviewThreads) }, filters, git);
}

export async function conversationsById(
  github: GitHub,
  ids: readonly string[],
  filters: ThreadFilters,
  git?: Git,
): Promise<Conversation[]> {
  const batches: Batch[] = [];
  for (const some of chunk(ids, THREADS_A_REQUEST)) {
    const asked = some.map((id) => ({ id, mine: filters.mine === true }));
    const answers = await github.readEach(ThreadConversation, asked, {
      tolerate: (error) => error.type === "NOT_FOUND",
    });
    for (const [index, { node }] of answers.entries()) {
      const thread = ofType(node);
      if (!thread) throw threadNotFound(some[index] ?? "");
      const [pull, last] = [Pull.at(github, thread.pullRequest), batches.at(-1)];
      if (last?.pull.label === pull.label) last.threads.push(thread);
      else batches.push({ pull, head: thread.pullRequest.headRefOid, threads: [thread] });
    }
  }
  return (await Promise.all(batches.map((batch) => conversationsIn(batch, filters, git)))).flat();
}

async function conversationsIn(
  { pull, head, threads }: Batch,
  filters: ThreadFilters,
  git?: Git,
): Promise<Conversation[]> {
  refsOf(pull.github).add(idsInThreads(threads));
  const shown = conversations(threads, filters);
  if (!git) return shown;
  const byId = new Map(shown.map((conversation) => [conversation.thread_id, conversation]));
  const commented = threads.flatMap((thread) => {
    const conversation = byId.get(thread.id);
    const origin = conversation && originOf(thread, nodesOf(thread.origin)[0]?.originalCommit?.oid, head);
    return origin ? [{ conversation, origin, current: !thread.isOutdated }] : [];
  });
  for (const [{ conversation }, { now }] of await codeThenAndNow(pull, git, head, commented))
    conversation.code_now = now;
  return shown;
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
