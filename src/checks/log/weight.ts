import { isHeading } from "./tidy";

/** How much a line looks like the cause of a failure, by its own words. */
export const Weight = { none: 0, faint: 1, possible: 2, likely: 3, strong: 4, certain: 5 } as const;

function anyOf(flags: string, ...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"), flags);
}

/** Whole words only: not `libgpg-error`, `errors.ts`, `on_failure` or `--fail`. */
function words(flags: string, ...patterns: RegExp[]): RegExp {
  return new RegExp(`(?<![\\w/\\\\.=$-])(?:${anyOf("", ...patterns).source})(?![\\w/\\\\=-]|\\.\\w)`, flags);
}

/** Passing tests, progress, echoed commands and quoted source, whatever words they hold. */
const HARMLESS = anyOf(
  "",
  /^\W{0,12}(?:[✓✔√✅]|PASS\b|\(pass\)|ok\b|OK\b|Passed |RUN |CONT |PAUSE |SKIP|Subtest: )/,
  /\b(?:PASSED|SKIPPED|XFAIL)\b|\.\.\. ?(?:ok|ignored|skipped)\b/,
  /^\s*(?:Compiling|Downloading|Downloaded|Collecting|Installing|Unpacking|Checking|Fetching|Requirement already) /,
  /^(?:\++ |\$ |\[command\]|##\[group\]|-- (?:Performing|Looking|Check)|checking )/,
  /^\s*(?:> *)?\d+ +[|│](?! (?:ERROR|WARNING) )/,
  /^\s*(?:at \S|File "|raise |throw |except\b|catch\b|if |echo |def |return |console\.\w+$|\/\/)/,
);
const ZERO_COUNT =
  /\b(?:0|no|without) (?:errors?|failed|failures?|vulnerabilities)\b|\b(?:errors?|fail(?:ed|ures?)?)[:=]? *0\b/gi;
const WARNING = words("i", /warn(?:ing)?|\w+Warning|deprecated|notice|note:|hint:|help:|retrying|ignored|ignoring/);
const CHATTER = words("", /INFO|DEBUG|TRACE|level=(?:info|debug)/);

/** Says that something failed, but not why. */
const CONSEQUENCE = anyOf(
  "i",
  /exit(?:ed)?(?: with)?(?: non-zero| error)?(?: exit)? (?:code|status)|non-zero (?:exit|code)|\*\*\* .*Error \d/,
  /\bbuild (?:failed|failure|stopped)|^\W*(?:error:? )?command failed|ELIFECYCLE|could not compile|aborting due to/,
  /complete log of this run|re-?run (?:maven|with)|for more information|full stack trace|^\[ERROR\] (?:-> )?\[Help \d\]/,
  /^npm (?:ERR!|error) (?:path|command|workspace|location|errno|syscall|lifecycle)|^\W*(?:error|fail(?:ed)?)\W*$/,
  /^\[ERROR\] +(?:After correcting the problems|mvn <|Please refer to |Failures:$|Errors:$)/,
  /above exception|^\s*Traceback /,
);

const CRASH = words(
  "i",
  /segmentation fault|core dumped|SIG(?:SEGV|ABRT|KILL|BUS|ILL)|stack overflow|\w+Sanitizer:|illegal instruction/,
  /out of memory|OOMKilled|no space left|killed$|panic:|panicked at|fatal(?: \w+)? error/,
);
const ERROR_LABEL = anyOf(
  "",
  /(?<![\w/\\.=$-])(?:(?:[Ee]rror|ERROR|[Ff]atal)(?: ?\[[\w/-]+\]| [A-Z]+\d+| ?\(\w+\))? ?:|ERROR |FATAL|CRITICAL|CMake Error)/,
  /[a-z](?:Error|Exception)(?: \[\w+\])?(?:[:)]| at |$)|\[(?:ERROR|error|FAIL(?:ED)?)\]|level=(?:error|fatal)|\bERR[!_]/,
  /^\s*(?:[Ee]: |E {3}|error |npm error |Caused by:|! [A-Z[]|\d+:\d+ +error )|[Aa]ssertion.{0,80} failed/,
  /(?:[Aa]ssertion|[Ee]xception|[Ee]rror|Failure) (?:(?:was|has been) )?(?:thrown|raised|caught|occurred)\b.*:$/,
);
const FAILURE_MARK = anyOf(
  "",
  words("", /FAIL(?:ED|URES?)?|Fail(?:ures?|ed):|CONFLICT/),
  /^\s*not ok |\.{3}Failed$|[✗✘✖❌⨯✕]|^\s*× /,
);
const REASON = words(
  "i",
  /not found|no such|no \w+ named|does(?: not|n't) (?:exist|match)|not (?:defined|supported|allowed|permitted|installed|set|recognized|accessible)/,
  /denied|refused|unauthori[sz]ed|forbidden|timed out|deadline exceeded|rate limit|unreachable|unhealthy|connection reset/,
  /cannot|can't|could(?: not|n't)|unable to|failed to|undefined (?:reference|symbol)|unresolved|unbound variable|syntax error/,
  /bad gateway|service unavailable|internal server error|(?:HTTP|status|code|returned|error)\W{1,3}[45]\d\d/,
  /out of date|not up.to.date|not (?:met|meet|reached)|vulnerabilit(?:y|ies)|severity: (?:high|critical)/,
);
const COMPLAINT = words(
  "i",
  /errors?|fail(?:s|ed|ing|ures?)?|exception|timeout|aborted|crashed|rejected|violations?|conflicts?|unmet/,
  /invalid|undefined|missing|(?:un)?expected|unsupported|unknown|unrecognized|incompatible|mismatch|exceed(?:s|ed)|must|required|no \w+ found/,
);
/** A linter's `path:line: message`, or a place alone on its line. */
const DIAGNOSTIC =
  /^[\s│]*(?:[A-Za-z]:)?[^\s:]*(?:\.[A-Za-z]\w{0,9}|Dockerfile)(?::\d+(?::\d+)?(?::? |$)|\(\d+(?:,\d+)*\) ?: )/;
/** A formatter names a file, and never says "error". */
export const UNFORMATTED =
  /\bwould (?:be )?reformat|^\[warn\] \S+\.\w+$|^Diff in |^diff (?:--git|-u) |^--- (?!a\/)\S+\.\w+(?:\t|$)|\bnot (?:properly |correctly )?formatted|incorrectly sorted|needs? formatting/i;

export function weigh(line: string): number {
  if (line === "" || HARMLESS.test(line)) return Weight.none;
  const text = line.replace(ZERO_COUNT, "");
  const weight = byWords(text);
  if (UNFORMATTED.test(text) || saysWarningsFail(text)) return Math.max(weight, Weight.likely);
  if (CONSEQUENCE.test(text)) return Math.min(weight, REASON.test(text) ? Weight.likely : Weight.faint);
  const isSoftened = (WARNING.test(text) || CHATTER.test(text)) && !/\b(?:error|ERROR|Error|fatal)\b/.test(text);
  return isSoftened ? Math.min(weight, Weight.faint) : weight;
}

function byWords(text: string): number {
  if (CRASH.test(text)) return Weight.certain;
  const isSpecific = REASON.test(text) || DIAGNOSTIC.test(text);
  if (ERROR_LABEL.test(text)) return isSpecific ? Weight.certain : Weight.strong;
  if (FAILURE_MARK.test(text)) return isSpecific ? Weight.strong : Weight.likely;
  if (isSpecific) return Weight.likely;
  if (!COMPLAINT.test(text)) return Weight.none;
  return /\.[A-Za-z]\w{0,9}:\d/.test(text) || isHeading(text) ? Weight.likely : Weight.possible;
}

/** A warning or a linter's remark that names a place. It matters where warnings fail the step, or nothing else does. */
export function isRemark(line: string): boolean {
  return /\w[:(]\d|line \d|^\s*\d+:\d+ /.test(line) && !HARMLESS.test(line) && !CHATTER.test(line);
}

export function saysWarningsFail(line: string): boolean {
  return /too many warnings|warnings? (?:\w+ ){0,2}as errors?|[1-9]\d* (?:\w+ )?violations?\b/i.test(line);
}

/** The same for lines that differ only in numbers, such as times, ports and hashes. */
export function shapeOf(line: string): string {
  return line.replace(/[\da-f]{7,}|[\d\s.]+/g, "");
}

/** The lines of at least `least` weight, heaviest first, as indexes. */
export function heaviestOf(lines: readonly string[], least: number): number[] {
  return lines
    .map((line, at) => ({ at, weight: weigh(line) }))
    .filter(({ weight }) => weight >= least)
    .sort((a, b) => b.weight - a.weight)
    .map(({ at }) => at);
}

/** The few lines most worth showing of what a test printed: the heaviest, and the last. */
export function gistOf(printed: readonly string[]): string[] {
  const lines = [...new Map(printed.filter(Boolean).map((line) => [shapeOf(line), line])).values()];
  const heaviest = heaviestOf(lines, Weight.possible)
    .slice(0, 3)
    .flatMap((at) => (isHeading(lines[at] ?? "") ? [at, at + 1] : at));
  const lastCount = lines.length <= 6 ? 6 : 3;
  return lines.filter((_, at) => at >= lines.length - lastCount || heaviest.includes(at));
}
