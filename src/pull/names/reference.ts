import { PrrError } from "../../base/errors";
import { parseRemoteUrl } from "../../git/remotes";
import { normaliseHost } from "../../github/host";

export interface Repository {
  host: string;
  owner: string;
  name: string;
}

/** A repository as typed, perhaps without its host. */
export type NamedRepository = Omit<Repository, "host"> & { host?: string };

/** What a URL's fragment points to. */
export interface Pointer {
  kind: "thread" | "review" | "comment";
  number: string;
}

export interface PullReference {
  repository?: NamedRepository;
  number?: number;
  /** `branch` or `owner:branch`. */
  branch?: string;
  pointer?: Pointer;
}

const PULL_URL = /^(?:https?:\/\/)?([\w.:-]+)\/([\w.-]+)\/([\w.-]+)\/pulls?\/(\d+)(?:[/?#.].*)?$/i;
const PULL_NUMBER = /^(?:(?:([\w.:-]+)\/)?([\w.-]+)\/([\w.-]+)#|#?)(\d+)$/;
const FRAGMENT = /(?:^|#)(discussion_r|discussion-diff-|r|pullrequestreview-|issuecomment-)(\d+)$/;

/** Without the spaces, and the `<…>` around a link, that pasting brings along. */
export function unwrapped(given: string): string {
  return given.trim().replace(/^<(.*)>$/, "$1");
}

/** Whether it names a pull request by its number, in any way. */
export function isPullAddress(text: string): boolean {
  return PULL_URL.test(text) || PULL_NUMBER.test(text);
}

/** Reads a pull request as people write or paste it. */
export function parsePullReference(given: string): PullReference {
  const text = unwrapped(given);
  const [, host, owner, name, number] = PULL_URL.exec(text) ?? PULL_NUMBER.exec(text) ?? [];
  if (number === undefined) {
    if (text && !text.includes("://") && !/\s/.test(text)) return { branch: text };
    throw new PrrError(
      "usage",
      `"${given}" does not name a pull request.`,
      "Give a number, owner/repo#42, a branch, or a URL with /pull/42.",
    );
  }
  if (Number(number) < 1 || Number(number) >= 2 ** 31)
    throw new PrrError("usage", `${number} is not a pull request number.`, "Check the number.");
  return {
    repository: owner && name ? { host: host && normaliseHost(host), owner, name } : undefined,
    number: Number(number),
    pointer: parsePointer(text),
  };
}

/** `#discussion_r1`, `#pullrequestreview-1` or `#issuecomment-1`, alone or at the end of a URL. */
export function parsePointer(text: string): Pointer | undefined {
  const [, prefix, number] = FRAGMENT.exec(text) ?? [];
  if (!number) return undefined;
  return {
    kind: prefix === "pullrequestreview-" ? "review" : prefix === "issuecomment-" ? "comment" : "thread",
    number,
  };
}

/** The numeric id of a comment or a review. Its URL has it on every host; `fullDatabaseId` is missing from older ones. */
export function numberInUrl(url: string): number {
  return Number(parsePointer(url)?.number ?? 0);
}

/** `[HOST/]OWNER/REPO` or a git URL. */
export function parseRepository(text: string, source: string): NamedRepository {
  const [, host, owner, name] = /^(?:([\w.-]+(?::\d+)?)\/)?([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/.exec(text) ?? [];
  const repository = owner && name ? { host, owner, name } : parseRemoteUrl(text);
  if (repository)
    return { host: repository.host && normaliseHost(repository.host), owner: repository.owner, name: repository.name };
  throw new PrrError("usage", `${source}: "${text}" is not a repository.`, "Write [HOST/]OWNER/REPO.");
}
