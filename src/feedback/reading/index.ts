import { CodeMask } from "../../markdown/code-mask";
import { BOTS } from "../bots";
import type { Finding, Post, Reading } from "../finding";
import type { Bot } from "./bot";
import { isBotNoise } from "./noise";
import { readBot, readPerson } from "./parse-finding";
import { isPleasantry } from "./pleasantry";
import { remarkAsks } from "./remark";

const BY_LOGIN = new Map(BOTS.flatMap((bot) => bot.logins.map((login): [string, Bot] => [login, bot])));

export function isKnownBot(author: string): boolean {
  return BY_LOGIN.has(loginOf(author));
}

/** What a post asks for, and what in it does not. A post in a thread always gives exactly one of either. */
export function readPost(post: Post): Reading {
  const reading: Reading = { findings: [], noise: [] };
  const file = (finding: Finding, asks: boolean): void => {
    const title = finding.title || "(no text)";
    if (asks) reading.findings.push({ ...finding, title });
    else reading.noise.push({ ...finding, title, severity: undefined });
  };
  const inThread = post.kind === "inline" || post.kind === "reply";
  if (!inThread && post.body.trim() === "") return reading;

  const login = loginOf(post.author);
  const bot = BY_LOGIN.get(login);
  const byBot = post.bot || bot !== undefined || post.author.endsWith("[bot]");
  const mask = new CodeMask();
  const prose = mask.hide(post.body);
  const { passages, rest } = (inThread ? undefined : bot?.buried?.(prose, mask)) ?? { passages: [], rest: prose };
  for (const passage of passages) {
    const { finding } = readBot(passage, mask, bot);
    file(finding, !passage.remark || remarkAsks(finding));
  }

  const { finding, whole } = byBot ? readBot({ prose: rest }, mask, bot) : readPerson(rest, mask);
  if (whole === "" && passages.length > 0) return reading;
  const isNoise =
    (whole === "" && !inThread) ||
    (finding.severity === undefined && isPleasantry(whole, post.kind)) ||
    (byBot && isBotNoise(whole, login, post.kind, bot));
  const demandsChanges = post.kind === "review" && post.reviewState?.toUpperCase() === "CHANGES_REQUESTED";
  if (post.kind === "reply") finding.body = whole || undefined;
  if (demandsChanges && isNoise) finding.verdictOnly = true;
  file(finding, demandsChanges || !isNoise);
  return reading;
}

function loginOf(author: string): string {
  return author.toLowerCase().replace(/^@|\[bot\]$/g, "");
}
