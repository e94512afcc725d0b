import { type Bot, stockPhrases } from "./shared/bot";

/** The prompt in a cubic review only repeats its inline comments. */
export const cubic: Bot = {
  logins: ["cubic-dev-ai"],
  askedBy: "@cubic-dev-ai review",
  followsPushes: true,
  footer:
    /^(?:Reply with feedback|Re-trigger cubic|Fix all with cubic|Tip: |React with|Since this is your first cubic review|You're on the cubic)/,
  notice: stockPhrases(
    /^(?:\d+|No) issues? found(?: across \d+ files?)?(?: \((?:changes from recent commits|reviewed changes from recent commits)\))?/,
    /\bcubic (?:found \d+ issues?(?: across \d+ files?)?|analysis)/,
  ),
  signals: [["clean", /^\*\*(?:No|0) issues found\*\*/m]],
  command: String.raw`@cubic[\w-]*`,
};
