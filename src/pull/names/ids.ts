// People and agents hold whichever name they last saw. This turns any of them into the node id that GitHub wants.

import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import type { IdKind } from "../../base/ref";
import { placeLabel } from "../../base/text";
import type { GitHub } from "../../github/client";
import { Comments, NodeHome, Reviews, Threads } from "../../github/generated/selections";
import type { Target } from "../lookup/target";
import { commentsOf, type Post, reviewsOf } from "../post";
import { Pull } from "../pull";
import { idsIn, listedPlaceOf, type Thread, threadsOf, WITHOUT_EXTRAS } from "../thread";
import { type Name, postIdOf, readName } from "./name";
import { atPlace, originOfPlaces } from "./paths";
import { numberInUrl, type Pointer } from "./reference";
import { refsOf, severalFit } from "./refs";

/** What a command takes. A `comment` is any post or thread. */
export type Wanted = "thread" | "review" | "comment" | "inline comment";

export interface Named<Known = Post> {
  id: string;
  /** The post, or all of a thread's. Absent when the name was a node id, so that nothing was read. */
  posts?: Known[];
}

/** Other people's words are left out unless `withWords` is set, which saves asking whom to trust. */
export interface NameReading {
  withWords?: boolean;
}

const KIND_NAMES: Record<IdKind, string> = {
  thread: "a thread",
  inlineComment: "an inline comment",
  buriedFinding: "a finding inside a review or a comment",
  review: "a review",
  conversationComment: "a conversation comment",
  other: "something else",
};
const ACCEPTED: Record<Wanted, IdKind[]> = {
  thread: ["thread", "inlineComment"],
  review: ["review"],
  comment: ["thread", "inlineComment", "review", "conversationComment"],
  "inline comment": ["thread", "inlineComment"],
};
const LINKED: Record<Pointer["kind"], IdKind> = {
  thread: "inlineComment",
  review: "review",
  comment: "conversationComment",
};

/** A thread or a post that a name may stand for. */
interface Candidate extends Required<Named> {
  kind: IdKind;
  /** The one that it is, or is in. */
  thread?: Thread;
}

/** What has been read of each pull request, so that many names cost one request. */
const candidatesRead = perObject((_: Pull) => new Map<string, Candidate[]>());

/** A node id costs no request. A comment has no link to its thread, so its id costs a scan where a thread is wanted. */
export async function resolveName(
  target: Target,
  given: string,
  wanted: Wanted,
  how: NameReading = {},
): Promise<Named> {
  const name = readName(given);
  const needsThread = name.form === "id" && name.kind === "inlineComment" && wanted === "thread";
  if (!needsThread && (name.form === "id" || name.form === "word")) return { id: name.text };
  const kinds = kindsOf(name, wanted);
  const pull = needsThread ? await pullOfComment(target, name.text) : await target.pull();
  const [origin, all] = await Promise.all([
    originOfPlaces(target.git, pull.name, [given]),
    candidatesOf(pull, kinds, how),
  ]);
  const ofKind = all.filter(({ kind }) => kinds.includes(kind));
  const fitting =
    name.form === "place"
      ? atPlace(name.place, origin, ofKind, ({ thread }) => (thread ? listedPlaceOf(thread) : {}))
      : ofKind.filter(fits(name, pull));
  const [found, rival] = fitting;
  if (!found) throw nothingFits(pull, name, wanted);
  const refs = refsOf(pull.github);
  if (rival)
    throw severalFit(
      name.text,
      fitting.map(({ id, thread }) => ({ ref: refs.of(id), id, about: thread && describe(thread) })),
    );
  return wanted === "thread" && found.thread ? found.thread : found;
}

export async function threadIds(target: Target, given: readonly string[]): Promise<string[]> {
  const ids: string[] = [];
  for (const each of given) ids.push((await resolveName(target, each, "thread")).id);
  return unique(ids);
}

export async function reviewId(target: Target, given: string): Promise<string> {
  return (await resolveName(target, given, "review")).id;
}

/** The kinds of thing that the name may stand for, among those that are wanted. */
function kindsOf(name: Name, wanted: Wanted): IdKind[] {
  const accepted = ACCEPTED[wanted];
  if (name.form === "number") return accepted.filter((kind) => kind !== "thread");
  if (name.form === "link" && accepted.includes(LINKED[name.pointer.kind])) return [LINKED[name.pointer.kind]];
  if (name.form === "link" || name.form === "pull" || name.form === "word") throw wrongLink(name.text, wanted);
  const kind = name.form === "place" ? "thread" : name.kind;
  if (accepted.includes(kind)) return [kind];
  throw wrongKind(name.text, kind, wanted);
}

function fits(name: Name, { github }: Pull): (candidate: Candidate) => boolean {
  const ids = name.form === "ref" ? refsOf(github).ids(name.text) : [name.text];
  if (name.form !== "link" && name.form !== "number") return ({ id }) => ids.includes(id);
  const number = Number(name.form === "link" ? name.pointer.number : name.text);
  return ({ posts }) => posts.some(({ url }) => numberInUrl(url) === number);
}

