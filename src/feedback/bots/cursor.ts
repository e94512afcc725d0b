import { replaceDetails } from "../../markdown/details";
import { replaceBetween } from "../../markdown/html";
import type { OtherPlace } from "../finding";
import { readPlace } from "../structure/sections";
import { rate } from "../structure/severity";
import { type Bot, type Passage, stockPhrases } from "./shared/bot";

/** Older comments hide the level in an HTML comment. */
const LEVEL = /^(?:<!-- )?\*\*(\w+ Severity)\*\*(?: -->)?$/m;

/** Commands that the bot ran to check its finding, and their output. */
const TRANSCRIPT = /^\W*Verification Test$/;

export const cursor: Bot = {
  logins: ["cursor", "cursor-com"],
  askedBy: "bugbot run",
  followsPushes: true,
  markers,
  footer:
    /^(?:Reviewed by Cursor Bugbot|\W*Bugbot Autofix is|Was this report helpful|Comment \S+ or \S+ to trigger another review|Triggered by (?:project|team|learned) rule$)/,
  notice: stockPhrases(
    /(?:Cursor )?Bugbot (?:has )?reviewed your changes(?: using \w+ effort)?(?: and found (?:no|\d+) (?:new |potential )?(?:issues?|bugs?))?/,
    /Bugbot (?:free trial expires on \w+ \d+, \d+|couldn't run(?:\W+usage limit reached)?|is paused)/,
    /This PR is being reviewed by Cursor Bugbot/,
    /This is the final PR Bugbot will review for you during this billing cycle/,
    /Learn more in the Cursor dashboard/,
  ),
  walkthrough: /^\W*PR Summary/,
  signals: [
    ["rate_limited", /Bugbot couldn['’]t run\W{1,5}usage limit reached/],
    ["skipped", /too large for Bugbot to review|Bugbot is (?:paused|not enabled)|Skipping Bugbot/],
    ["failed", /Bugbot couldn['’]t run/],
    ["clean", /Bugbot (?:has )?reviewed your changes(?: using \w+ effort)? and found no /],
  ],
  commit: /\bfor commit ([\da-f]{7,40})\b/,
  command: "@?(?:bugbot|cursor)",
};

function markers(source: string): Passage {
  const also: OtherPlace[] = [];
  const listed = replaceBetween(source, "<!-- LOCATIONS START", "LOCATIONS END -->", (list) => {
    // The first place is that of the comment itself.
    for (const text of list.trim().split("\n").slice(1)) {
      const { path, startLine, line } = readPlace(text.trim()) ?? {};
      if (line) also.push({ start_line: startLine, line, path });
    }
    return "";
  });
  const prose = replaceDetails(listed, ({ summary }) =>
    (also.length > 0 && summary.startsWith("Additional Locations")) || TRANSCRIPT.test(summary) ? "" : undefined,
  );
  const rating = rate([LEVEL.exec(prose)?.[1] ?? ""]);
  return { ...rating, prose: rating ? prose.replace(LEVEL, "") : prose, also: also.length > 0 ? also : undefined };
}
