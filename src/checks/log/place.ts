export interface Place {
  path: string;
  line?: number;
}

const CHECKOUT = /^(?:\/(?:home|Users)\/runner\/work|\/__w|[A-Za-z]:\/a|(?:\/[^/]+)*?\/_work)\/[^/]+\/[^/]+\//;
/** Where container actions and most images keep the project. */
const CONTAINER_ROOT = /^\/(?:github\/workspace|workspace|usr\/src\/app|app)\//;
const DEPENDENCY =
  /node_modules[/\\]|(?:site|dist)-packages[/\\]|\bnode:[a-z]|\(internal\/|<(?:frozen |internal:)|[/\\]gems[/\\]|\/lib\/(?:python\d|ruby\/|go[-/])|hostedtoolcache|\/usr\/(?:local\/go|include)\/|\/pkg\/mod\/|\/rustc\/|\.cargo[/\\](?:registry|git)|\.rustup[/\\]/;

/** `a.ts:1`, `a.ts(1,2)` and Maven's `A.java:[1,2]`. The look-behind gives each word one attempt. */
const PLACE =
  /(?<![^\s("'`])((?:file:\/\/\/?)?(?:[A-Za-z]:)?[^\s:"'`(][^\s:"'`]*?\.[A-Za-z]\w{0,9})(?::\[?|\()(\d{1,8})\b/;
/** A host and port are written like a file and line. */
const HOST = /^[^/]*\.(?:com|org|net|io|dev|internal|local|svc)$/;
const PYTHON_PLACE = /^\s*File "([^"<]+)", line (\d{1,8})/;

export function mentionsDependency(line: string): boolean {
  return DEPENDENCY.test(line);
}

/** The path from the repository's root, or undefined for a file that is not the project's own. */
function projectPath(printed: string): string | undefined {
  const slashed = printed.replace(/^file:\/\/(?:\/(?=[A-Za-z]:))?/, "").replaceAll("\\", "/");
  const path = slashed.replace(CHECKOUT.test(slashed) ? CHECKOUT : CONTAINER_ROOT, "").replace(/^(?:\.\/)+/, "");
  const outside = /^(?:[/~]|[A-Za-z]:)|(?:^|\/)\.\.(?:\/|$)/.test(path);
  return outside || path === "" || mentionsDependency(path) ? undefined : path;
}

/** A place as the log spells it, which need not be in the project. */
function printedPlace(text: string): Place | undefined {
  // In `f(A.java:3)` the path begins after the bracket; in `app/(shop)/page.tsx:3` it does not.
  const match = PYTHON_PLACE.exec(text) ?? PLACE.exec(text.replace(/(?<=[\w>])\((?!\d)/g, " "));
  return match?.[1] ? { path: match[1], line: Number(match[2]) || undefined } : undefined;
}

/** The first place in the project that any of the lines names. */
export function firstPlace(lines: readonly string[]): Place | undefined {
  for (const line of lines) {
    const place = mentionsDependency(line) ? undefined : printedPlace(line);
    if (place && !HOST.test(place.path) && projectPath(place.path)) return place;
  }
  return undefined;
}

/** Makes a printed place repository-relative. `directory` is where the program ran, when the log says. */
export function resolvePlace(place: Place | undefined, directory?: string): Place | undefined {
  const path = place && projectPath(place.path);
  if (!path) return undefined;
  const wasRelative = !/^(?:[/\\]|[A-Za-z]:|file:)/.test(place.path);
  const needsDirectory = directory && wasRelative && !path.startsWith(`${directory}/`);
  return { path: needsDirectory ? `${directory}/${path}` : path, line: place.line };
}
