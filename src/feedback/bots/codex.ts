import type { Bot, Buried } from "../reading/bot";
import { cutAt, readPlace } from "../reading/sections";

/** A finding that fits no line of the diff stands in the review, under a permalink to its code. */
const ENTRY = /^(?:https:\/\/[^/\s]+\/[^/\s]+\/[^/\s]+\/blob\/\w+\/(\S+)\s{1,4})?\*\*(?=<sub><sub>!\[P\d)/gm;

export const codex: Bot = {
  logins: ["chatgpt-codex-connector"],
  buried(prose): Buried {
    const { lead, parts } = cutAt(prose, ENTRY, ([, place]) => ({ ...readPlace(place ?? "") }));
    return { drafts: parts.map((part) => ({ ...part, prose: `**${part.prose}` })), rest: lead };
  },
  folded: /About Codex in GitHub/,
  footer: /^View task →$/,
  status: /^(?:#+ \W*Codex Review|Codex Review: Didn't find|\*\*Summary\*\*|#+ Summary|To use Codex here)/,
};
