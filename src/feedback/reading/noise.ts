import type { Post } from "../finding";
import { isAcknowledgement } from "./acknowledgement";
import type { Bot } from "./bot";
import { isBotStatus } from "./status";

/** Whether a bot's cleaned text is a notice, a walkthrough, or its acceptance of an answer. */
export function isBotNoise(text: string, login: string, kind: Post["kind"], bot: Bot | undefined): boolean {
  if (isBotStatus(text, login, kind, bot)) return true;
  if (kind === "reply") return isAcknowledgement(text);
  return kind !== "inline" && bot?.summary?.test(text) === true;
}
