import { posix } from "node:path";
import { jvmPlace } from "./jvm-frame";

export interface SourcePlace {
  path: string;
  line?: number;
}

const CHECKOUT =
  /^(?:\/(?:home|Users)\/runner\/work|\/__w|(?:[A-Za-z]:|\/[a-z])\/a|(?:[A-Za-z]:)?(?:\/[^/]+)*?\/_work)\/[^/]+\/[^/]+\//;
/** Where container actions and most images keep the project. `/_/` is what a deterministic .NET build calls it. */
const CONTAINER_ROOT = /^\/(?:github\/workspace|workspace|usr\/src\/app|app|src|code|checkout|_|var\/www\/html)\//;
/** A compiler that runs in `build/` calls the project's files `../src/a.c`. */
const FROM_BUILD_DIRECTORY = /^(?:\.\.\/)+/;
const DEPENDENCY =
  /node_modules[/\\]|(?:site|dist)-packages[/\\]|\bnode:[a-z_]|\.venv[/\\]|\(internal\/|<(?:frozen |internal:)|[/\\]gems[/\\]|\/lib\/(?:python\d|ruby\/|go[-/])|hostedtoolcache|\/usr\/(?:local\/go|include)\/|\/pkg\/mod\/|\/rustc\/|\.cargo[/\\](?:registry|git)|\.rustup[/\\]|\.pyx", line |\.pub-cache\/|\.terraform\/|\bvendor\/\S{1,300}\.php/;
const LIBRARY_FRAME =
  /^\s+(?:at |(?=\S+\(\S+(?: Method)?\)$))(?:\S+\/)?(?:(?:javax?|jdk|sun|com\.sun|junit|kotlinx?|scala|groovy|spock|android|io\.kotest)\.|org\.(?:spockframework|junit|apache|gradle|opentest4j|springframework|assertj|hamcrest|mockito|testng|codehaus|jetbrains|hibernate)\.|System\.|Xunit\.)/;

/** The look-behind gives each word one attempt. */
const PATH =
  /(?<![^\s("'`[=<│])(?<path>(?:file:\/\/\/?)?(?:[A-Za-z]:)?(?:[^\s:"'`([=<│][^\s:"'`=]*?\.[A-Za-z]\w{0,9}|\.\w+\.\w+|(?:[\w./-]*\/)?(?:Dockerfile|Gemfile|Rakefile|BUILD)))/
    .source;
const LINE = /(?<line>\d{1,8})\b/.source;
const SPELLINGS: readonly RegExp[] = [
  /^\s*File "(?<path>[^"<]+)", line (?<line>\d{1,8})/,
  // `My App/Cart.swift:1:2: `. Xcode's folders often have spaces in their names.
  /^[^\w/]{0,4}(?<path>(?:[\w.+-]+(?: [A-Z][\w.+-]*){0,3}\/)+[\w+-]+\.(?:swift|mm?)):(?<line>\d{1,8}):/,
  // `a.ts:1`, `a.ts(1,2)`, `A.java:[1,2]`, `a.kt: (1, 2)`, `a.cs:line 1`, `a.md#L1`
  new RegExp(`${PATH}(?::\\[?|(?:: | )?\\((?=\\d+[,:)])|:line |#L)${LINE}`),
  // `on a.tf line 1`, `in a.php on line 1`, `a.sh: line 1`, `'a.gradle' line: 1`, `file=a.ts,line=1`
  new RegExp(`${PATH}["'\`]?[:,]? ?(?:on |at |\\()?[Ll]ine(?:: | |=)${LINE}`),
  // `line 1 of a.sql`, `line 1, column 2 in a.toml`
  new RegExp(`\\b[Ll]ine ${LINE}(?:,? col(?:umn)? \\d+)? (?:of|in) (?:file )?["'\`]?${PATH}(?![\\w/])`),
  // `ERROR in ./a.ts 1:2`
  new RegExp(`${PATH} ${LINE}:\\d+(?:-\\d+)?$`),
];
const BARE_PATH = new RegExp(`${PATH}(?=$|[\\s:,'"\`)])`);
/** MSBuild numbers the projects that it builds side by side: `2>a.cs(1,2)`. */
const BUILD_NODE = /^ *\d{1,3}(?::\d{1,3})?>/;
/** A host and port are written like a file and line. */
const HOST = /^[^/]*\.(?:com|org|net|io|dev|internal|local|localhost|svc)$/;
/** So are a test's method and line, in Maven's summary: `CartTest.total:3`. */
const METHOD =
  /^[A-Z][^/]*(?:Tests?\d*|IT)\.(?!(?:java|kts?|groovy|scala|cs|fs|vb|php|swift|[cm]?[jt]sx?|py|rb|cpp|cc|mm?|hs|elm)$)\w+$/;

export function mentionsDependency(line: string): boolean {
  return DEPENDENCY.test(line) || LIBRARY_FRAME.test(line);
}

function slashed(path: string): string {
  return path.replace(/^file:\/\/(?:\/(?=[A-Za-z]:))?/, "").replace(/\\+/g, "/");
}

/** The path from the repository's root, or undefined for a file that is not the project's own. */
function projectPath(printed: string): string | undefined {
  const full = slashed(printed);
  const root = [CHECKOUT, CONTAINER_ROOT].find((prefix) => prefix.test(full)) ?? FROM_BUILD_DIRECTORY;
  const path = posix.normalize(full.replace(root, ""));
  const outside = /^(?:[/~]|[A-Za-z]:|\.\.?(?:\/|$))/.test(path);
  return outside || HOST.test(path) || METHOD.test(path) || mentionsDependency(path) ? undefined : path;
}

/** A place as the log spells it, which need not be in the project. */
function printedPlace(text: string): SourcePlace | undefined {
  const frame = jvmPlace(text);
  if (frame) return frame;
  // In `f(A.java:3)` the path begins after the bracket; in `app/(shop)/page.tsx:3` it does not.
  const spaced = text.replace(BUILD_NODE, "").replace(/(?<=[\w>])\((?!\d)|(?<=[─-])\[/g, " ");
  for (const spelling of SPELLINGS) {
    const { path, line } = spelling.exec(spaced)?.groups ?? {};
    if (path) return { path, line: Number(line) || undefined };
  }
  return undefined;
}

/** The first place in the project that any of the lines names. */
export function firstPlace(lines: readonly string[]): SourcePlace | undefined {
  for (const line of lines) {
    const place = mentionsDependency(line) ? undefined : printedPlace(line);
    if (place && projectPath(place.path)) return place;
  }
  return undefined;
}

/** A file that the line names without a line number. The `a/` and `.orig` of a diff are not part of it. */
export function namedFile(line: string): SourcePlace | undefined {
  const path = BARE_PATH.exec(line.replace(/^diff --git a\//, "").replace(BUILD_NODE, ""))?.groups?.path?.replace(
    /\.orig$/,
    "",
  );
  return path && projectPath(path) ? { path } : undefined;
}

/** Makes a printed place repository-relative. `directory` is where the program ran, when the log says. */
export function resolvePlace(place: SourcePlace | undefined, directory?: string): SourcePlace | undefined {
  const path = place && projectPath(place.path);
  if (!path) return undefined;
  const wasRelative = !/^(?:[/\\]|[A-Za-z]:|file:)/.test(place.path);
  const needsDirectory = directory && wasRelative && !path.startsWith(`${directory}/`);
  return {
    path: (needsDirectory && projectPath(posix.join(directory, slashed(place.path)))) || path,
    line: place.line,
  };
}
