import type { CodeMask } from "../../../markdown/code-mask";
import { replaceDetails } from "../../../markdown/details";
import { fencesOf } from "../../../markdown/fences";
import { dropComments } from "../../../markdown/html";
import type { OtherPlace } from "../../finding";
import { lineRange } from "../../structure/sections";
import { rate } from "../../structure/severity";
import { type Bot, type Passage, stockPhrases } from "../shared/bot";
import { buried, REVIEW_BOILERPLATE } from "./sections";

/** `_⚠️ Potential issue_ | _🟠 Major_ | _⚡ Quick win_` */
const LABELS = /^_[^\w\s][^_\n]{1,60}_(?: \| _[^_\n]{1,60}_){0,5}(?=\s|$)/;
const ALSO = /^Also applies to: (?:lines )?(\d[\d, -]{0,2000})\.?$/gm;
const INVESTIGATION = /^\W*(?:Analysis chain|Verification (?:successful|inconclusive)|Supported by static analysis)/;
const TRANSCRIPT = /^(?:🏁 Scripts? executed|🌐 Web query|I need to verify the claims in the review comment)/m;
/** The alert around a section that is read apart, and the name of a category left in the text. */
const LEFT_OVER =
  /^(?:> )?\[!CAUTION\]\n(?=(?:> )?Some comments are outside the diff)|\[ ?(?:suggest|raise|flag|request|offer)_[a-z_]{1,40} ?\](?!\() ?/gm;

export const coderabbit: Bot = {
  logins: ["coderabbitai"],
  askedBy: "@coderabbitai review",
  followsPushes: true,
  markers,
  buried,
  folded: new RegExp(
    String.raw`^\W*(?:Tools$|Analysis chain|Learnings (?:used|added)|Share$|Tips$|Finishing touches)|${REVIEW_BOILERPLATE}`,
    "i",
  ),
  footer:
    /^(?:Source: [\w ,/]+$|Comment \S+ to get the list of available commands|Thank(?:s| you) for using CodeRabbit|If you found this review helpful, would you consider|(?:> )?For best results, initiate chat|> Committable suggestion skipped|(?:> )?(?:Some comments are outside the diff|!TIP\]$)|You are interacting with an AI system)/,
  notice: stockPhrases(
    /Actionable comments posted: \d+/,
    /Review continued from previous batch/,
    /Due to the large number of review comments, [\w, ]{1,40} severity comments were prioritized as inline comments/,
    /Inline review comments failed to post\. This is likely due to GitHub's [\w ]{1,80}/,
    /If you are seeing this consistently it is likely a permissions issue\. Please check "Moderation" -> "Code review limits" under your organization settings/,
    /Please wait [\w ]{1,40} before requesting another review/,
    /Please (?:check the settings in the CodeRabbit UI|see our FAQ)/,
    /How to resolve this issue\?/,
    /This may lead to a less comprehensive review/,
    /⛔ Files ignored due to path filters/,
  ),
  // A line of labels left outside every section is a finding in a form not yet known.
  // Any free answer may end with the actions performed, so those count only at the top.
  walkthrough:
    /^(?![\s\S]*_ \| _)[\s\S]*?(?:^|\n)\W{0,9}(?:No actionable comments|Summary by CodeRabbit|Walkthrough(?! [a-z])|(?<=# )(?:Reviews? (?:skipped|failed|paused|limit reached)|Rate limit exceeded)|Currently processing new changes|Autofix is a beta)|^\W*Actions? (?:performed|not completed)/,
  // One comment is rewritten for every push, so a notice at its top outranks the older walkthrough below.
  signals: [
    ["working", /comment: review in progress by coderabbit|^(?:> )?Currently processing new changes/m],
    [
      "rate_limited",
      /comment: rate limited by coderabbit|^(?:> )?(?:#+ (?:Rate limit exceeded|Review limit reached)|Review rate limited)/im,
    ],
    ["failed", /comment: failure by coderabbit|^(?:> )?#+ Review failed/m],
    [
      "skipped",
      /comment: (?:skip review|review paused) by coderabbit|^(?:> )?(?:#+ Reviews? (?:skipped|paused)|No files to review)/m,
    ],
    ["clean", /^No actionable comments were generated|^\*\*Actionable comments posted: 0\*\*/m],
    ["working", /^(?:Full r|R)eview triggered\./m],
  ],
  commit: /\bbetween [\da-f]{7,40} and ([\da-f]{7,40})\b/,
};

function markers(source: string, mask: CodeMask): Passage {
  const text = dropComments(source).trimStart();
  const line = LABELS.exec(text)?.[0] ?? "";
  const labels = line.split(" | ").map((label) => label.replace(/^[^A-Za-z]+|_$/g, ""));
  const rating = rate(labels.map((label) => (label.startsWith("Security") ? "Security" : label)));
  const also: OtherPlace[] = [];
  const prose = withoutInvestigation(text.slice(line.length).replace(LEFT_OVER, ""), mask).replace(
    ALSO,
    (_, ranges: string) => {
      for (const [, first, last] of ranges.matchAll(/(\d+)(?:-(\d+))?/g)) {
        const { startLine, line } = lineRange(first, last);
        if (line) also.push({ start_line: startLine, line });
      }
      return "";
    },
  );
  return { ...rating, prose, also: also.length > 0 ? also : undefined };
}

/** Older comments state a suspicion above the transcript. It is kept, after the conclusion that replaced it. */
function withoutInvestigation(prose: string, mask: CodeMask): string {
  let suspicion = "";
  const rest = replaceDetails(prose, ({ summary, content }) => {
    if (summary.includes("Committable suggestion")) return content.replace(/^>.*/gm, "");
    if (!INVESTIGATION.test(summary)) return undefined;
    if (content.trimStart().startsWith("**")) suspicion += `\n\n${beforeTranscript(content, mask)}`;
    return "";
  });
  return rest + suspicion;
}

/** A stray fence may have swallowed the transcript's first line, so the cut is made with the code in place. */
function beforeTranscript(content: string, mask: CodeMask): string {
  const [text = ""] = mask.show(content).split(TRANSCRIPT, 1);
  const last = fencesOf(text, true).at(-1);
  const isStray = last && !last.closed && !/\w/.test(last.lines.join(""));
  return mask.hide(isStray ? text.slice(0, last.start) : text);
}
