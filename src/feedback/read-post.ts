// Sorts a post: feedback, noise, or neither, which is listed as unsure.

import { CodeMask } from "../markdown/code-mask";
import { sentencesOf } from "../threads/remarks/requests";
import { botNamed, isBotLogin } from "./bots";
import { reportsGoodNews } from "./bots/reporters";
import type { Bot, Passage } from "./bots/shared/bot";
import { reportsFix } from "./bots/shared/fixed";
import { remarkAsks, titledByRequest } from "./bots/shared/remark";
import type { Finding, PostText, Reading } from "./finding";
import { asksNothing, concernIn } from "./noise";
import { type Read, readBot, readPerson } from "./parse-finding";
import { saysMore } from "./structure/headings";
import { readLabel } from "./structure/label";
import { type Parts, splitByStructure } from "./structure/split";
import { describesChange, findsFault } from "./structure/summaries";
import { firstPoint } from "./structure/titles";

/** A post that is being read. */
interface PostSource {
  /** Its `bot` also goes by the login. */
  post: PostText;
  mask: CodeMask;
  /** Absent for a bot without a file of its own. */
  bot?: Bot;
}

/** What a post asks for, and what in it does not. A post in a thread always gives exactly one of either. */
export function readPost(given: PostText): Reading {
  const post = { ...given, bot: given.bot || isBotLogin(given.author) };
  const source: PostSource = { post, mask: new CodeMask(), bot: botNamed(post.author) };
  const prose = source.mask.hide(post.body);
  if (post.kind === "inline" || post.kind === "reply") return readInThread(prose, source);
  if (post.body.trim() === "") return { findings: [], noise: [] };

  const { passages, rest } = source.bot?.buried?.(prose, source.mask) ?? { passages: [], rest: prose };
  const buried = readBuried(passages, source);
  const read = readText(rest, source);
  const body = read.whole === "" && passages.length > 0 ? undefined : readBody(rest, read, source);
  const findings = [...buried.findings, ...(body?.findings ?? [])];
  return {
    findings: demandsChanges(post) ? findings.map(({ unsure: _, ...finding }) => finding) : findings,
    noise: [...buried.noise, ...(body?.noise ?? [])],
    whole: body?.whole,
  };
}

function readInThread(prose: string, source: PostSource): Reading {
  const { post, bot } = source;
  const read = readText(prose, source);
  const finding = post.kind === "reply" ? { ...read.finding, body: read.whole || undefined } : read.finding;
  const isNotice = post.kind === "reply" && bot?.walkthrough?.test(read.whole) && !concernIn(read.whole, bot);
  return isNotice || isNoise(read, source) ? asNoise(finding) : asFinding(finding);
}

/** The findings that a bot's own file has cut out. */
function readBuried(passages: readonly Passage[], { mask, bot }: PostSource): Reading {
  const readings = passages.map((passage) => {
    const { finding } = readBot(passage, mask, bot);
    if (passage.remark && !remarkAsks(finding)) return asNoise({ ...finding, setAside: true });
    return finding.section === "duplicate" && reportsFix(finding)
      ? asUnsure(finding)
      : asFinding(titledByRequest(finding));
  });
  return { findings: readings.flatMap(({ findings }) => findings), noise: readings.flatMap(({ noise }) => noise) };
}

/** The text of a review or a comment, less what `readBuried` took. */
function readBody(prose: string, read: Read, source: PostSource): Reading {
  const { post, mask, bot } = source;
  const { finding, whole } = read;
  if (whole === "" || isNoise(read, source)) return asSilent(finding, post);
  const isWalkthrough = bot?.walkthrough?.test(whole) === true;
  if (isWalkthrough && !bot?.verdict) return readTemplate(read, source);
  const parts = splitByStructure(prose, mask, { isBoilerplate: bot?.folded, cutsOne: isWalkthrough });
  if (parts.worthCutting) return readParts(parts, finding, isWalkthrough, source);
  if (parts.passages.length > 0) return asFinding(finding);
  if (isWalkthrough || reportsGoodNews(post, whole)) return readTemplate(read, source);
  // An answer repeats the label of the finding that it settles.
  return finding.suggestion !== undefined || (isRated(read) && !parts.sawSettled)
    ? asFinding(finding)
    : asUnsure(finding);
}

/** A template that holds more than it should is titled by that. */
function readTemplate({ finding, whole }: Read, source: PostSource): Reading {
  const concern = doubtAbout(whole, source);
  if (concern === undefined) return asSilent(finding, source.post);
  return asUnsure({
    ...retitled({ ...finding, body: whole }, concern),
    severity: undefined,
    marker: undefined,
    inTemplate: true,
  });
}

