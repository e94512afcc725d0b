export interface Authored {
  author?: { login: string } | null;
  viewerDidAuthor?: boolean;
}

/** One spelling for a login however it was typed: any case, with or without `@` and `[bot]`. */
export function loginKey(login: string): string {
  const key = login
    .trim()
    .toLowerCase()
    .replace(/^@/, "")
    .replace(/\[bot\]$/, "");
  return key === "copilot" ? "copilot-pull-request-reviewer" : key;
}

/** A deleted account has no author; gh calls it `ghost`. */
export function loginOf({ author }: Authored): string {
  return author?.login ?? "ghost";
}

/** Matches what any of `logins` wrote; `@me` is the viewer. No logins means anybody. */
export function authorFilter(logins: readonly string[] | undefined): (post: Authored) => boolean {
  if (!logins?.length) return () => true;
  const me = logins.some((login) => login.toLowerCase() === "@me");
  const keys = new Set(logins.filter((login) => login.toLowerCase() !== "@me").map(loginKey));
  return (post) => (me && post.viewerDidAuthor === true) || keys.has(loginKey(loginOf(post)));
}
