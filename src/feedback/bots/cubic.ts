import type { Bot } from "../reading/bot";

/** The prompt in a cubic review only repeats its inline comments. */
export const cubic: Bot = {
  logins: ["cubic-dev-ai"],
  footer:
    /^(?:Reply with feedback|Re-trigger cubic|Fix all with cubic|Tip: |React with|Since this is your first cubic review|You're on the cubic)/,
  notice: /\b\d+ issues? found|\bcubic (?:found \d+ issues?|reviewed|analysis)/gi,
  signals: [["clean", /^\*\*(?:No|0) issues found\*\*/m]],
  command: String.raw`@cubic[\w-]*`,
};
