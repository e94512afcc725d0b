import { readLabel } from "../structure/label";
import { cutAt } from "../structure/sections";
import { type Bot, type Passage, type Split, stockPhrases } from "./shared/bot";

const GREETING = /^\s*Hey\b/;

export const sourcery: Bot = {
  logins: ["sourcery-ai"],
  askedBy: "@sourcery-ai review",
  followsPushes: true,
  markers(prose): Passage {
    const label = readLabel(prose.trimStart());
    if (!label) return { prose };
    // The title is the rest of the label's line.
    return { marker: label.marker, severity: label.severity, prose: label.rest.replace(/^(?=.{1,200}\n\n)/, "# ") };
  },
  buried(prose): Split {
    if (!GREETING.test(prose)) return { passages: [], rest: prose };
    // Overall comments are the bullets under the greeting. The prompt below repeats them and the inline comments.
    const end = prose.search(/^(?:<details>|\*\*\*$)|$(?![\s\S])/m);
    const { lead, parts } = cutAt(prose.slice(0, end), /^[-*] /gm, () => ({}));
    return { passages: parts, rest: lead + prose.slice(end) };
  },
  folded: /^(?:Sourcery is free|Here's what I looked at|Tips and commands)/,
  footer: /^Help me be more useful!/,
  notice: stockPhrases(
    /^Hey\b(?: there| @\S+)? - I've (?:reviewed your changes(?: and they look great| and found some issues that need to be addressed| - here's some feedback)?|(?:found \d+ (?:security )?issues?(?:, (?:and )?\d+ other issues?)?(?:, and )?)?(?:left some (?:high level )?feedback)?)/,
    /^Sorry(?: @\S+)?, (?:we are unable to review this pull request|you have reached your weekly rate limit of \d+ diff characters|your pull request is larger than the review limit of \d+ diff characters)/,
    /The GitHub API does not allow us to fetch diffs exceeding \d+ (?:lines|files)/,
    /^Please try again later or upgrade to continue using Sourcery/,
  ),
  walkthrough: /^#+ (?:Reviewer's [Gg]uide|Summary by Sourcery)|^\W*Reviewer's guide/,
  signals: [
    ["rate_limited", /^Sorry(?: @\S+)?, you have reached your \w+ rate limit/],
    ["skipped", /^Sorry(?: @\S+)?, (?:your pull request is larger|we are unable to review)/],
    ["clean", /^Hey\b.{0,50}I've reviewed your changes and they look great/],
  ],
};
