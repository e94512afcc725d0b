export interface Authored {
  author?: { login: string } | null;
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

/** What gh calls a deleted account, which has no login. */
export const GHOST = "ghost";

export function loginOf({ author }: Authored): string {
  return author?.login ?? GHOST;
}

/** Matches what any of `logins` wrote; `@me` is the viewer. No logins means anybody. */
export function authorFilter(
  logins: readonly string[] | undefined,
): (post: { author: string; byViewer?: boolean }) => boolean {
  if (!logins?.length) return () => true;
  const me = logins.some((login) => login.toLowerCase() === "@me");
  const keys = new Set(logins.filter((login) => login.toLowerCase() !== "@me").map(loginKey));
  return ({ author, byViewer }) => (me && byViewer === true) || keys.has(loginKey(author));
}
