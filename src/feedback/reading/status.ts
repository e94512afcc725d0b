import type { Post } from "../finding";
import type { Bot } from "./bot";
import { isPleasantry } from "./pleasantry";

/** Bots that fill in a template about builds, previews and coverage, which `checks` covers. */
const REPORTERS =
  /^(?:vercel|netlify|codecov(?:-commenter)?|coveralls|sonar(?:qube)?cloud|changeset-bot|cla-?assistant|dependabot|renovate|linear|cloudflare-workers-and-pages|render|railway-app|pkg-pr-new)$/;
const DEMAND = /\b(?:must|before merg(?:e|ing))\b/i;

/** What makes a post a notice. Each accounts for the words that it matches, and for no others. */
const NOTICE = new RegExp(
  [
    String.raw`^\W{0,9}(?:(?:self|claude|code|ai|bot|review) ){1,4}(?:is (?:now |currently )?(?:reviewing|running|working|analy[sz]ing)|(?:has )?finished|encountered an error)`,
    String.raw`\breview (?:is )?(?:in progress|started|queued|skipped|paused|completed?)`,
    String.raw`\b(?:rate|usage) limit (?:exceeded|reached)|\b(?:reached|exceeded) your (?:[\w-]+ ){0,3}limits?`,
    String.raw`\b(?:trial|subscription) (?:has )?(?:expire[ds]|ended)|\bunable to review`,
    String.raw`\bdeploy(?:ment)? preview(?: for \S{1,60})?|\bpreview (?:deployment|url|is ready)|\bcoverage (?:report|summary)`,
    String.raw`\bno (?:new )?(?:issues|bugs|problems)(?: were)? found|\bfound no (?:new )?(?:issues|bugs|problems)`,
    "^(?:> )?Skipped: comment is from another GitHub bot",
  ].join("|"),
  "gim",
);

/** Stock phrases whose words could, in another order, ask for something. */
const STOCK = new RegExp(
  [
    "I['’]ll analy[sz]e this and get back to you",
    "(?:please )?(?:wait|try again|check back)(?! for| until)",
    "before (?:sending|requesting) another (?:message|review)",
    "ha(?:s|ve) exceeded the limit for the number of (?:chat messages|commits or files that can be reviewed)",
    String.raw`checked for bugs and \S{1,20} compliance`,
    "(?:to continue using code reviews, )?(?:you can )?(?:upgrade your (?:plan|account)|add credits to your account)",
    "and enable them for code reviews|you can see your limits|if you already have one|link your paid account",
  ].join("|"),
  "gi",
);

/** Nothing here negates, obliges, names a fault or tells the author to change something. */
const WORDS = new Set(
  (
    "self a an the this your you ve s have has been is are was be will it of for in on at to by with from and or all per " +
    "across claude code ai bot pr pull request review reviews reviewed reviewing task job run view see learn more details " +
    "here link log logs dashboard settings usage codex now later soon shortly next until pause continue may take few second " +
    "seconds minute minutes hour hours day days month am pm utc jan feb mar apr jun jul aug sep oct nov dec " +
    "file files change changes changed commit commits latest recent branch base head diff name project status " +
    "preview url deploy deployed deployment built building ready live available successful successfully visit inspect " +
    "updated expires generated coverage report summary total overall category percentage covered uncovered " +
    "line lines statements stmts branches functions funcs miss misses hits partials cover tests passed"
  ).split(" "),
);

/** A question, an alarm, a line of a file, or one of WORDS used as an order. */
const POINTED =
  /[?❌🚨👎]|\.[a-z]{1,5}:\d|^[^\w|]{0,9}(?:change|cover|review|run|deploy|inspect|log|pause|report) (?:the|this|your|a|all|it|more|tests)\b/iu;

const LONGEST = 20_000;

/** A notice about the bot itself or about a build, in which every word is accounted for. */
export function isBotStatus(text: string, login: string, kind: Post["kind"], bot: Bot | undefined): boolean {
  if (kind === "comment" && REPORTERS.test(login) && !DEMAND.test(text)) return true;
  if (text.length > LONGEST) return false;
  const plain = text.replace(/\]\([^()[\s]*\)|https?:\/\/[^\s|]+|\[!\w+\]|[*`[\]]/g, "");
  const name = new Set(login.split(/[^a-z\d]+/));
  const known = bot?.notice ? plain.replace(bot.notice, " ") : plain;
  // NOTICE knows any bot by the name "self".
  const named = known.replace(/^\W{0,9}(\w+)(?= )/, (opening, word) =>
    name.has(word.toLowerCase()) ? "self" : opening,
  );
  const rest = named.replace(NOTICE, " ");
  if (known === plain && rest === named) return false;
  return rest
    .replace(STOCK, " ")
    .replace(/^\| ?[\w-]+ *\|/gm, "|")
    .split(/\n|(?<=[.!]) /)
    .every((sentence) => isReport(sentence, name) || isPleasantry(sentence, kind));
}

function isReport(sentence: string, name: Set<string>): boolean {
  if (POINTED.test(sentence)) return false;
  const tokens = sentence.toLowerCase().match(/[\p{L}\p{N}@]+(?:[./_-][\p{L}\p{N}]+)*/gu) ?? [];
  const isFigureOrName = (token: string): boolean => /^[\d@]|^[\da-f]{7,40}$|[./]/.test(token) || name.has(token);
  return tokens.every((token) => WORDS.has(token) || isFigureOrName(token));
}
