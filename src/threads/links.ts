import { PrrError } from "../base/errors";
import { chunk, unique } from "../base/lists";
import { kindOfId } from "../base/ref";
import type { GitHub } from "../github/client";
import { NodeLink, PullLink } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import type { Target } from "../pull/lookup/target";
import { postIdOf } from "../pull/names/name";

const NODES_A_REQUEST = 50;
const FRAGMENTS = { thread: "discussion_r", review: "pullrequestreview-", comment: "issuecomment-" };

export type PullTab = "" | "/files" | "/checks";

/** The pull request's page. If it was named by a link to a comment or a review, that link. */
export async function pullLink(target: Target, tab: PullTab): Promise<string> {
  const { url } = await (await target.pull()).read([PullLink], {});
  const { pointer } = target.reference;
  return pointer && tab !== "/checks" ? `${url}#${FRAGMENTS[pointer.kind]}${pointer.number}` : url + tab;
}

/** The addresses of threads, comments and reviews, by id. A finding inside a post has the post's. */
export async function linksOf(github: GitHub, ids: readonly string[]): Promise<Map<string, string>> {
  const urls = new Map<string, string>();
  for (const some of chunk(unique(ids.filter((id) => kindOfId(id) !== "other")), NODES_A_REQUEST)) {
    const asked = some.map((id) => ({ id: postIdOf(id) }));
    const answers = await github.readEach(NodeLink, asked, { tolerate: ({ type }) => type === "NOT_FOUND" });
    for (const [at, { node }] of answers.entries()) {
      const post = node && "comments" in node ? nodesOf(node.comments)[0] : node;
      if (post && "url" in post) urls.set(some[at] as string, post.url);
    }
  }
  return urls;
}

/** As `linksOf`, for ids that have to exist. */
export async function requireLinks(github: GitHub, ids: readonly string[]): Promise<string[]> {
  const urls = await linksOf(github, ids);
  const missing = ids.find((id) => !urls.has(id));
  if (missing === undefined) return unique([...urls.values()]);
  throw new PrrError("not_found", `Nothing was found for "${missing}".`, "`gh prr threads list` shows the refs.");
}
