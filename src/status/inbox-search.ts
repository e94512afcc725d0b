import { mayBeTooHeavy, withoutHeavyRetries } from "../github/batches";
import type { GitHub } from "../github/client";
import type { GraphqlError } from "../github/failure";
import { Inbox } from "../github/generated/selections";
import type { InboxPullFragment } from "../github/generated/types";
import { nodesOf, ofType } from "../github/selection";
import type { NamedRepository } from "../pull/names/reference";

const MOST_PULLS = 50;
const SMALL_PAGE = 10;
const SEARCHES = ["requested", "reviewed", "own"] as const;
type SearchName = (typeof SEARCHES)[number];

export type InboxHits = Record<SearchName, InboxPullFragment[]> & { more: boolean };

/** The latest open pull requests that may wait for the viewer, with no more of each than its row shows. */
export async function searchInbox(github: GitHub, repository?: NamedRepository): Promise<InboxHits> {
  return search(withoutHeavyRetries(github), repository, MOST_PULLS).catch((error) => {
    if (!mayBeTooHeavy(error)) throw error;
    return search(github, repository, SMALL_PAGE);
  });
}

async function search(github: GitHub, repository: NamedRepository | undefined, count: number): Promise<InboxHits> {
  const { owner = "", name = "" } = repository ?? {};
  const open = `is:pr is:open archived:false sort:updated-desc${repository ? ` repo:${owner}/${name}` : ""}`;
  const variables = {
    requested: `${open} review-requested:@me`,
    reviewed: `${open} reviewed-by:@me -author:@me`,
    own: `${open} author:@me`,
    ...{ count, owner, name, inRepository: repository !== undefined },
  };
  // One organisation's single sign-on, say, must not hide what waits in the others.
  const tolerate = ({ path, message }: GraphqlError): boolean => {
    const isOneHit = path?.length === 3 && path[1] === "nodes";
    if (isOneHit) github.reporter.warn("incomplete", `Some pull requests could not be read: ${message}`);
    return isOneHit;
  };
  const hits: InboxHits = { requested: [], reviewed: [], own: [], more: true };
  const cursors: Partial<Record<`${SearchName}After`, string>> = {};
  for (let asked = 0; hits.more && asked < MOST_PULLS; asked += count) {
    const answer = await github.read({ ...Inbox, words: false }, { ...variables, ...cursors }, { tolerate });
    const [nowOwner = owner, nowName = name] = answer.repository?.nameWithOwner.split("/") ?? [];
    const moved = `${nowOwner}/${nowName}`.toLowerCase() !== `${owner}/${name}`.toLowerCase();
    if (moved) return search(github, { owner: nowOwner, name: nowName }, count);
    for (const kind of SEARCHES) {
      hits[kind].push(...nodesOf(answer[kind]).flatMap((node) => ofType(node) ?? []));
      cursors[`${kind}After`] = answer[kind].pageInfo.endCursor ?? cursors[`${kind}After`];
    }
    hits.more = SEARCHES.some((kind) => answer[kind].pageInfo.hasNextPage);
  }
  return hits;
}
