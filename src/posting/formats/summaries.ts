// What a tool says about its run as a whole. Tools word it in many ways, but from few words. A line with any other
// word is no summary, so that a complaint is never taken for one.

export interface ToolSummary {
  /** `progress` says nothing of the outcome. `idle`: no file was checked. */
  says: "clean" | "problems" | "progress" | "idle";
  /** How many findings the report holds at least. */
  count?: number;
}

const PROBLEM =
  "(?:error|warning|issue|problem|offen[sc]e|violation|finding|failure|information|info|note|notice|hint|suggestion|" +
  "message|diagnostic|alert|bug|defect|lint|typo|smell|vulnerabilitie|vulnerability|leak|serious|failed)s?";
const UNIT = "(?:file|module|package|target|source|director(?:y|ie)|line|rule|check|test|thread|contract)s?";
const KIND = "(?:(?:new|lint|linting|style|type|code|syntax|security|total|source|name) )?";

const TALLY = new RegExp(
  String.raw`\b(\d+|no|zero|without) ${KIND}${PROBLEM}(?: or ${PROBLEM})*\b(?!: \d)|\b${PROBLEM}(?: found)?: (\d+)`,
  "g",
);
const AMOUNT = new RegExp(String.raw`\b(\d+|no)(?: of \d+)? ${KIND}${UNIT}\b|\b${UNIT}(?: \w+ed)?: \d+`, "g");
const TIME = /\b\d[\d.]* ?(?:[mµn]?s|m|secs?|(?:milli)?seconds?|minutes?)\b|\b\d\d:\d\d[\d:.]*|\b\d+ ?%|\b\d+\/\d+\b/g;
/** A path, a version, a flag, or a tool's name. */
const NAME = /^(?:\S*\w[./\\@]\w\S*|\.{0,2}\/\S*|--[\w-]+|\w*[a-z](?:lint|fmt)[\w-]*|[a-z]+-check|prettier|ruff)$/;

const words = (list: string): Set<string> => new Set(list.split(" "));
const PASSED = words(
  "ok passed pass success successful successfully succeeded clean valid good congratulations unchanged already",
);
const FAULTED = words("reformat reformatted fixable autocorrectable correctable remaining hidden fix");
const OF_THE_RUN = words(
  "analysing analyzing analysed analyzed analysis audit build checking checked checks compiling compiled complete " +
    "completed done elapsed finished formatted formatting found inspecting inspected linting linted processed " +
    "processing ran running scanning scanned starting summary total took",
);
const JOINING = words(
  "a all and applied are at available be been can check code configuration corrected detected enabled everything " +
    "file files fixed fixes for generated has have identified in is left lint looks name of on option potentially " +
    "reported result results same the time to using was were with would",
);

/** Lines with words of their own. */
const SET_PHRASES: [RegExp, ToolSummary["says"]][] = [
  [/^Your code has been rated at 10[.\d]*\/10|^All matched files use Prettier code style!$|^Audit done\.$/, "clean"],
  [/^Checked [1-9]\d* files? in \S+ No fixes (?:applied|needed)\.$|^0$|^[\w -]+\.{5,}Passed$/, "clean"],
  [/^Finished .{1,80} target\(s\) in [\w. ]+$|^[1-9]\d* mods\/funs, found no issues\.?$/, "clean"],
  [/^Your code has been rated|^Oh no!\W*$|^Offenses:$|^Errors {2}Files$|^\d+$|^\* [\w-]+: \d+$/, "problems"],
  [/^\d+ {2,}(?:\S+:\d+$|[A-Z]+\d+ )|^[.CWEFRI]*[CWEFRI][.CWEFRI]*$|^\*{5,} Module \S+$|^# \S+$/, "problems"],
  [/^In file included from |^from \S+:\d+[,:]$|^\S+: (?:In|At) |^For more information about /, "problems"],
  [/^(?:[-=_─]{5,}|\.+)$|^> \S+@\S+ \S+|^(?:Analy[sz]ing|Linting) \w+\.{3}$|^Skipped \d+ files?$/, "progress"],
  [
    /^(?:Checking |Compiling )?[\w-]+ v\d\S*(?: \(.*\))?$|^Finding: \S+$|^(?:Note: )?Using configuration file \S+$/,
    "progress",
  ],
  [/^\d+\/\d+ \[\W+\] +\d+%$/, "progress"],
];

export function summaryIn(line: string): ToolSummary | undefined {
  if (line.length > 300) return undefined;
  const says = SET_PHRASES.find(([phrase]) => phrase.test(line))?.[1];
  if (says) return { says };
  const counts: number[] = [];
  let [amounts, idle] = [0, false];
  const rest = plainWords(line)
    .replace(TALLY, (_, before?: string, after?: string) => {
      counts.push(Number(before ?? after) || 0);
      return "";
    })
    .replace(AMOUNT, (found: string, amount?: string) => {
      idle ||= amounts++ === 0 && /^(?:0|no)$/.test(amount ?? found.split(" ").at(-1) ?? "");
      return "";
    })
    .replace(/\bno fixes\b/, "")
    .split(/[ :]+/)
    .filter(Boolean);
  const has = (set: Set<string>): boolean => rest.some((word) => set.has(word));
  const isKnown = (word: string): boolean => [PASSED, FAULTED, OF_THE_RUN, JOINING].some((set) => set.has(word));
  const others = rest.filter((word) => !isKnown(word));
  if (!others.every((word) => /^\d+$/.test(word))) return undefined;
  const count = Math.max(0, ...counts);
  // What a tool has mended is counted, but not listed.
  if (count > 0 || has(FAULTED)) return { says: "problems", count: /fixed|corrected/.test(line) ? 0 : count };
  if (others.length > 0) return undefined;
  if (idle) return counts.length > 0 ? { says: "idle" } : undefined;
  if (counts.length > 0 || has(PASSED)) return { says: "clean" };
  return has(OF_THE_RUN) ? { says: "progress" } : undefined;
}

/** In lower case, without times and signs, and with `name` for each name. */
function plainWords(line: string): string {
  return line
    .toLowerCase()
    .replaceAll("(s)", "s")
    .split(/\s+/)
    .map((word) => (/[a-z]{2}|\.[a-z]|^v\d/.test(word) && !/^[\d.]+\w+\W*$/.test(word) && isName(word) ? "name" : word))
    .join(" ")
    .replace(TIME, "")
    .replace(/[^\p{L}\d:]+/gu, " ");
}

function isName(word: string): boolean {
  return NAME.test(word.replace(/^[(['"`]+|[)\]'"`.,:!]+$/g, "")) && !/error|exception|fail/.test(word);
}
