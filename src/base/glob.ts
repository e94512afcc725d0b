/** As `anchoredMatcher`, but a pattern with no `/` also matches the base name. */
export function pathMatcher(patterns: readonly string[]): (path: string) => boolean {
  const tidy = patterns.map((given) => given.replace(/^\.[/\\]/, "").replace(/\/$/, ""));
  const matchesWhole = anchoredMatcher(tidy.filter(Boolean));
  const names = tidy.filter((pattern) => !pattern.includes("/")).map((pattern) => new Bun.Glob(pattern));
  return (path) => matchesWhole(path) || names.some((glob) => glob.match(path.slice(path.lastIndexOf("/") + 1)));
}

/**
 * Matches repository paths from the top. A directory matches all below it, and `.` or "" is the top; a literal path
 * matches itself even when it holds glob characters (`app/[id]/page.tsx`).
 */
export function anchoredMatcher(patterns: readonly string[]): (path: string) => boolean {
  const tests = patterns.map((pattern) => {
    const literal = pattern.replaceAll("\\", "/");
    const glob = new Bun.Glob(pattern);
    return (path: string): boolean =>
      literal === "." || literal === "" || path === literal || path.startsWith(`${literal}/`) || glob.match(path);
  });
  return (path) => tests.some((test) => test(path));
}
