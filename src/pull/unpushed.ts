import { unique } from "../base/lists";
import { plural } from "../base/text";
import type { Git } from "../git/git";
import type { HeadBranchFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { matchingPulls } from "./lookup/branch";
import { Checkout } from "./lookup/checkout";
import { checkoutOf } from "./lookup/own-checkout";
import type { Pull } from "./pull";

/** What this checkout has, and the pull request lacks. */
export interface UnpushedWork {
  commits: number;
  /** Files that have feedback, and edits that are not committed. */
  edited: string[];
}

export interface HeadFacts extends HeadBranchFragment {
  /** Where the branch is on GitHub, which the head can lag. Without it, the checkout's record of its pushes counts. */
  branchTip?: string;
}

/** Undefined when there is none, or the checkout is not on the pull request's branch. `paths` have feedback. */
export async function unpushedWork(
  pull: Pull,
  anyGit: Git,
  head: HeadFacts,
  paths: readonly string[],
): Promise<UnpushedWork | undefined> {
  const recent = nodesOf(head.recent).map(({ commit }) => commit.oid);
  const git = await checkoutOf(pull, anyGit, [head.headRefOid, recent[0]]);
  if (!(await git.root())) return undefined;
  const [local, isOnBranch] = await Promise.all([git.commit("HEAD"), isOnBranchOf(pull, git, head)]);
  if (!local || !isOnBranch) return undefined;
  const pushed = unique([...recent, head.headRefOid, head.branchTip ?? head.headRefOid]);
  const [commits, edited] = await Promise.all([
    pushed.includes(local) ? 0 : commitsBeyond(git, pushed, head),
    editedAmong(git, paths, recent[0] ?? local),
  ]);
  return commits > 0 || edited.length > 0 ? { commits, edited } : undefined;
}

/** As a sentence. */
export function describeUnpushed({ commits, edited }: UnpushedWork): string {
  const parts = [
    commits > 0 && `${plural(commits, "commit")} that the pull request lacks`,
    edited.length > 0 && `uncommitted edits to ${edited.join(", ")}`,
  ];
  return `This checkout has ${parts.filter(Boolean).join(", and ")}.`;
}

/** By the rules that find a branch's pull request. */
async function isOnBranchOf(pull: Pull, git: Git, head: HeadFacts): Promise<boolean> {
  const checkout = new Checkout(git, []);
  let wanted = await checkout.currentPull();
  if ("heads" in wanted && wanted.heads.length === 0) wanted = await checkout.detachedPull();
  if ("number" in wanted) return wanted.number === pull.number;
  if (wanted.commit === head.headRefOid) return true;
  const candidates = { nodes: [{ ...head, number: pull.number ?? 0, state: "OPEN" as const }] };
  const named = wanted.heads.filter(({ branch }) => branch === head.headRefName);
  const hasRemotes = (await git.config()).remotes().length > 0;
  if (hasRemotes && named.some((each) => matchingPulls({ candidates, defaultBranchRef: null }, each, pull.owner)[0]))
    return true;
  // The remote may be a mirror, or have the former name of a fork.
  const isNamesake = named.some(({ upstreamOf }) => !upstreamOf);
  return isNamesake && (await git.mergeBase(head.headRefOid, "HEAD")) === head.headRefOid;
}

/** Once somebody else has rewritten the branch, only the remote-tracking branch knows what was pushed from here. */
async function commitsBeyond(git: Git, pushed: readonly string[], head: HeadFacts): Promise<number> {
  if (head.branchTip && (await git.commit(head.branchTip))) return countBeyond(git, pushed);
  const config = await git.config();
  const owner = head.headRepositoryOwner?.login.toLowerCase();
  const all = config.remotes();
  const homes = all.filter((remote) => config.addresses(remote).some((each) => each.owner.toLowerCase() === owner));
  const tracking = (homes.length > 0 ? homes : all).map((remote) => `refs/remotes/${remote}/${head.headRefName}`);
  return countBeyond(git, [...pushed, ...tracking]);
}

/** HEAD is known to be none of `known`, so where git cannot count, it is at least one. */
async function countBeyond(git: Git, known: readonly string[]): Promise<number> {
  const excluded = known.map((revision) => `^${revision}`);
  return Number((await git.attempt(["rev-list", "--count", "--ignore-missing", "HEAD", ...excluded, "--"])) ?? 1);
}

/** Feedback keeps the name that its file had, perhaps as far back as the commit `since`. */
async function editedAmong(git: Git, paths: readonly string[], since: string): Promise<string[]> {
  if (paths.length === 0) return [];
  const flags = ["--porcelain", "-z", "--no-renames", "--untracked-files=no", "--ignore-submodules=dirty"];
  const entries = (await git.attempt(["status", ...flags]))?.split("\0") ?? [];
  const edited = entries.filter(Boolean).map((entry) => entry.slice("XY ".length));
  if (edited.every((path) => paths.includes(path))) return edited;
  const renames = await git.renamesSince(since);
  return edited.filter((path) => paths.some((each) => each === path || renames.get(each) === path));
}
