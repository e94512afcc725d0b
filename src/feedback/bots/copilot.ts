import { type CodeMask, SPAN } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { plainLine } from "../../markdown/gist";
import { decodeEntities } from "../../markdown/html";
import { readBadge } from "../structure/label";
import { cutAt, readPlace, withRemainder } from "../structure/sections";
import { type Bot, type Passage, type Split, stockPhrases } from "./shared/bot";

const NAME = String.raw`(Comments suppressed due to low confidence|Suppressed comments|Previously missed)(?: \((\d{1,5})\))?`;
const SUMMARY = new RegExp(`^${NAME}`, "i");
const HEADING = new RegExp(String.raw`^(?:#{2,4} |\*\*)${NAME}.*`, "im");
const ENTRY = /^\*\*([^\n]{1,320})\*\* *\n+(?:[*-] )?/gm;
const FIRST_SPAN = new RegExp(String.raw`^\s*(${SPAN})`);
const STATISTICS =
  /^- \*\*(?:Files reviewed|Comments generated|Review effort\w*(?: level)?):.*|^\*\*Previously missed \(\d+\)\*\*.*|^In code that hasn.t changed.*/gm;

export const copilot: Bot = {
  logins: ["copilot-pull-request-reviewer"],
  buried,
  folded: /^(?:Show a summary per file|File summaries)/,
  footer: /^(?:💡 )?(?:Add Copilot custom instructions|Add a .{1,40} agent skill)|^Tip: Customize your code reviews/,
  notice: stockPhrases(
    /^Copilot reviewed \d+ out of \d+ changed files in this pull request and generated (?:no|\d+)(?: new)? comments?/,
    /^Copilot (?:wasn't able|(?:encountered an error and )?was unable) to review (?:any files in )?this pull request/,
    /because the user (?:who requested the review )?has reached their quota limit/,
    /You can try again by re-requesting a review/,
  ),
  walkthrough:
    /^(?:#+ |\*\*)(?:Pull request overview|Copilot review overview|PR Overview|Reviewed changes|\W{1,4}(?:Approv|Changes recommended|Needs a closer look|Not ready|Ready to|Human review))|(?<=\n)Copilot reviewed \d/im,
  verdict: /^#+ \W{1,4}(?:Changes recommended|Needs a closer look|Not ready).*\n+.*/im,
  signals: [
    ["rate_limited", /^\s*Copilot was unable to review this pull request because[^.\n]{0,100}\bquota/],
    ["failed", /^\s*Copilot encountered an error/],
    ["skipped", /^\s*Copilot (?:wasn['’]t able|was unable) to review/],
    [
      "clean",
      /^Copilot reviewed \d+ out of \d+ changed files in this pull request and generated no (?:new )?comments/m,
    ],
  ],
  command: "@copilot",
};

function buried(prose: string, mask: CodeMask): Split {
  const sections: Passage[][] = [];
  const underHeading = (text: string): string | undefined => {
    const heading = HEADING.exec(text);
    if (!heading) return undefined;
    sections.push(readSection(heading, text.slice(heading.index + heading[0].length), mask));
    return text.slice(0, heading.index);
  };
  const rest = replaceDetails(prose, ({ summary, content }) => {
    const heading = SUMMARY.exec(plainLine(summary));
    if (!heading) return underHeading(content);
    sections.push(readSection(heading, content, mask));
    return "";
  });
  const unfolded = underHeading(
    rest.replace(/<summary>(?:<\w+>)?(?=Comments suppressed|Suppressed comments)/, "\n### "),
  );
  return { passages: sections.flat(), rest: unfolded ?? rest };
}

function readSection([, name = "", count]: RegExpExecArray, source: string, mask: CodeMask): Passage[] {
  const folded: Passage[] = [];
  const prose = source.replace(STATISTICS, "");
  // The newest reviews fold each finding under its title, with its place on the first line.
  const listed = replaceDetails(prose, ({ summary, content }) => {
    const [opening = "", span = ""] = FIRST_SPAN.exec(content) ?? [];
    const place = readPlace(mask.show(span));
    if (!place) return undefined;
    const title = plainLine(mask.show(summary));
    folded.push({ ...place, ...readBadge(summary), title, prose: decodeEntities(content.slice(opening.length)) });
    return "";
  });
  const { lead, parts } = cutAt(listed, ENTRY, ([, place = ""]) => readPlace(mask.show(place)));
  const entries = [...parts, ...folded];
  return withRemainder(
    { name, announced: Number(count ?? 1), prose, entries, unread: lead },
    { section: "suppressed" },
  );
}
