import { PrrError } from "../../base/errors";
import { perObject } from "../../base/memo";
import { Refs } from "../../base/ref";
import type { GitHub } from "../../github/client";

export interface RefCandidate {
  ref: string;
  id: string;
  /** What tells it from the others. */
  about?: string;
}

const MOST_NAMED = 10;

/** The refs of all that this client has read. A reader adds every id, shown or not, so that no filter changes a ref. */
export const refsOf: (github: GitHub) => Refs = perObject(() => new Refs());

export function severalFit(given: string, candidates: readonly RefCandidate[]): PrrError {
  const named = candidates.slice(0, MOST_NAMED).map(({ ref, about }) => (about ? `${ref} (${about})` : ref));
  const message = `"${given}" fits ${candidates.length}: ${named.join(", ")}${candidates.length > MOST_NAMED ? ", …" : "."}`;
  return new PrrError("usage", message, "Give one of these refs.", { candidates });
}