/** A verdict is free prose that judges the change, so only the bot's own all-clear makes it harmless. */
function doubtAbout(template: string, { post, bot }: PostSource): string | undefined {
  const verdict = sentencesOf(bot?.verdict?.exec(template)?.[0] ?? "");
  const isClear = bot?.signals?.some(([kind, pattern]) => kind === "clean" && pattern.test(post.body));
  if (verdict.length === 0 || isClear) return concernIn(template, bot);
  return verdict.find(findsFault) ?? verdict.slice(1).find((sentence) => !describesChange(sentence)) ?? verdict.at(-1);
}

/** The findings, then what lies between them: first what may ask for something, then all else. */
function readParts(parts: Parts, whole: Finding, isWalkthrough: boolean, source: PostSource): Reading {
  const { mask, bot } = source;
  // The bot's markers are those of its inline comments, so only its boilerplate is looked for.
  const cleaner = bot && { ...bot, markers: undefined };
  const findings = parts.passages.map(({ under, ...passage }): Finding => {
    const { finding } = readBot(passage, mask, cleaner);
    return under ? { ...finding, body: `${finding.body ?? ""}\n\n(Under: ${under})`.trimStart() } : finding;
  });
  const rest = readText(isWalkthrough ? "" : parts.rest, source);
  if (rest.whole !== "") {
    const { restTitle: title = rest.finding.title } = parts;
    const isCut = title !== rest.finding.title && saysMore(rest.finding.title);
    findings.push({ ...rest.finding, title, body: isCut ? rest.whole : rest.finding.body, partOfBody: true });
  }
  const remainder = readText(isWalkthrough ? `${parts.remainder}\n\n${parts.rest}` : parts.remainder, source);
  const concern = isWalkthrough ? doubtAbout(remainder.whole, source) : pointOf(remainder.whole);
  const isListed = isWalkthrough ? concern !== undefined : /[\p{L}\p{N}]/u.test(remainder.whole);
  if (isListed && !isNoise(remainder, source)) {
    const unrated = { ...remainder.finding, severity: undefined, marker: undefined, addressed: undefined };
    findings.push({ ...retitled({ ...unrated, body: remainder.whole }, concern), partOfBody: true, unsure: true });
  }
  return { findings: findings.map(titled), noise: [], whole: titled(whole) };
}

/** The first sentence that may ask for something, or else the first. */
function pointOf(text: string): string | undefined {
  const sentences = sentencesOf(text.replace(/^(?:#|<|\*\*[^*]*\*\*:?$).*/gm, ""));
  return sentences.find(findsFault) ?? sentences[0];
}

function readText(prose: string, { post, mask, bot }: PostSource): Read {
  return post.bot ? readBot({ prose }, mask, bot) : readPerson(prose, mask);
}

function isNoise({ finding, whole }: Read, { post, bot }: PostSource): boolean {
  if (finding.suggestion !== undefined || (post.kind === "inline" && finding.severity)) return false;
  return asksNothing(whole, post, bot);
}

/** "Left some nits below" is rated by a keyword, and not by a label. */
function isRated({ finding: { severity }, whole }: Read): boolean {
  return severity !== undefined && (severity !== "low" || readLabel(whole)?.severity !== undefined);
}

function demandsChanges({ kind, reviewState }: PostText): boolean {
  return kind === "review" && reviewState?.toUpperCase() === "CHANGES_REQUESTED";
}

function asFinding(finding: Finding): Reading {
  return { findings: [titled(finding)], noise: [] };
}

function asUnsure(finding: Finding): Reading {
  return asFinding({ ...finding, unsure: true });
}

function asNoise(finding: Finding): Reading {
  return { findings: [], noise: [{ ...titled(finding), severity: undefined }] };
}

/** Its words ask for nothing, but its verdict may. */
function asSilent(finding: Finding, post: PostText): Reading {
  return demandsChanges(post) ? asFinding({ ...finding, verdictOnly: true }) : asNoise(finding);
}

function retitled(finding: Finding, sentence: string | undefined): Finding {
  const { title, rawTitle = title } = finding;
  return sentence ? { ...finding, title: firstPoint([sentence.trim()]) || title, rawTitle } : finding;
}

function titled(finding: Finding): Finding {
  return { ...finding, title: finding.title || "(no text)" };
}
