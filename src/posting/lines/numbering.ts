import { shortSha } from "../../base/text";
import { linesOf } from "../../diff/carry";
import { type FileDiff, isAdded, isRemoved, type Row } from "../../diff/model";
import type { Git } from "../../git/git";
import { readWorkingFile } from "../../git/working-file";
import type { Sources } from "../../pull/versions/to-head";
import { differsFromHead } from "../../pull/versions/to-head";
import type { ReadCommit } from "../../pull/versions/version";
import { commitsOf, type History, type Version } from "../../pull/versions/version";
import type { ReviewDocument } from "../formats/document";
import type { Policy } from "../policy";
import { filesOf, hasPlace } from "./entry-at-head";

const MERGE_REF = /^refs\/pull\/\d+\/merge$/;

/** Which version of the files a review's numbers count in. */
export interface Numbering {
  version: Version;
  /** `stated` by the user or the review; `likely`, since `diff view` showed it last or it is checked out; or only `assumed`. */
  certainty: "stated" | "likely" | "assumed";
  /** Nothing shows that the code was as there, so fixes become plain code. */
  unproven?: boolean;
  /** They may as well count in this commit, which `diff view` showed before a push. */
  orShown?: string;
  /** The commit of the pull request that the review is about, where that is known. */
  builtOn?: string;
}

type Review = Pick<ReviewDocument, "entries" | "checkedOut">;

export async function numberingOf(
  sources: Sources,
  history: History,
  review: Review,
  { countsIn }: Policy,
  { commit, how }: ReadCommit,
): Promise<Numbering> {
  if (how === "named") return { version: { commit }, certainty: "stated", builtOn: commit };
  if (countsIn === "checkout") return numberingOfCheckout(sources, history, review);
  const head = history.headRefOid;
  const certainty = how === "shown" && commit === head ? "likely" : "assumed";
  return { version: { commit: head }, certainty, orShown: commit === head ? undefined : commit, builtOn: commit };
}

/**
 * A linter ran on the working tree, which in Actions holds the merge commit and at home may hold edits:
 * https://github.com/actions/checkout/issues/426
 */
async function numberingOfCheckout(sources: Sources, history: History, review: Review): Promise<Numbering> {
  const { git, pull } = sources;
  const { reporter } = pull.github;
  const { checkedOut } = review;
  if (checkedOut && (await isLeftBehind(git, history, checkedOut))) {
    const message = `The report was made at ${shortSha(checkedOut)}, so its lines are carried from there, and its fixes are shown as plain code. If nothing was uncommitted then, pass that as --commit.`;
    reporter.warn("notice", message);
    return { version: { commit: checkedOut }, certainty: "assumed", unproven: true, builtOn: checkedOut };
  }
  const head = { version: { commit: history.headRefOid }, certainty: "assumed" } as const;
  const files = filesOf(
    sources,
    review.entries.filter((entry) => hasPlace(entry) && !entry.excerpt),
  );
  const root = await git.root();
  // Without a checkout, a workflow posts a report that another job made, most likely on the merge commit.
  if (root === undefined && (files.length === 0 || !isOnMergeRef(git))) return head;
  if (root !== undefined) {
    const differing = files.filter((file) => differsFromHead(root, file));
    if (differing.length === 0) return { ...head, certainty: "likely" };
    if (holdsTheChange(root, differing) || (await isOnThePull(git, history)))
      return { version: { workingTree: root }, certainty: "likely" };
  }
  reporter.warn(
    "notice",
    "There is no checkout of this pull request here, so the report's lines are taken for the head's, and its fixes are shown as plain code. Pass --commit with the commit that was linted.",
  );
  return { ...head, unproven: true };
}

/** An earlier commit of the pull request. While it is still checked out, the working tree says more: it has the edits too. */
async function isLeftBehind(git: Git, history: History, commit: string): Promise<boolean> {
  return commit !== history.headRefOid && commitsOf(history).includes(commit) && commit !== (await git.commit("HEAD"));
}

function isOnMergeRef({ system }: Git): boolean {
  return MERGE_REF.test(system.env.GITHUB_REF ?? "");
}

/** Whether most of the lines that the pull request adds are there, each under the line that it has above it. */
function holdsTheChange(root: string, files: readonly FileDiff[]): boolean {
  const found = files.flatMap((file) => {
    const working = readWorkingFile(root, file.path);
    const pairs = new Set(withLineAbove("refused" in working ? [] : linesOf(working.text)));
    return file.hunks.flatMap(({ rows }) => {
      const now = rows.filter((row) => !isRemoved(row));
      const added = withLineAbove(now.map(({ text }) => text)).filter((_, index) => isAdded(now[index] as Row));
      return added.map((pair) => pairs.has(pair));
    });
  });
  return found.filter(Boolean).length * 2 > found.length;
}

function withLineAbove(lines: readonly string[]): string[] {
  return lines.map((text, index) => `${lines[index - 1] ?? ""}\n${text}`);
}

/** The commit that is checked out, and then its parents. */
async function checkedOutCommits(git: Git): Promise<string[]> {
  // A shallow checkout hides a merge commit's parents from every other command.
  const [own, object] = await Promise.all([git.commit("HEAD"), git.attempt(["cat-file", "commit", "HEAD"])]);
  const parents = Array.from(object?.split("\n\n", 1)[0]?.matchAll(/^parent (\w+)$/gm) ?? [], ([, oid = ""]) => oid);
  return own === undefined ? [] : [own, ...parents];
}

async function isOnThePull(git: Git, history: History): Promise<boolean> {
  const [commits, branch] = await Promise.all([
    checkedOutCommits(git),
    git.attempt(["symbolic-ref", "--quiet", "--short", "HEAD"]),
  ]);
  return (
    commitsOf(history).some((oid) => commits.includes(oid)) ||
    branch?.trim() === history.headRefName ||
    (commits[0] !== undefined && commits[0] === git.system.env.GITHUB_SHA && isOnMergeRef(git))
  );
}

/** The commit that a review is about, if that is known not to be the head or built on it. */
export async function commitBehindHead({ git, diff }: Sources, { builtOn }: Numbering): Promise<string | undefined> {
  if (builtOn !== undefined) return builtOn === diff.head ? undefined : builtOn;
  const commits = await checkedOutCommits(git);
  if (commits.length === 0 || commits.includes(diff.head)) return undefined;
  return (await git.mergeBase(diff.head, "HEAD")) === diff.head ? undefined : commits[0];
}
