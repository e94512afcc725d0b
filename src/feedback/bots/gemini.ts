import type { Bot, Draft } from "../reading/bot";
import { levelOf } from "../reading/severity";

const SECURITY_BADGE = /\/(security-([a-z]+)[a-z-]*\.svg)\)/;

export const gemini: Bot = {
  logins: ["gemini-code-assist"],
  markers(prose): Draft {
    // A security badge carries a level of its own, which counts when no plain badge follows.
    const badges = prose.trimStart().split("\n", 1)[0] ?? "";
    const [, marker, level = ""] = (badges.split("![").length === 2 && SECURITY_BADGE.exec(badges)) || [];
    return marker ? { marker, severity: levelOf(level), prose } : { prose };
  },
  folded: /^Using Gemini Code Assist/,
  footer: /^\^1\]: Review the Privacy Notices/,
  // A review sums up the inline comments, unless it shows code or speaks of what lies outside the diff.
  status:
    /^## Summary of Changes|^Hello @\S+ I'm Gemini Code Assist|^> \[!\w+\]|^## Code Review(?![\s\S]*(?:```|(?:outside|not (?:part of|in)) (?:of )?th(?:e|is) diff|(?:could|can) ?not (?:be )?comment))/i,
};
