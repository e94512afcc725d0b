/**
 * Matches repository paths. A pattern with no `/` also matches the base name; a directory matches all below it;
 * a literal path matches itself even when it holds glob characters (`app/[id]/page.tsx`).
 */
export function pathMatcher(patterns: readonly string[]): (path: string) => boolean {
  const tests = patterns.map((given) => {
    const pattern = given.replace(/^\.[/\\]/, "").replace(/\/$/, "");
    const literal = pattern.replaceAll("\\", "/");
    const glob = new Bun.Glob(pattern);
    return (path: string): boolean =>
      literal === "." ||
      path === literal ||
      path.startsWith(`${literal}/`) ||
      glob.match(path) ||
      (!pattern.includes("/") && glob.match(path.slice(path.lastIndexOf("/") + 1)));
  });
  return (path) => tests.some((test) => test(path));
}

/** As `pathMatcher`, but no patterns means no filter. */
export function pathFilter(patterns: readonly string[] | undefined): (path: string) => boolean {
  return patterns?.length ? pathMatcher(patterns) : () => true;
}
