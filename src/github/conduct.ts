// The user's `signature` and `people` settings. Every write passes through here, so that no command can forget them.

import { PrrError } from "../base/errors";
import { chunk } from "../base/lists";
import { loginOf } from "../base/login";
import { isRecord } from "../base/record";
import type { Conduct } from "../config/settings";
import type { Words } from "../trust/policy";
import { isByPerson, signed } from "../trust/signature";
import { checkBodyLength } from "./body";
import type { GitHub } from "./client";
import { WordsAt } from "./generated/selections";
import { nodesOf } from "./selection";

const NODES_A_REQUEST = 50;

export type Act = "answer" | "resolve" | "edit" | "delete";

/** Something that is to be done to a thread or a post. */
export interface Deed {
  act: Act;
  id: string;
}

/** By mutation: what it does to existing words, and the key of its input that names them. Null when it does nothing to any. */
export const ACTS: Readonly<Record<string, readonly [Act, string] | null>> = {
  addPullRequestReviewThreadReply: ["answer", "pullRequestReviewThreadId"],
  resolveReviewThread: ["resolve", "threadId"],
  updateIssueComment: ["edit", "id"],
  updatePullRequestReview: ["edit", "pullRequestReviewId"],
  updatePullRequestReviewComment: ["edit", "pullRequestReviewCommentId"],
  submitPullRequestReview: ["edit", "pullRequestReviewId"],
  dismissPullRequestReview: ["edit", "pullRequestReviewId"],
  deleteIssueComment: ["delete", "id"],
  deletePullRequestReview: ["delete", "pullRequestReviewId"],
  deletePullRequestReviewComment: ["delete", "id"],
  addComment: null,
  addPullRequestReview: null,
  addPullRequestReviewThread: null,
  addReaction: null,
  removeReaction: null,
  markFileAsViewed: null,
  unmarkFileAsViewed: null,
  requestReviews: null,
  requestReviewsByLogin: null,
  unresolveReviewThread: null,
};

/** Whether the setting forbids doing that where a person has spoken. */
export function forbids({ people }: Conduct, act: Act): boolean {
  return people === "leave" || (people === "no-resolve" && act === "resolve");
}

export function deedsOf(mutation: string, variables: unknown): Deed[] {
  const found = ACTS[mutation];
  if (found === undefined) throw new Error(`Nothing says what ${mutation} does to other people's words.`);
  const id = found && isRecord(variables) && isRecord(variables.input) && variables.input[found[1]];
  return found && typeof id === "string" ? [{ act: found[0], id }] : [];
}

/** Reads nothing unless a setting applies. A command of several writes calls it first with them all, and so does a dry run. */
export async function refuseForbidden(github: GitHub, deeds: readonly Deed[]): Promise<void> {
  const doubtful = deeds.filter(({ act }) => forbids(github.conduct, act));
  for (const some of chunk(doubtful, NODES_A_REQUEST)) {
    const asked = some.map(({ id }) => ({ id }));
    const answers = await github.readEach(WordsAt, asked, { tolerate: ({ type }) => type === "NOT_FOUND" });
    for (const [index, deed] of some.entries()) {
      const person = wordsIn(answers[index]?.node ?? {}, deed.act).find(isByPerson);
      if (person) throw forbidden(github.conduct, deed, loginOf(person));
    }
  }
}

/** A review's comments go with it when it is deleted. */
function wordsIn(
  node: Partial<Words & Record<"inThread" | "inReview", { nodes: (Words | null)[] | null }>>,
  act: Act,
): Words[] {
  const own = node.body === undefined ? [] : [node as Words];
  return [...own, ...nodesOf(node.inThread), ...nodesOf(act === "delete" ? node.inReview : undefined)];
}

export function forbidden({ people }: Conduct, { act, id }: Deed, person: string): PrrError {
  return new PrrError(
    "policy",
    `${person} has written in ${id}, and the setting \`people: ${people}\` forbids you to ${act} it.`,
    people === "leave" ? "Leave it to a person." : "Answer without resolving, and leave that to a person.",
  );
}

/** A mutation's variables with every text signed. */
export function withSignature<V>(variables: V, { signature }: Conduct): V {
  if (signature === undefined || !isRecord(variables) || !isRecord(variables.input)) return variables;
  const sign = (input: Record<string, unknown>): Record<string, unknown> => ({
    ...input,
    ...(typeof input.body === "string" && { body: checkBodyLength(signed(input.body, signature)) }),
    ...(Array.isArray(input.threads) && { threads: input.threads.map(sign) }),
  });
  return { ...variables, input: sign(variables.input) };
}
