import { replaceDetails } from "../../../markdown/details";
import { dropComments } from "../../../markdown/html";
import type { OtherPlace } from "../../finding";
import type { Bot, Draft } from "../../reading/bot";
import { lineRange } from "../../reading/sections";
import { rate } from "../../reading/severity";
import { buried, REVIEW_BOILERPLATE } from "./sections";

/** `_⚠️ Potential issue_ | _🟠 Major_ | _⚡ Quick win_` */
const LABELS = /^_[^\w\s][^_\n]{1,60}_(?: \| _[^_\n]{1,60}_){0,5}(?=\s|$)/;
const ALSO = /^Also applies to: (?:lines )?(\d[\d, -]{0,2000})\.?$/gm;
const INVESTIGATION = /^\W*(?:Analysis chain|Verification (?:successful|inconclusive)|Supported by static analysis)/;
const TRANSCRIPT = /^(?:🏁 Scripts? executed|🌐 Web query)/m;

export const coderabbit: Bot = {
  logins: ["coderabbitai"],
  markers,
  buried,
  folded: new RegExp(
    String.raw`^\W*(?:Tools$|Learnings (?:used|added)|Share$|Tips$|Finishing touches)|${REVIEW_BOILERPLATE}`,
    "i",
  ),
  footer:
    /^(?:Source: [\w ,/]+$|Comment \S+ to get the list of available commands|Thanks for using CodeRabbit|(?:> )?For best results, initiate chat|> Committable suggestion skipped|(?:> )?(?:Some comments are outside the diff|!TIP\]$)|You are interacting with an AI system)/,
  // A line of labels left outside every section is a finding in a form not yet known.
  status:
    /^(?![\s\S]*_ \| _)(?:(?:> )?\[!\w+\]|[\s\S]*?(?:^|\n)\W{0,9}(?:Actionable comments posted|No actionable comments|Review continued from|Actions? performed|Summary by CodeRabbit|Walkthrough))/,
};

function markers(source: string): Draft {
  const text = dropComments(source).trimStart();
  const line = LABELS.exec(text)?.[0] ?? "";
  const labels = line.split(" | ").map((label) => label.replace(/^[^A-Za-z]+|_$/g, ""));
  const rating = rate(labels.map((label) => (label.startsWith("Security") ? "Security" : label)));
  const also: OtherPlace[] = [];
  const prose = withoutInvestigation(text.slice(line.length)).replace(ALSO, (_, ranges: string) => {
    for (const [, first, last] of ranges.matchAll(/(\d+)(?:-(\d+))?/g)) {
      const { startLine, line } = lineRange(first, last);
      if (line) also.push({ start_line: startLine, line });
    }
    return "";
  });
  return { ...rating, prose, also: also.length > 0 ? also : undefined };
}

/** Older comments state a suspicion above the transcript. It is kept, after the conclusion that replaced it. */
function withoutInvestigation(prose: string): string {
  let suspicion = "";
  const rest = replaceDetails(prose, ({ summary, content }) => {
    if (summary.includes("Committable suggestion")) return content.replace(/^>.*/gm, "");
    if (!INVESTIGATION.test(summary)) return undefined;
    if (content.trimStart().startsWith("**")) suspicion += `\n\n${content.split(TRANSCRIPT, 1)[0]}`;
    return "";
  });
  return rest + suspicion;
}
