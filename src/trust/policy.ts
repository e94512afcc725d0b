import { type Authored, authorFilter } from "../base/login";

export interface Words extends Authored {
  body: string;
  authorAssociation?: string;
}

export type Policy = (words: Words) => boolean;

const COLLABORATORS = "@collaborators";

export function isCollaborator({ authorAssociation }: Words): boolean {
  return authorAssociation === "OWNER" || authorAssociation === "MEMBER" || authorAssociation === "COLLABORATOR";
}

/** Trusts the viewer and those listed. Without a list, everybody is trusted. */
export function policyOf(trusted: readonly string[] | undefined): Policy {
  if (!trusted) return () => true;
  const isGroup = (entry: string): boolean => entry.toLowerCase() === COLLABORATORS;
  const listed = authorFilter(["@me", ...trusted.filter((entry) => !isGroup(entry))]);
  const collaborators = trusted.some(isGroup);
  return (words) => listed(words) || (collaborators && isCollaborator(words));
}
