import { PrrError } from "../../base/errors";
import { loginOf } from "../../base/login";
import { type IdKind, kindOfId, kindOfRef, Refs } from "../../base/ref";
import { placeLabel } from "../../base/text";
import type { GitHub } from "../../github/client";
import { PostNames, ThreadNames } from "../../github/generated/selections";
import type { ThreadNamesFragment } from "../../github/generated/types";
import { type NodeOf, nodesOf } from "../../github/selection";
import type { Target } from "../lookup/target";
import type { Pull } from "../pull";
import { listedPlaceOf, siteOf } from "../thread";

type Thread = NodeOf<ThreadNamesFragment["reviewThreads"]>;

/** A `comment` is any post or thread. An `own comment` is inline, and a thread stands for the viewer's only one in it. */
export type RefKind = "thread" | "review" | "comment" | "own comment";

export interface PathAndLines {
  path: string;
  line: number;
  startLine?: number;
}

export interface RefCandidate {
  ref: string;
  id: string;
  /** What tells it from the others. */
  about?: string;
}

const PLACE = /^(?:\.\/)?(.+):(?:(\d{1,9})-)?(\d{1,9})$/;
const MOST_NAMED = 10;
const KIND_NAMES: Record<IdKind, string> = {
  thread: "a thread",
  inlineComment: "an inline comment",
  buriedFinding: "a finding inside a review or a comment",
  review: "a review",
  conversationComment: "a conversation comment",
  other: "something else",
};
const ACCEPTED: Record<RefKind, IdKind[]> = {
  thread: ["thread", "inlineComment"],
  review: ["review"],
  comment: ["thread", "inlineComment", "review", "conversationComment"],
  "own comment": ["thread", "inlineComment"],
};

const known = new WeakMap<GitHub, Refs>();
const threadsRead = new WeakMap<Pull, Thread[]>();

/** The refs of all that this client has read. A reader adds every id, shown or not, so that no filter changes a ref. */
export function refsOf(github: GitHub): Refs {
  const refs = known.get(github) ?? new Refs();
  known.set(github, refs);
  return refs;
}

export function idsInThreads(
  threads: readonly { id: string; comments: { nodes: ({ id: string } | null)[] | null } }[],
): string[] {
  return threads.flatMap(({ id, comments }) => [id, ...nodesOf(comments).map((comment) => comment.id)]);
}

/** The id of the post that holds a finding. Any other id comes back as it is. */
export function postIdOf(id: string): string {
  return kindOfId(id) === "buriedFinding" ? id.slice(0, id.lastIndexOf(".")) : id;
}

/** `path:12` or `path:10-12`. */
export function parseLines(text: string): PathAndLines | undefined {
  const [, path, start, line] = (text.includes("://") ? undefined : PLACE.exec(text)) ?? [];
  return path ? { path, line: Number(line), startLine: start ? Number(start) : undefined } : undefined;
}

/** Those whose lines hold the given line, or are the given range. A path may lack its leading folders. */
export function atLines<T>(given: PathAndLines, all: readonly T[], linesOf: (each: T) => Partial<PathAndLines>): T[] {
  const exact = all.filter((each) => linesOf(each).path === given.path);
  const inFile = exact.length > 0 ? exact : all.filter((each) => linesOf(each).path?.endsWith(`/${given.path}`));
  return inFile.filter((each) => {
    const { line = 0, startLine = line } = linesOf(each);
    if (given.startLine !== undefined) return given.startLine === startLine && given.line === line;
    return line > 0 && Math.min(startLine, line) <= given.line && given.line <= line;
  });
}

export function severalFit(given: string, candidates: readonly RefCandidate[]): PrrError {
  const named = candidates.slice(0, MOST_NAMED).map(({ ref, about }) => (about ? `${ref} (${about})` : ref));
  const message = `"${given}" fits ${candidates.length}: ${named.join(", ")}${candidates.length > MOST_NAMED ? ", …" : "."}`;
  return new PrrError("usage", message, "Give one of these refs.", { candidates });
}

