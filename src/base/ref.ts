// A ref is a short name for an id, worked out from that id alone. People keep refs in plans, so this must not change.

/** Without vowels, a ref is hardly ever a word or the name of a branch. */
const LETTERS = "bcdfghjklmnpqrstvwxz";
const SHORTEST = 5;
const LONGEST = 16;
const REF = new RegExp(`^[${LETTERS}]{${SHORTEST},${LONGEST}}$`);

/**
 * The first letter tells the kind. So a thread can clash only with another thread, and a command that reads just the
 * threads gives them the same refs as one that reads everything.
 */
const FIRST_LETTERS = {
  thread: "bcdfghk",
  inlineComment: "jlmn",
  buriedFinding: "pqrst",
  review: "vw",
  conversationComment: "x",
  other: "z",
} as const;
export type IdKind = keyof typeof FIRST_LETTERS;

const KINDS: Record<string, IdKind> = {
  PRRT: "thread",
  PullRequestReviewThread: "thread",
  PRRC: "inlineComment",
  PullRequestReviewComment: "inlineComment",
  PRR: "review",
  PullRequestReview: "review",
  IC: "conversationComment",
  IssueComment: "conversationComment",
};

export function kindOfId(id: string): IdKind {
  if (/\.[0-9a-f]{6}$/.test(id)) return "buriedFinding";
  // Old objects keep their base64 ids, which spell out the type.
  const [, type = ""] = /^([A-Z]+)_/.exec(id) ?? /^\d+:([A-Za-z]+)/.exec(Buffer.from(id, "base64").toString()) ?? [];
  return Object.hasOwn(KINDS, type) ? (KINDS[type] as IdKind) : "other";
}

/** Undefined when the text is not a ref. */
export function kindOfRef(text: string): IdKind | undefined {
  if (!REF.test(text)) return undefined;
  return (Object.keys(FIRST_LETTERS) as IdKind[]).find((kind) => FIRST_LETTERS[kind].includes(text.charAt(0)));
}

function longestRef(id: string): string {
  const bytes = Bun.CryptoHasher.hash("sha256", id);
  let ref = "";
  for (let at = 0; at < LONGEST; at++) {
    const letters = at === 0 ? FIRST_LETTERS[kindOfId(id)] : LETTERS;
    ref += letters.charAt(bytes.readUInt16BE(at * 2) % letters.length);
  }
  return ref;
}

/** The refs of the ids that are known together, such as those of one pull request. */
export class Refs {
  /** Hashed only when a ref is asked for, which JSON output never does. */
  private unhashed: string[];
  private readonly byStart = new Map<string, Map<string, string>>();

  constructor(ids: readonly string[] = []) {
    this.unhashed = [...ids];
  }

  add(ids: readonly string[]): this {
    this.unhashed = this.unhashed.concat(ids);
    return this;
  }

  /** Where two clash, both grow, so that the shorter form names neither. */
  of(id: string): string {
    const own = longestRef(id);
    const rivals = [...this.startingLike(own).values()].filter((other) => other !== own);
    let length = SHORTEST;
    while (rivals.some((other) => other.startsWith(own.slice(0, length)))) length++;
    return own.slice(0, length);
  }

  /** Every known id that the ref fits. */
  ids(ref: string): string[] {
    return [...this.startingLike(ref)].filter(([, longest]) => longest.startsWith(ref)).map(([id]) => id);
  }

  private startingLike(ref: string): Map<string, string> {
    for (const id of this.unhashed.splice(0)) {
      const longest = longestRef(id);
      const start = longest.slice(0, SHORTEST);
      this.byStart.set(start, (this.byStart.get(start) ?? new Map<string, string>()).set(id, longest));
    }
    return this.byStart.get(ref.slice(0, SHORTEST)) ?? new Map();
  }
}
