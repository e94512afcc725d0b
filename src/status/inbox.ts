import { hasCode } from "../base/errors";
import { mapPooled } from "../base/lists";
import { loginOf } from "../base/login";
import { ifTrue } from "../base/optional";
import { compareText } from "../base/text";
import { isAboutOrigin } from "../checks/list";
import { GitHub } from "../github/client";
import { CHECKS_REFUSED, type GraphqlError } from "../github/failure";
import { Inbox } from "../github/generated/selections";
import type { InboxPullFragment, InboxQuery } from "../github/generated/types";
import { nodesOf, ofType } from "../github/selection";
import type { NamedRepository } from "../pull/names/reference";
import { Pull } from "../pull/pull";
import { TrustGate, trustedIn } from "../trust/gate";
import { refusedPart } from "./facts";
import { REASONS, type Reason, reasonsToMend, reasonsToReturn } from "./inbox-reasons";
import { trustedTitle, UNTRUSTED_TITLE } from "./title";

const MOST_PULLS = 50;
const FEWER_PULLS = 10;
const READS_AT_ONCE = 4;

export interface InboxRow {
  /** `owner/name`. */
  repository: string;
  number: number;
  title: string;
  draft?: true;
  author: string;
  url: string;
  updated_at: string;
  reasons: Reason[];
}

export interface InboxList {
  /** The latest updated first. */
  pull_requests: InboxRow[];
  /** There are older pull requests, which were not looked at. */
  more?: true;
}

export interface InboxScope {
  /** Without it, every repository on the host. */
  repository?: NamedRepository;
  /** The trust list of the flag or the user's config. Without it, each repository's own applies. */
  trusted?: string[];
}

/** The open pull requests that wait for the viewer. */
export async function readInbox(github: GitHub, scope: InboxScope): Promise<InboxList> {
  const { requested, reviewed, own } = await search(github, scope.repository).catch((error) => {
    if (!hasCode(error, "query_too_heavy", "server_error", "timeout")) throw error;
    return search(github, scope.repository, FEWER_PULLS);
  });
  const rows = new Map<string, InboxRow>();
  const add = <T extends InboxPullFragment>(
    pulls: readonly T[],
    why: (pull: Pull, found: T) => Promise<Reason[]>,
  ): Promise<unknown> =>
    mapPooled(pulls, READS_AT_ONCE, async (found) => {
      const pull = screened(github, found, scope);
      const reasons = [...(await why(pull, found)), ...(rows.get(found.id)?.reasons ?? [])];
      if (reasons.length > 0) rows.set(found.id, rowOf(pull, found, reasons));
    });
  await add(
    nodesOf(requested).flatMap((node) => ofType(node) ?? []),
    async () => ["review_requested"],
  );
  await add(
    nodesOf(reviewed).flatMap((node) => ofType(node) ?? []),
    reasonsToReturn,
  );
  await add(
    nodesOf(own).flatMap((node) => ofType(node) ?? []),
    reasonsToMend,
  );
  return {
    pull_requests: [...rows.values()].sort(
      (a, b) => compareText(b.updated_at, a.updated_at) || compareText(a.url, b.url),
    ),
    more: ifTrue([requested, reviewed, own].some(({ pageInfo }) => pageInfo.hasNextPage)),
  };
}

async function search(github: GitHub, repository?: NamedRepository, count = MOST_PULLS): Promise<InboxQuery> {
  const { owner = "", name = "" } = repository ?? {};
  const open = `is:pr is:open archived:false sort:updated-desc${repository ? ` repo:${owner}/${name}` : ""}`;
  const tolerate = (error: GraphqlError): boolean => {
    if (isAboutOrigin(error)) return true;
    if (refusedPart(error)) github.reporter.warn("checks_unreadable", CHECKS_REFUSED);
    // One organisation's single sign-on, say, must not hide what waits in the others.
    else if (!repository && error.type === "FORBIDDEN" && error.path?.length === 3)
      github.reporter.warn("incomplete", `Some pull requests could not be read: ${error.message}`);
    else return false;
    return true;
  };
  const variables = {
    requested: `${open} review-requested:@me`,
    reviewed: `${open} reviewed-by:@me -author:@me`,
    own: `${open} author:@me`,
    ...{ count, owner, name, inRepository: repository !== undefined, withMilestones: false },
  };
  // One gate cannot serve several repositories, so `screened` does its work.
  const answer = await github.read({ ...Inbox, words: false }, variables, { tolerate });
  const [nowOwner = owner, nowName = name] = answer.repository?.nameWithOwner.split("/") ?? [];
  const moved = `${nowOwner}/${nowName}`.toLowerCase() !== `${owner}/${name}`.toLowerCase();
  return moved ? search(github, { owner: nowOwner, name: nowName }, count) : answer;
}

/** Empties the untrusted words in `found`, by its own repository's list, and gives a `Pull` that reads by the same. */
function screened(github: GitHub, found: InboxPullFragment, scope: InboxScope): Pull {
  const { system, reporter, transport } = github;
  const { owner, name, trustFile } = found.home;
  let { trusted } = scope;
  try {
    trusted ??= trustedIn(trustFile);
  } catch (error) {
    if (scope.repository || !hasCode(error, "config_invalid")) throw error;
    reporter.warn("config_unreadable", `Only your own words are read in ${owner.login}/${name}: ${error.message}`);
    trusted = [];
  }
  const own = new GitHub(system, reporter, transport, new TrustGate(() => trusted, reporter), () => github.conduct);
  own.screen(found);
  return new Pull(own, owner.login, name, found.number);
}

function rowOf(pull: Pull, found: InboxPullFragment, reasons: readonly Reason[]): InboxRow {
  return {
    repository: `${pull.owner}/${pull.name}`,
    number: found.number,
    title: trustedTitle(pull.github.gate, found) ?? UNTRUSTED_TITLE,
    draft: ifTrue(found.isDraft),
    author: loginOf(found),
    url: found.url,
    updated_at: found.updatedAt,
    reasons: REASONS.filter((reason) => reasons.includes(reason)),
  };
}
