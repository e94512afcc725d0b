import { type Authored, authorFilter, loginOf } from "../base/login";

export interface Words extends Authored {
  author?: { login: string; __typename?: string } | null;
  body: string;
  viewerDidAuthor?: boolean;
  authorAssociation?: string;
  /** Of a review. */
  authorCanPushToRepository?: boolean;
  /** Of a comment in a thread. */
  pullRequestReview?: { authorCanPushToRepository?: boolean } | null;
}

/** `pushers` are the logins known to have write access. */
export type TrustPolicy = (words: Words, pushers: ReadonlySet<string>) => boolean;

const COLLABORATORS = "@collaborators";

/**
 * To an app's token, a private member's association is `CONTRIBUTOR` or `NONE`, but their reviews still say that
 * they can push: https://github.com/actions/github-script/issues/643
 */
export function canPush({ authorCanPushToRepository, pullRequestReview, author }: Words): boolean {
  const pushes = authorCanPushToRepository ?? pullRequestReview?.authorCanPushToRepository;
  return pushes === true && author?.__typename === "User";
}

export function isCollaborator(words: Words): boolean {
  return ["OWNER", "MEMBER", "COLLABORATOR"].includes(words.authorAssociation ?? "") || canPush(words);
}

/** Trusts the viewer and those listed. Without a list, everybody is trusted. */
export function policyOf(trusted: readonly string[] | undefined): TrustPolicy {
  if (!trusted) return () => true;
  const isGroup = (entry: string): boolean => entry.toLowerCase() === COLLABORATORS;
  // A person can register an app's name, so an entry that says `[bot]` means only the app.
  const isApp = (entry: string): boolean => /\[bot\]$/i.test(entry.trim());
  const asApp = authorFilter(["@me", ...trusted.filter((entry) => !isGroup(entry))]);
  const asPerson = authorFilter(["@me", ...trusted.filter((entry) => !isGroup(entry) && !isApp(entry))]);
  const collaborators = trusted.some(isGroup);
  return (words, pushers) => {
    const who = { author: loginOf(words), byViewer: words.viewerDidAuthor };
    if (words.author?.__typename === "Bot") return asApp(who) || (collaborators && isCollaborator(words));
    return asPerson(who) || (collaborators && (isCollaborator(words) || pushers.has(who.author)));
  };
}
