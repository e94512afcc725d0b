// `comments edit` and `comments delete`, and their older spellings under `review`, which differ in their reach and keys.

import { kindOfId } from "../../base/ref";
import { requiredBody } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { checkDeletable, deletePost, editPost } from "../../comments/edit";
import { type PostToChange, postToChange, type Reach } from "../../comments/lookup";
import type { GitHub } from "../../github/client";
import { refuseForbidden } from "../../github/conduct";
import { done, nested, prose, refSpan } from "../../output/blocks";
import type { Named } from "../../pull/names/ids";
import { refsOf } from "../../pull/names/refs";

/** The post that a command line names, and what the command may do to it. */
export interface ChosenPost {
  github: GitHub;
  named: Named<PostToChange>;
  reach: Reach;
}

type EditFlags = Parameters<typeof requiredBody>[0] & { dryRun: boolean };

/** `choose` is not called before the text is at hand, unless the editor has to open with the old one. */
export async function editChosen<Output>(
  flags: EditFlags,
  context: Context,
  choose: () => Promise<ChosenPost>,
  output: (id: string) => Output,
): Promise<Result<Output | DryRun>> {
  let opened: { github: GitHub; post: PostToChange } | undefined;
  const body = await requiredBody(flags, context, async () => {
    opened = await read(await choose());
    return { what: "the new text", text: opened.post.body };
  });
  const { github, post } = opened ?? (await readIfNeeded(await choose(), flags.dryRun));
  if (flags.dryRun) await refuseForbidden(github, [{ act: "edit", id: post.id }]);
  if (flags.dryRun) return wouldDo({ action: "edit", targets: [post.id], body });
  await editPost(github, post, body);
  return { data: output(post.id), view: () => [done("Edited", refSpan(post.id, refsOf(github)))] };
}

export async function deleteChosen<Output>(
  chosen: ChosenPost,
  dryRun: boolean,
  output: (post: PostToChange) => Output,
): Promise<Result<Output | DryRun>> {
  const { github, post } = await read(chosen);
  const { id, body, author, byViewer, withheld } = post;
  checkDeletable(post);
  if (withheld) github.reporter.warn("untrusted_omitted", `${author} is not trusted, so the text is not shown.`);
  if (dryRun) await refuseForbidden(github, [{ act: "delete", id }]);
  if (dryRun) return wouldDo({ action: "delete", targets: [id], body });
  await deletePost(github, post);
  const said = byViewer ? "Deleted" : `Deleted a comment by ${author}`;
  return { data: output(post), view: () => [done(said, refSpan(id, refsOf(github))), nested(prose(body))] };
}

async function read({ github, named, reach }: ChosenPost): Promise<{ github: GitHub; post: PostToChange }> {
  return { github, post: await postToChange(github, named, reach) };
}

/** Where anybody's post may be edited, its node id leaves nothing to find out, and the write is the only request. */
async function readIfNeeded(
  chosen: ChosenPost,
  dryRun: boolean,
): Promise<{ github: GitHub; post: Parameters<typeof editPost>[1] }> {
  const { github, named, reach } = chosen;
  if (dryRun || named.posts || !reach.others || kindOfId(named.id) === "thread") return read(chosen);
  return { github, post: { id: named.id, kind: reach.kind === "review" ? "review" : "inline" } };
}
