import { CodeMask } from "../../markdown/code-mask";
import { botNamed, isBotLogin } from "../bots";
import { quotesTicket } from "../bots/reporters";
import type { Finding, PostText, Reading } from "../finding";
import type { Bot, Passage } from "./bot";
import { reportsFix } from "./fixed";
import { isBotNoise, isPersonNoise, isToolNoise } from "./noise";
import { type Read, readBot, readPerson } from "./parse-finding";
import { remarkAsks, titledByRequest } from "./remark";
import { type Parts, splitByStructure } from "./split";
import { type Criticism, criticismIn } from "./summaries";
import { firstPoint } from "./titles";

/** A post that is being read. */
interface PostSource {
  post: PostText;
  mask: CodeMask;
  byBot: boolean;
  /** Absent for a bot without a file of its own. */
  bot?: Bot;
}

/** What a post asks for, and what in it does not. A post in a thread always gives exactly one of either. */
export function readPost(post: PostText): Reading {
  const mask = new CodeMask();
  const source: PostSource = { post, mask, byBot: post.bot || isBotLogin(post.author), bot: botNamed(post.author) };
  const prose = mask.hide(post.body);
  if (post.kind === "inline" || post.kind === "reply") return readInThread(prose, source);
  if (post.body.trim() === "") return { findings: [], noise: [] };

  const { passages, rest } = source.bot?.buried?.(prose, mask) ?? { passages: [], rest: prose };
  const buried = readBuried(passages, source);
  const read = readText(rest, source);
  if (read.whole === "" && passages.length > 0) return buried;
  const body = readBody(rest, read, source);
  return {
    findings: [...buried.findings, ...body.findings],
    noise: [...buried.noise, ...body.noise],
    whole: body.whole,
  };
}

function readInThread(prose: string, source: PostSource): Reading {
  const read = readText(prose, source);
  const finding = source.post.kind === "reply" ? { ...read.finding, body: read.whole || undefined } : read.finding;
  return isNoise(read, source) ? asNoise(finding) : asFinding(finding);
}

/** The findings that a bot's own file has cut out. */
function readBuried(passages: readonly Passage[], { mask, bot }: PostSource): Reading {
  const readings = passages.map((passage) => {
    const { finding } = readBot(passage, mask, bot);
    if (passage.remark && !remarkAsks(finding)) return asNoise({ ...finding, setAside: true });
    const isFixed = finding.section === "duplicate" && reportsFix(finding);
    return asFinding(isFixed ? { ...finding, reportsFix: true } : titledByRequest(finding));
  });
  return { findings: readings.flatMap(({ findings }) => findings), noise: readings.flatMap(({ noise }) => noise) };
}

/** The text of a review or a comment, less what `readBuried` took. */
function readBody(prose: string, read: Read, source: PostSource): Reading {
  const { post, bot } = source;
  const { finding, whole } = read;
  const isWalkthrough = bot?.walkthrough?.test(whole) === true;
  const silent =
    whole === "" || (isWalkthrough && !bot?.verdict) || (!source.byBot && isNoise(read, source)) || quotesTicket(post);
  const criticism = isWalkthrough && bot?.verdict ? criticismIn(whole, bot.verdict) : undefined;
  const options = { isBoilerplate: bot?.folded, cutsOne: isWalkthrough && !criticism };
  const parts = silent ? undefined : splitByStructure(prose, source.mask, options);
  const reading = parts && readParts(parts, finding, isWalkthrough, source);
  if (reading) return reading;
  if (criticism) return asCriticism(finding, criticism);
  if (!silent && !isWalkthrough && !isNoise(read, source)) return asFinding(finding);
  const demandsChanges = post.kind === "review" && post.reviewState?.toUpperCase() === "CHANGES_REQUESTED";
  return demandsChanges ? asFinding({ ...finding, verdictOnly: true }) : asNoise(finding);
}

function readParts(parts: Parts, whole: Finding, isWalkthrough: boolean, source: PostSource): Reading | undefined {
  const { mask, bot } = source;
  if (parts.passages.length === 0) return source.byBot || parts.answered ? asNoise(whole) : undefined;
  // The bot's markers are those of its inline comments, so only its boilerplate is looked for.
  const cleaner = bot && { ...bot, markers: undefined };
  const findings = parts.passages.map((passage) => titled(readBot(passage, mask, cleaner).finding));
  const rest = readText(parts.rest, source);
  if (rest.whole !== "" && !isWalkthrough)
    findings.push(titled({ ...rest.finding, title: parts.restTitle ?? rest.finding.title, partOfBody: true }));
  return { findings, noise: [], whole: titled(whole) };
}

function readText(prose: string, { mask, byBot, bot }: PostSource): Read {
  return byBot ? readBot({ prose }, mask, bot) : readPerson(prose, mask);
}

function isNoise({ finding, whole }: Read, { post, mask, byBot, bot }: PostSource): boolean {
  if (finding.suggestion !== undefined) return false;
  if (byBot) return (post.kind !== "inline" || !finding.severity) && isBotNoise(whole, post, bot);
  // "Left some nits below" is rated by its keyword, and still asks for nothing itself.
  const isLabelled = finding.severity !== undefined && (post.kind === "inline" || finding.severity !== "low");
  if (isLabelled) return false;
  // A tool that runs under the viewer's login posts its notices and reports there too.
  const mayBeTool = post.own === true && post.kind === "comment" && whole.startsWith("#");
  return (
    isPersonNoise(whole, post) ||
    (mayBeTool && isToolNoise(readBot({ prose: mask.hide(whole) }, mask, undefined).whole))
  );
}

function asFinding(finding: Finding): Reading {
  return { findings: [titled(finding)], noise: [] };
}

/** A walkthrough is titled by what it is listed for. */
function asCriticism(finding: Finding, { opening, faultNames }: Criticism): Reading {
  const { title, rawTitle = title } = finding;
  return asFinding({ ...finding, title: firstPoint([opening]) || title, rawTitle, faultNames });
}

function asNoise(finding: Finding): Reading {
  return { findings: [], noise: [{ ...titled(finding), severity: undefined }] };
}

function titled(finding: Finding): Finding {
  return { ...finding, title: finding.title || "(no text)" };
}
