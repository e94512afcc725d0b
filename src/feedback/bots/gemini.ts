import { levelOf } from "../structure/severity";
import { type Bot, type Passage, stockPhrases } from "./shared/bot";

const SECURITY_BADGE = /\/(security-([a-z]+)[a-z-]*\.svg)\)/;

export const gemini: Bot = {
  logins: ["gemini-code-assist"],
  askedBy: "/gemini review",
  markers(prose): Passage {
    // A security badge carries a level of its own, which counts when no plain badge follows.
    const badges = prose.trimStart().split("\n", 1)[0] ?? "";
    const [, marker, level = ""] = (badges.split("![").length === 2 && SECURITY_BADGE.exec(badges)) || [];
    return marker ? { marker, severity: levelOf(level), prose } : { prose };
  },
  folded: /^Using Gemini Code Assist/,
  footer: /^\^1\]: Review the Privacy Notices/,
  notice: stockPhrases(
    /You have reached your daily quota limit\. Please wait up to \d+ hours and I will start processing your requests again/,
    /Gemini is unable to generate a (?:review|summary) for this pull request due to the file types involved not being currently supported/,
    /Gemini encountered an error creating the (?:review|summary)\. You can try again by commenting \/gemini \w+/,
  ),
  // A review sums up the inline comments, unless it shows code or speaks of what lies outside the diff.
  walkthrough:
    /^## Summary of Changes|^Hello @\S+ I'm Gemini Code Assist|^## Code Review(?![\s\S]*(?:```|(?:outside|not (?:part of|in)) (?:of )?th(?:e|is) diff|(?:could|can) ?not (?:be )?comment))/i,
  verdict: /^## Code Review[\s\S]*/,
  signals: [
    ["rate_limited", /^(?:> )?You have reached your daily quota limit/m],
    ["failed", /^(?:> )?Gemini encountered an error creating the review/m],
    ["skipped", /^(?:> )?Gemini is unable to generate a review/m],
    ["working", /I'm currently reviewing this pull request and will post my feedback shortly/],
    [
      "clean",
      /\bI have no (?:further |additional |specific )?(?:feedback|comments)\b|\bThere are no review comments\b/,
    ],
  ],
  command: String.raw`[@/]gemini[\w-]*`,
};