/** The node id that a ref or `path:line` stands for. Anything else comes back as it is, without a request. */
export async function resolveRef(target: Target, text: string, wanted: RefKind): Promise<string> {
  const given = text.trim();
  const lines = parseLines(given);
  const kind = lines ? "thread" : kindOfRef(given);
  if (!kind) return given;
  if (!ACCEPTED[wanted].includes(kind)) throw wrongKind(given, kind, wanted);
  const pull = await target.pull();
  const refs = refsOf(pull.github);
  const inThread = kind === "thread" || kind === "inlineComment";
  if (!inThread) await addPostRefs(pull);
  const threads = inThread ? await readThreads(pull) : [];
  const threadOf = (id: string): Thread | undefined => threads.find((each) => idsInThreads([each]).includes(id));
  const ids = lines
    ? atLines(lines, threads, (each) => listedPlaceOf(siteOf(each))).map(({ id }) => id)
    : refs.ids(given);
  const [id, rival] = ids;
  if (!id) throw nothingFits(pull, given, wanted);
  if (rival)
    throw severalFit(
      given,
      ids.map((each) => ({ ref: refs.of(each), id: each, about: describe(threadOf(each)) })),
    );
  const thread = threadOf(id);
  if (wanted === "thread") return thread?.id ?? id;
  return wanted === "own comment" && thread?.id === id ? ownCommentIn(thread, given, refs) : id;
}

async function readThreads(pull: Pull): Promise<Thread[]> {
  const threads = threadsRead.get(pull) ?? nodesOf((await pull.read([ThreadNames], {})).reviewThreads);
  if (!threadsRead.has(pull)) refsOf(pull.github).add(idsInThreads(threads));
  threadsRead.set(pull, threads);
  // A discarded draft's threads linger for a moment, empty.
  return threads.filter(({ comments }) => nodesOf(comments).length > 0);
}

async function addPostRefs(pull: Pull): Promise<void> {
  const { reviews, comments } = await pull.read([PostNames], {});
  refsOf(pull.github).add([...nodesOf(reviews), ...nodesOf(comments)].map(({ id }) => id));
}

function ownCommentIn(thread: Thread, given: string, refs: Refs): string {
  const comments = nodesOf(thread.comments);
  const fitting = comments.filter((each) => each.viewerDidAuthor);
  const [only, rival] = fitting;
  if (only && !rival) return only.id;
  if (!only) {
    const hint = "`gh prr review view --include-comment-node-id` shows each comment's ref.";
    throw new PrrError("not_found", `You have no comment in the thread ${given}.`, hint);
  }
  throw severalFit(
    given,
    fitting.map((each) => ({ ref: refs.of(each.id), id: each.id, about: `comment ${comments.indexOf(each) + 1}` })),
  );
}

function describe(thread: Thread | undefined): string | undefined {
  if (!thread) return undefined;
  const { line, startLine } = listedPlaceOf(siteOf(thread));
  const states = [thread.isResolved && "resolved", thread.isOutdated && "outdated"].filter(Boolean);
  return [placeLabel(thread.path, line, startLine), loginOf(nodesOf(thread.comments)[0] ?? {}), ...states].join(", ");
}

function nothingFits({ label }: Pull, given: string, wanted: RefKind): PrrError {
  const lister = wanted === "thread" ? "threads list" : "review view";
  return new PrrError(
    wanted === "thread" ? "thread_not_found" : "not_found",
    `No ${wanted.replace("own ", "")} of ${label} fits "${given}".`,
    `\`gh prr ${lister}\` shows the refs. For another pull request, add --pr.`,
  );
}

function wrongKind(given: string, kind: IdKind, wanted: RefKind): PrrError {
  const message = `"${given}" would name ${KIND_NAMES[kind]}, which this command does not take.`;
  if (wanted !== "thread") return new PrrError("not_found", message, "`gh prr review view` shows the refs.");
  return new PrrError(
    "thread_not_found",
    message,
    "Feedback without a thread is answered by `gh prr feedback respond`.",
  );
}
