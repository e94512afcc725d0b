import { cutAt, readPlace } from "../structure/sections";
import { type Bot, type Split, stockPhrases } from "./shared/bot";

/** A finding that fits no line of the diff stands in the review, under a permalink to its code. */
const ENTRY = /^(?:https:\/\/[^/\s]+\/[^/\s]+\/[^/\s]+\/blob\/\w+\/(\S+)\s{1,4})?\*\*(?=<sub><sub>!\[P\d)/gm;

export const codex: Bot = {
  logins: ["chatgpt-codex-connector"],
  askedBy: "@codex review",
  buried(prose): Split {
    const { lead, parts } = cutAt(prose, ENTRY, ([, place]) => ({ ...readPlace(place ?? "") }));
    return { passages: parts.map((part) => ({ ...part, prose: `**${part.prose}` })), rest: lead };
  },
  folded: /About Codex in GitHub/,
  footer: /^View task →$|^Reviewed commit: \S+$/,
  notice: stockPhrases(
    /Codex Review(?:: Didn't find any major issues\.(?: (?:Keep (?:it up|them coming)|Bravo|Swish|Hooray|Breezy|Delightful|Chef's kiss|You're on a roll|Can't wait for the next one|Already looking forward to the next diff|What shall we delve into next\?|More of your lovely PRs please|Another round soon, please))?)?/,
    /Here are some automated review suggestions for this pull request/,
    /^To use Codex here, create (?:a Codex account and connect to github|an environment for this repo)/,
    /^You have reached your Codex usage limits(?: for code reviews)?/,
    /You can see your limits in the Codex usage dashboard/,
    /To continue using code reviews, (?:you can upgrade your account or )?add credits to your account and enable them for code reviews in your settings/,
  ),
  walkthrough: /^(?:\*\*Summary\*\*|#+ (?:Codex Review )?Summary)/,
  signals: [
    ["rate_limited", /^You have reached your Codex usage limits/],
    ["skipped", /^To use Codex here, /],
    [
      "failed",
      /^Codex Review: Something went wrong|^Codex couldn['’]t complete|\*\*Code Review\*\* \|[^|\n]{0,9}\*\*Failed/,
    ],
    ["working", /\*\*Code Review\*\* \|[^|\n]{0,9}\*\*Running/],
    [
      "clean",
      /^Codex Review: Didn['’]t find any major issues|"code_review":\s?\{[^{}]{0,300}"has_any_findings":\s?false/,
    ],
  ],
  commit: /(?:Reviewed commit:\*{0,2}|\*\*Code Review\*\* \|[^|\n]{0,300}\|) `([\da-f]{7,40})`/,
  // With nothing to say, it may leave only the thumbs-up: https://github.com/NOFireAI/ravel/issues/897
  reactions: { THUMBS_UP: "clean" },
  command: "@codex",
};
