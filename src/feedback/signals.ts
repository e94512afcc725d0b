import { CodeMask } from "../markdown/code-mask";
import { botNamed, isBotLogin } from "./bots";
import { cleanBotText } from "./bots/shared/clean";
import type { Finding, PostText, SignalKind } from "./finding";
import { readPost } from "./read-post";
import { signalByWording } from "./signal-wording";

/** What a bot has said about its own review. */
export interface ReviewerSignal {
  kind: SignalKind;
  /** When a rate limit lifts, in ISO 8601, if the bot says so. */
  until?: string;
  /** The commit that the note is about, if it names one. It may be abbreviated. */
  commit?: string;
}

const COMMIT =
  /\b(?:commit|up to|head|reviewed)\b[\s:*`[]{1,6}(?:\S{0,200}\/commit\/)?((?=[a-f]{0,39}\d)[\da-f]{7,40})\b/i;
const WAIT =
  /\b(?:wait|available|again|retry|resets?|lifts?)(?: in| for| after| up to| about)*:? ((?:(?:\d{1,5}|an?) ?(?:day|hour|hr|min|sec)[a-z]*(?:,? and |,? )?){1,4})/i;
const DATE =
  /\b(?:resets?|until|available|again)(?: on| at| after)? (\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?|[A-Z][a-z]{2,8} \d{1,2}, \d{4})(Z| UTC|[+-]\d\d:\d\d)?/;
const SECONDS: Readonly<Record<string, number>> = { d: 86_400, h: 3600, m: 60, s: 1 };

/**
 * What a bot's review or conversation comment says of its review: undefined for people, for replies in threads, and
 * for a post that holds findings. `writtenAt` is the time of its last edit, since a stated wait counts from there.
 */
export function reviewerSignal(post: PostText, writtenAt: string): ReviewerSignal | undefined {
  if (post.kind === "inline" || post.kind === "reply" || !(post.bot || isBotLogin(post.author))) return undefined;
  const bot = botNamed(post.author);
  const mask = new CodeMask();
  const text = mask.show(cleanBotText(mask.hide(post.body), mask, bot).prose);
  // A walkthrough describes the change, which may well be about rate limits.
  const kind =
    bot?.signals?.find(([, pattern]) => pattern.test(post.body))?.[0] ??
    (bot?.walkthrough?.test(text) ? undefined : signalByWording(text));
  const contradicts = ({ unsure, verdictOnly }: Finding): boolean => !unsure && (!verdictOnly || kind === "clean");
  if (!kind || readPost(post).findings.some(contradicts)) return undefined;
  const until = kind === "rate_limited" ? liftsAt(text.replace(/[*_]/g, ""), writtenAt) : undefined;
  return { kind, until, commit: (bot?.commit ?? COMMIT).exec(post.body)?.[1] };
}

/** What a bot's reaction to the pull request, or to a request for review, means. `content` is GraphQL's: `EYES`. */
export function reactionSignal(login: string, content: string): SignalKind | undefined {
  // Any bot's eyes mean that it has started, but a thumbs-up may only mean "received".
  return botNamed(login)?.reactions?.[content] ?? (content === "EYES" ? "working" : undefined);
}

/** Whether a comment opens by asking this bot for a review, as `@codex review` and `/gemini review` do. */
export function asksForReview(body: string, login: string): boolean {
  const bot = botNamed(login);
  const opening = body.trimStart().slice(0, 80).split("\n")[0] ?? "";
  if (!bot || !/\b(?:review|run|resume)\b/i.test(opening)) return false;
  const names = [...bot.logins.map((each) => `@${each}`), ...(bot.command ? [bot.command] : [])];
  return new RegExp(`^(?:${names.join("|")})`, "i").test(opening.replace(/^\//, "@"));
}

function liftsAt(text: string, writtenAt: string): string | undefined {
  const amounts = [...(WAIT.exec(text)?.[1] ?? "").toLowerCase().matchAll(/\b(\d+|an?) ?([dhms])(?=ay|our|r|in|ec)/g)];
  const seconds = amounts.reduce(
    (sum, [, count, unit = ""]) => sum + (Number(count) || Number(count !== "0")) * (SECONDS[unit] ?? 0),
    0,
  );
  const time = amounts.length > 0 ? Date.parse(writtenAt) + seconds * 1000 : statedTime(text);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString().replace(/\.\d+Z$/, "Z");
}

/** A time without a zone is taken for UTC. */
function statedTime(text: string): number {
  const [, date = "", zone = "Z"] = DATE.exec(text) ?? [];
  if (!/^\d/.test(date)) return date ? Date.parse(`${date} UTC`) : Number.NaN;
  return Date.parse(date.length > 10 ? date.replace(" ", "T") + zone.replace(" UTC", "Z") : date);
}
