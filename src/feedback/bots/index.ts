import { loginKey } from "../../base/login";
import { amazonQ } from "./amazon-q";
import { claude } from "./claude";
import { coderabbit } from "./coderabbit";
import { codex } from "./codex";
import { copilot } from "./copilot";
import { cubic } from "./cubic";
import { cursor } from "./cursor";
import { devin } from "./devin";
import { drahtbot } from "./drahtbot";
import { gemini } from "./gemini";
import { greptile } from "./greptile";
import { opencode } from "./opencode";
import { qodo } from "./qodo";
import type { Bot } from "./shared/bot";
import { sourcery } from "./sourcery";

export const BOTS: readonly Bot[] = [
  amazonQ,
  claude,
  coderabbit,
  codex,
  copilot,
  cubic,
  cursor,
  devin,
  drahtbot,
  gemini,
  greptile,
  opencode,
  qodo,
  sourcery,
];

const BY_LOGIN = new Map(BOTS.flatMap((bot) => bot.logins.map((login): [string, Bot] => [login, bot])));

/** The file of the bot with this login, however it is spelled. */
export function botNamed(login: string): Bot | undefined {
  return BY_LOGIN.get(loginKey(login));
}

/** Some bots use ordinary accounts, with names such as `k8s-ci-robot`. */
export function isBotLogin(login: string): boolean {
  return (
    botNamed(login) !== undefined ||
    /(?:\[bot\]|[-_](?:ro)?bot|^cla-?assistant|^codecov-commenter|^coveralls)$/i.test(login)
  );
}
