import { PrrError } from "../base/errors";
import { loginOf } from "../base/login";
import type { Reporter } from "../base/system";
import { plural } from "../base/text";
import { parseRepositoryConfig, REPOSITORY_CONFIG } from "../config/settings";
import { canPush, policyOf, type TrustPolicy, type Words } from "./policy";

const withheld = new WeakSet<object>();

/** Whether the gate has emptied this comment's body. */
export function isWithheld(words: Words): boolean {
  return withheld.has(words);
}

/**
 * Empties every body that an untrusted author wrote, before any command sees the answer. It fails closed: until it
 * knows whom to trust, only the viewer's own words pass.
 */
export class TrustGate {
  private policy?: TrustPolicy;
  private readonly pushers = new Set<string>();

  /** `chosen` gives the list from the flag or the user's config. Either one outranks the repository's. */
  constructor(
    private readonly chosen: () => string[] | undefined,
    private readonly reporter: Reporter,
  ) {}

  /** Whether a query for other people's words must bring the repository's setting along. */
  needsFile(): boolean {
    const chosen = this.policy ? undefined : this.chosen();
    if (chosen) this.policy = policyOf(chosen);
    return !this.policy;
  }

  /** A token may be allowed to read comments but not files. */
  tolerates(error: { message: string; type?: string; path?: (string | number)[] }): boolean {
    if (!error.path?.includes("trustFile") || (error.type !== "FORBIDDEN" && error.type !== "INSUFFICIENT_SCOPES"))
      return false;
    const message = `The token may not read ${REPOSITORY_CONFIG}, so any trust list there is not applied. Pass --trusted, or grant contents: read.`;
    this.reporter.warn("config_unreadable", message);
    return true;
  }

  /** Returns all the posts in the answer. */
  screen(data: unknown): Words[] {
    const found: Words[] = [];
    const visit = (value: unknown): void => {
      if (typeof value !== "object" || value === null) return;
      if ("body" in value) found.push(value as Words);
      if ("trustFile" in value && this.needsFile()) this.policy = policyOf(trustedIn(value.trustFile));
      for (const key in value) visit((value as Record<string, unknown>)[key]);
    };
    visit(data);
    const trusts = this.policy ?? policyOf([]);
    for (const words of found.filter(canPush)) this.pushers.add(loginOf(words));
    for (const words of found) {
      if (words.body === "" || trusts(words, this.pushers)) continue;
      words.body = "";
      withheld.add(words);
    }
    return found;
  }
}

/** The list in an answer to `TrustFile`. */
export function trustedIn(file: unknown): string[] | undefined {
  if (!file) return undefined;
  const { text } = file as { text?: string | null };
  if (typeof text === "string") return parseRepositoryConfig(text).trusted;
  throw new PrrError(
    "config_invalid",
    `${REPOSITORY_CONFIG} on the default branch is not a text file.`,
    "Save it as UTF-8, or pass --trusted.",
  );
}

/** Counts the withheld comments that a command leaves out, so that nothing disappears unsaid. */
export class Withheld {
  count = 0;
  private readonly logins = new Set<string>();

  /** True when the words may be shown. Otherwise counts them. */
  admit = (post: { author: string; withheld: boolean }): boolean => {
    if (!post.withheld) return true;
    this.count++;
    this.logins.add(post.author);
    return false;
  };

  get authors(): string[] | undefined {
    return this.count > 0 ? [...this.logins].sort() : undefined;
  }

  get notice(): string | undefined {
    return (
      this.authors && `${plural(this.count, "comment")} by untrusted authors not shown: ${this.authors.join(", ")}.`
    );
  }

  /** For output that is an array, and so has no place for the count. */
  report(reporter: Reporter): void {
    if (this.notice) reporter.warn("untrusted_omitted", this.notice);
  }
}
