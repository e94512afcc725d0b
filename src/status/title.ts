import { isWithheld, type TrustGate } from "../trust/gate";
import type { Words } from "../trust/policy";

/** A pull request's title, if its author is trusted. The gate looks only at bodies, so the title goes through as one. */
export function trustedTitle(gate: TrustGate, pull: Omit<Words, "body"> & { title: string }): string | undefined {
  const { author, authorAssociation, viewerDidAuthor, title } = pull;
  const words = { author, authorAssociation, viewerDidAuthor, body: title };
  gate.screen(words);
  return isWithheld(words) ? undefined : title;
}

export const UNTRUSTED_TITLE = "(by an untrusted author)";
