import type { BranchCandidates, CommitCandidates, UpstreamDoubts } from "../../github/generated/selections";
import { type NodeOf, nodesOf, ofType, type ResultOf } from "../../github/selection";

/** A branch that may be a pull request's head. */
export interface Head {
  branch: string;
  /** The repositories that it may be in, besides the base when `exact` is not set. A typed owner has no `name`. */
  homes: { owner: string; name?: string }[];
  exact?: boolean;
  /** Typed by the user, who may mean a stranger's fork. */
  anyOwner?: boolean;
  /**
   * It is only the upstream of this local branch. A branch cut from `main` tracks `main`, and one cut from `part-1`
   * tracks that. So it does not count if it is a base branch, or if GitHub has the local one under its own name.
   */
  upstreamOf?: string;
}

/** What to look for on GitHub: branches, likeliest first, and then a commit that may be a pull request's head. */
export interface WantedPull {
  heads: Head[];
  commit?: string;
}

export type Candidates = ResultOf<typeof BranchCandidates> & Partial<ResultOf<typeof UpstreamDoubts>>;
export type BranchPull = NodeOf<Candidates["candidates"]>;

export const USUAL_BASES =
  /^(main|master|trunk|dev|develop|development|next|staging|production|stable|releases?([/-].*)?)$/;

/** The pull requests from branches of that name that may be meant: open ones first, then the newest. */
export function matchingPulls(answer: Candidates, head: Head, baseOwner: string): BranchPull[] {
  const { branch } = head;
  const isDefault = branch === answer.defaultBranchRef?.name;
  const isBase = isDefault || USUAL_BASES.test(branch) || nodesOf(answer.onto)[0]?.baseRefName === branch;
  const isPushed = head.upstreamOf !== branch && Boolean(answer.ownBranch);
  if (head.upstreamOf && (isBase || isPushed)) return [];
  const ownerOf = (candidate: BranchPull): string | undefined => candidate.headRepositoryOwner?.login.toLowerCase();
  const owners = head.homes.map(({ owner }) => owner.toLowerCase());
  // A moved repository answers to its old name but reports its new owner, so the base is not told by its owner.
  const inBase = !head.exact || owners.includes(baseOwner.toLowerCase());
  // A closed pull request from the default branch is history, not that branch's pull request.
  const live = nodesOf(answer.candidates).filter(({ state }) => state === "OPEN" || !isDefault);
  let matching = live.filter((each) => owners.includes(ownerOf(each) ?? "") || (inBase && !each.isCrossRepository));
  if (matching.length === 0 && head.anyOwner && new Set(live.map(ownerOf)).size === 1) matching = live;
  return matching.toSorted((a, b) => Number(b.state === "OPEN") - Number(a.state === "OPEN"));
}

/** Why the first of `matching` may not be the one that was meant. */
export function doubtAbout(
  [chosen, ...others]: readonly BranchPull[],
  branch: string,
  ofWorkflow?: number,
): string | undefined {
  if (!chosen) return undefined;
  const cure = "Name a pull request by number if you meant another.";
  if (ofWorkflow !== undefined && ofWorkflow !== chosen.number)
    return `Using #${chosen.number}, of the branch "${branch}", and not the workflow's #${ofWorkflow}. ${cure}`;
  if (chosen.state !== "OPEN")
    return `The branch "${branch}" has no open pull request. Using #${chosen.number}, which is ${chosen.state.toLowerCase()}. ${cure}`;
  const rivals = others.filter(({ state }) => state === "OPEN").map(({ number }) => `#${number}`);
  if (rivals.length === 0) return undefined;
  return `The branch "${branch}" has several open pull requests. Using #${chosen.number}, not ${rivals.join(" or ")}. ${cure}`;
}

/** The open pull requests of this repository whose head is that commit. GitHub also lists those that go on from it. */
export function pullsAt({ nameWithOwner, tip }: ResultOf<typeof CommitCandidates>, commit: string): number[] {
  return nodesOf(ofType(tip)?.candidates)
    .filter((pull) => pull.state === "OPEN" && pull.headRefOid === commit)
    .flatMap(({ number, repository }) => (repository.nameWithOwner === nameWithOwner ? number : []));
}

/** `branch` or `owner:branch`, as typed. */
export function typedHead(text: string): Head {
  const [, owner, branch] = /^([\w-]+):(.+)$/.exec(text) ?? [];
  return owner && branch ? { branch, homes: [{ owner }], exact: true } : { branch: text, homes: [], anyOwner: true };
}
