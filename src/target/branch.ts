import type { BranchCandidates } from "../github/generated/selections";
import { type NodeOf, nodesOf, type ResultOf } from "../github/selection";
import type { Head } from "./checkout";

type Candidates = ResultOf<typeof BranchCandidates>;
type Candidate = NodeOf<Candidates["candidates"]>;

/** Which of the pull requests from branches of that name is the one meant: an open one first, then the newest. */
export function pickPull(
  { candidates, defaultBranchRef }: Candidates,
  head: Head,
  baseOwner: string,
): number | undefined {
  const ownerOf = (candidate: Candidate): string | undefined => candidate.headRepositoryOwner?.login.toLowerCase();
  const owners = (head.exact ? head.owners : [...head.owners, baseOwner]).map((owner) => owner.toLowerCase());
  // A closed pull request from the default branch is history, not that branch's pull request.
  const live = nodesOf(candidates).filter(({ state }) => state === "OPEN" || head.branch !== defaultBranchRef?.name);
  let matching = live.filter((candidate) => owners.includes(ownerOf(candidate) ?? ""));
  if (matching.length === 0 && head.anyOwner && new Set(live.map(ownerOf)).size === 1) matching = live;
  return (matching.find(({ state }) => state === "OPEN") ?? matching[0])?.number;
}

/** `branch` or `owner:branch`, as typed. */
export function typedHead(text: string): Head {
  const [, owner, branch] = /^([\w-]+):(.+)$/.exec(text) ?? [];
  return owner && branch ? { branch, owners: [owner], exact: true } : { branch: text, owners: [], anyOwner: true };
}
