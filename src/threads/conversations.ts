import { chunk } from "../base/lists";
import { ifTrue } from "../base/optional";
import { ifLeft } from "../diff/place";
import type { Git } from "../git/git";
import type { GitHub } from "../github/client";
import { ThreadById } from "../github/generated/selections";
import { ofType } from "../github/selection";
import { threadNotFound } from "../pull/names/ids";
import { refsOf } from "../pull/names/refs";
import { postedText } from "../pull/post";
import { Pull } from "../pull/pull";
import type { Thread } from "../pull/thread";
import { codeContext, idsIn, LEAD_IN, originalLineOf, readThreads, threadOf, WITH_CODE } from "../pull/thread";
import { originOf } from "../pull/versions/origin";
import { Withheld } from "../trust/gate";
import { type CodeNow, codeThenAndNow } from "./code-now";
import { chooseThreads, type ThreadFilters } from "./filter";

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
  threads: Thread[];
}

/** With `git`, each also says what has become of its code. */
export async function conversationsOf(pull: Pull, filters: ThreadFilters, git?: Git): Promise<Conversation[]> {
  filters.paths?.prepare(pull);
  return conversationsIn({ pull, ...(await readThreads(pull, extrasFor(filters))) }, filters, git);
}

function extrasFor({ mine = false }: ThreadFilters): typeof WITH_CODE {
  return { ...WITH_CODE, withRights: mine };
}

export async function conversationsById(
  github: GitHub,
  ids: readonly string[],
  filters: ThreadFilters,
  git?: Git,
): Promise<Conversation[]> {
  const batches: Batch[] = [];
  for (const some of chunk(ids, THREADS_A_REQUEST)) {
    const asked = some.map((id) => ({ id, ...extrasFor(filters) }));
    const answers = await github.readEach(ThreadById, asked, {
      tolerate: (error) => error.type === "NOT_FOUND",
    });
    for (const [index, { node }] of answers.entries()) {
      const found = ofType(node);
      if (!found) throw threadNotFound(some[index] ?? "");
      const threads = [threadOf(found) ?? []].flat();
      const [pull, last] = [Pull.at(github, found.pullRequest), batches.at(-1)];
      if (last?.pull.label === pull.label) last.threads.push(...threads);
      else batches.push({ pull, head: found.pullRequest.headRefOid, threads });
    }
  }
  return (await Promise.all(batches.map((batch) => conversationsIn(batch, filters, git)))).flat();
}

async function conversationsIn(
  { pull, head, threads }: Batch,
  filters: ThreadFilters,
  git?: Git,
): Promise<Conversation[]> {
  refsOf(pull.github).add(idsIn(threads));
  const shown = conversations(await chooseThreads(pull, threads, filters));
  if (!git) return shown;
  const byId = new Map(shown.map((conversation) => [conversation.thread_id, conversation]));
  const commented = threads.flatMap((thread) => {
    const conversation = byId.get(thread.id);
    const origin = conversation && originOf(thread, head);
    return origin ? [{ conversation, origin, current: !thread.outdated }] : [];
  });
  for (const [{ conversation }, { now }] of await codeThenAndNow(pull, git, head, commented))
    conversation.code_now = now;
  return shown;
}

export function conversations(threads: readonly Thread[]): Conversation[] {
  return threads.map((thread) => {
    const { place, posts } = thread;
    const withheld = new Withheld();
    return {
      thread_id: thread.id,
      path: place.path,
      line: place.line,
      start_line: place.startLine,
      original_line: originalLineOf(thread),
      side: ifLeft(place.side),
      is_resolved: thread.resolved,
      resolved_by: thread.resolvedBy,
      is_outdated: thread.outdated,
      url: posts[0].url,
      code_context: codeContext(thread, LEAD_IN),
      comments: posts.filter(withheld.admit).map((post) => ({
        comment_node_id: post.id,
        author_login: post.author,
        body: postedText(post),
        created_at: post.createdAt,
        pending: ifTrue(post.pending),
      })),
      untrusted: withheld.count || undefined,
      untrusted_authors: withheld.authors,
    };
  });
}