async function candidatesOf(pull: Pull, kinds: readonly IdKind[], { withWords }: NameReading): Promise<Candidate[]> {
  const inThreads = kinds.includes("thread") || kinds.includes("inlineComment");
  const needed = [inThreads, kinds.includes("review"), kinds.includes("conversationComment")];
  const key = JSON.stringify([needed, withWords]);
  const known = candidatesRead(pull).get(key);
  if (known) return known;
  const parts = ([Threads, Reviews, Comments] as const).filter((_, at) => needed[at]);
  const data = await pull.read(parts, WITHOUT_EXTRAS, { ownWords: !withWords });
  const threads = inThreads ? threadsOf(data) : [];
  const alone = (kind: IdKind, posts: Post[], thread?: Thread): Candidate[] =>
    posts.map((post) => ({ id: post.id, kind, posts: [post], thread }));
  const outside = [
    ...alone("review", needed[1] ? reviewsOf(data) : []),
    ...alone("conversationComment", needed[2] ? commentsOf(data) : []),
  ];
  const candidates = [
    ...threads.map((thread): Candidate => ({ id: thread.id, kind: "thread", posts: thread.posts, thread })),
    ...threads.flatMap((thread) => alone("inlineComment", thread.posts, thread)),
    ...outside,
  ];
  refsOf(pull.github).add([...idsIn(threads), ...outside.map(({ id }) => id)]);
  candidatesRead(pull).set(key, candidates);
  return candidates;
}

/** The pull requests that comments' ids have led to. */
const homes = perObject((_: Target): Pull[] => []);

async function pullOfComment(target: Target, id: string): Promise<Pull> {
  const holds = (pull: Pull): boolean => [...candidatesRead(pull).values()].flat().some((each) => each.id === id);
  const pull = homes(target).find(holds) ?? (await pullOfNode(await target.github(), id, "PullRequestReviewComment"));
  homes(target).push(pull);
  return pull;
}

type NodeType = "PullRequestReview" | "PullRequestReviewComment" | "PullRequestReviewThread";

/** The pull request that a review, thread or comment belongs to. With `type`, the id must be of that type. */
export async function homeOf(github: GitHub, id: string, type?: NodeType): Promise<Pull | undefined> {
  const { node } = await github.read(NodeHome, { id }, { tolerate: (error) => error.type === "NOT_FOUND" });
  if (!node || node.__typename !== (type ?? node.__typename)) return undefined;
  const address = "pullRequest" in node ? node.pullRequest : "conversation" in node ? node.conversation : null;
  return address ? Pull.at(github, address) : undefined;
}

/** As `homeOf`, for an id that has to exist. Dry runs check an id with it. */
export async function pullOfNode(github: GitHub, id: string, type: NodeType): Promise<Pull> {
  const pull = await homeOf(github, id, type);
  if (pull) return pull;
  if (type === "PullRequestReviewThread") throw threadNotFound(id);
  const hint = "`gh prr review view --include-comment-node-id` shows the ids.";
  throw new PrrError("not_found", `"${id}" is not the id of a ${type}.`, hint);
}

/** The pull request that was named, or else the one that a node id among the names leads to. */
export async function pullOfNames(target: Target, given: readonly string[]): Promise<Pull> {
  const { number, branch } = target.reference;
  const id = given.map(readName).find(({ form }) => form === "id")?.text;
  const unnamed = number === undefined && branch === undefined;
  return (unnamed && id && (await homeOf(await target.github(), postIdOf(id)))) || target.pull();
}

function describe(thread: Thread): string {
  const { path, line, startLine } = listedPlaceOf(thread);
  const states = [thread.resolved && "resolved", thread.outdated && "outdated"].filter(Boolean);
  return [placeLabel(path, line, startLine), thread.posts[0].author, ...states].join(", ");
}

export function threadNotFound(given: string): PrrError {
  return new PrrError(
    "thread_not_found",
    `No review thread was found for "${given}".`,
    "`gh prr threads list` shows the ids.",
  );
}

function nothingFits({ label }: Pull, { text }: Name, wanted: Wanted): PrrError {
  const lister = wanted === "thread" ? "threads list" : "review view";
  return new PrrError(
    wanted === "thread" ? "thread_not_found" : "not_found",
    `No ${wanted} of ${label} fits "${text}".`,
    `\`gh prr ${lister}\` shows the refs. For another pull request, add --pr.`,
  );
}

function wrongKind(given: string, kind: IdKind, wanted: Wanted): PrrError {
  const message = `"${given}" would name ${KIND_NAMES[kind]}, which this command does not take.`;
  if (wanted !== "thread") return new PrrError("not_found", message, "`gh prr review view` shows the refs.");
  const hint = "Feedback without a thread is answered by `gh prr feedback respond`.";
  return new PrrError("thread_not_found", message, hint);
}

function wrongLink(given: string, wanted: Wanted): PrrError {
  if (wanted === "comment")
    return new PrrError("not_found", `"${given}" is not a link to a comment.`, "Copy the link from its menu.");
  const [what, fragment] =
    wanted === "review" ? ["a review", "#pullrequestreview-"] : ["an inline comment", "#discussion_r"];
  return new PrrError("usage", `"${given}" is not a link to ${what}.`, `Such a link ends in ${fragment} and a number.`);
}
