import type { Bot, Split } from "../reading/bot";
import { cutAt, readPlace } from "../reading/sections";

/** A finding that fits no line of the diff stands in the review, under a permalink to its code. */
const ENTRY = /^(?:https:\/\/[^/\s]+\/[^/\s]+\/[^/\s]+\/blob\/\w+\/(\S+)\s{1,4})?\*\*(?=<sub><sub>!\[P\d)/gm;

export const codex: Bot = {
  logins: ["chatgpt-codex-connector"],
  buried(prose): Split {
    const { lead, parts } = cutAt(prose, ENTRY, ([, place]) => ({ ...readPlace(place ?? "") }));
    return { passages: parts.map((part) => ({ ...part, prose: `**${part.prose}` })), rest: lead };
  },
  folded: /About Codex in GitHub/,
  footer: /^View task →$/,
  notice:
    /Codex Review(?:: Didn't find any major issues\.(?: (?:Keep (?:it up|them coming)|Bravo|Swish|Hooray|Breezy|Delightful|Chef's kiss|You're on a roll|Can't wait for the next one|Already looking forward to the next diff|What shall we delve into next\?|More of your lovely PRs please|Another round soon, please))?)?|Here are some automated review suggestions|^To use Codex here, create (?:a Codex account and connect to github|an environment for this repo)/gm,
  summary: /^(?:\*\*Summary\*\*|#+ Summary)/,
};
