import { hasCode, messageOf } from "../base/errors";
import { mapPooled } from "../base/lists";
import { loginOf } from "../base/login";
import { ifAny, ifTrue } from "../base/optional";
import { compareText } from "../base/text";
import { mayBeAboutOne, mayBeTooHeavy, readInBatches } from "../github/batches";
import { GitHub } from "../github/client";
import { CHECKS_REFUSED, type GraphqlError } from "../github/failure";
import { InboxOwn, InboxReviewed } from "../github/generated/selections";
import type { InboxPullFragment } from "../github/generated/types";
import { ofType, type Query } from "../github/selection";
import type { NamedRepository } from "../pull/names/reference";
import { Pull } from "../pull/pull";
import { isAboutOrigin, refusedPart } from "../pull/refusals";
import { TrustGate, trustedIn } from "../trust/gate";
import { REASONS, type Reason, reasonsToMend, reasonsToReturn } from "./inbox-reasons";
import { searchInbox } from "./inbox-search";
import { trustedTitle, UNTRUSTED_TITLE } from "./title";

const READS_AT_ONCE = 4;
/** When this many pull requests have failed and none has been read, the fault is GitHub's, and the rest are not tried. */
const OUTAGE_FAULTS = 4;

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
  /** The URLs of pull requests whose feedback or checks could not be read, and which may wait for you too. */
  unreadable?: string[];
}

export interface InboxScope {
  /** Without it, every repository on the host. */
  repository?: NamedRepository;
  /** The trust list of the flag or the user's config. Without it, each repository's own applies. */
  trusted?: string[];
}

interface InboxCandidate {
  pull: Pull;
  found: InboxPullFragment;
  reasons: Reason[];
  /** Why its feedback or its checks could not be read. */
  failure?: unknown;
}

/** The open pull requests that wait for the viewer. */
export async function readInbox(github: GitHub, scope: InboxScope): Promise<InboxList> {
  const { requested, reviewed, own, more } = await searchInbox(github, scope.repository);
  const byId = new Map([...requested, ...reviewed, ...own].map((found) => [found.id, found]));
  const candidates = [...byId.values()]
    .sort((a, b) => compareText(b.updatedAt, a.updatedAt) || compareText(a.url, b.url))
    .map((found): InboxCandidate => ({ pull: screened(github, found, scope), found, reasons: [] }));
  const among = (hits: readonly InboxPullFragment[]): InboxCandidate[] =>
    candidates.filter(({ found }) => hits.some(({ id }) => id === found.id));

  for (const { reasons } of among(requested)) reasons.push("review_requested");
  await Promise.all([
    addReasons(github, among(reviewed), InboxReviewed, reasonsToReturn),
    addReasons(github, among(own), InboxOwn, reasonsToMend),
  ]);
  const unread = candidates.filter(({ failure }) => failure);
  for (const { pull, failure } of unread)
    github.reporter.warn("incomplete", `${pull.label} may wait for you, but could not be read: ${messageOf(failure)}`);
  return {
    pull_requests: candidates.filter(({ reasons }) => reasons.length > 0).map(rowOf),
    more: ifTrue(more),
    unreadable: ifAny(unread.map(({ found }) => found.url)),
  };
}

/** Reads the details in batches. `why` reads a pull request on its own when it is given none. */
async function addReasons<Details extends object>(
  github: GitHub,
  candidates: readonly InboxCandidate[],
  query: Query<{ node: Details | null }, { id: string; withMilestones: boolean }>,
  why: (pull: Pull, details?: Exclude<Details, Record<PropertyKey, never>>) => Promise<Reason[]>,
): Promise<void> {
  const tolerate = (error: GraphqlError): boolean => {
    if (isAboutOrigin(error)) return true;
    if (refusedPart(error)) github.reporter.warn("checks_unreadable", CHECKS_REFUSED);
    // A pull request that is gone or refused comes as null, beside the others.
    return refusedPart(error) !== undefined || error.path?.length === 1;
  };
  const each = candidates.map(({ found }) => ({ id: found.id, withMilestones: false }));
  // One gate cannot serve several repositories, so each pull request's own does its work.
  const answers = await readInBatches(github, { ...query, words: false }, each, { tolerate });
  let isAnswering = answers.some((answer) => answer !== undefined);
  let faults = 0;
  await mapPooled(candidates, READS_AT_ONCE, async (candidate, at) => {
    const details = ofType(answers[at]?.node);
    candidate.pull.github.screen(details);
    try {
      candidate.reasons.push(...(await why(candidate.pull, details)));
      isAnswering = true;
    } catch (error) {
      const isOutage = !isAnswering && mayBeTooHeavy(error) && ++faults >= OUTAGE_FAULTS;
      if (isOutage || !mayBeAboutOne(error)) throw error;
      candidate.failure = error;
    }
  });
}

/** A `Pull` whose gate goes by its own repository's trust list. */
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

function rowOf({ pull, found, reasons }: InboxCandidate): InboxRow {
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
