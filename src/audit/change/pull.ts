import { hasCode } from "../../base/errors";
import type { Git } from "../../git/git";
import { PullIntent } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import { loadDiff } from "../../pull/changes/patches";
import type { Pull } from "../../pull/pull";
import { fileTexts } from "../../pull/versions/file-text";
import { isWithheld } from "../../trust/gate";
import type { Change, Intent } from "./change";
import { GitHubSnapshot } from "./github-snapshot";
import { commitSnapshot, type RepositoryFiles } from "./snapshot";

export async function pullChange(pull: Pull, git: Git): Promise<Change> {
  const diff = await loadDiff(pull, git);
  const changed = diff.files.map((file) => file.path);
  const snapshotOf = async (commit: string): Promise<RepositoryFiles> =>
    (await git.hasAllOf(commit)) ? commitSnapshot(git, commit) : new GitHubSnapshot(pull, git, commit, changed);
  const [reviewed, trusted] = await Promise.all([snapshotOf(diff.head), snapshotOf(diff.base)]);
  return {
    label: pull.label,
    files: diff.files,
    newTexts: (paths) =>
      reviewed instanceof GitHubSnapshot ? reviewed.texts(paths) : fileTexts(pull, git, diff.head, paths),
    reviewed,
    trusted,
    intent: () => intentOf(pull).catch((error) => withoutIntent(pull, error)),
    incomplete: diff.incomplete(),
    pull: { pull, head: diff.head },
  };
}

async function intentOf(pull: Pull): Promise<Intent> {
  const data = await pull.read([PullIntent], {});
  const { title, body, latestCommits, ...authorship } = data;
  // The gate looks only at bodies, and passes an empty one. The title and the messages are the author's words too.
  const titleAsBody = { ...authorship, body: title };
  pull.github.gate.screen(titleAsBody);
  if (!isWithheld(titleAsBody))
    return { title, description: body, commits: nodesOf(latestCommits).map(({ commit }) => commit.message) };
  const message = "The author is not trusted, so prompts hold no title, description or commit message.";
  pull.github.reporter.warn("untrusted_omitted", message);
  return {};
}

/** A token may be allowed to read a pull request's patches and not its commits. The code can still be reviewed. */
function withoutIntent({ github }: Pull, error: unknown): Intent {
  if (!hasCode(error, "forbidden", "github_error")) throw error;
  github.reporter.warn("notice", `Prompts hold no title, description or commit message. ${error.message}`);
  return {};
}
