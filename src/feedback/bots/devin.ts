import { dropComments } from "../../markdown/html";
import type { Severity } from "../finding";
import { type Bot, type Passage, stockPhrases } from "./shared/bot";

const EMOJI: Readonly<Record<string, Severity>> = { "🔴": "high", "🟡": "medium", "🚩": "medium", "📝": "low" };

export const devin: Bot = {
  logins: ["devin-ai-integration"],
  markers(source): Passage {
    const prose = dropComments(source).trimStart();
    const marker = /^\S{1,2}(?= \*\*)/.exec(prose)?.[0] ?? "";
    const severity = EMOJI[marker];
    return severity
      ? { marker, severity, prose: prose.slice(marker.length + 1).replace(/^\*\*Info: /, "**") }
      : { prose };
  },
  notice: stockPhrases(
    /Devin Review\b.{0,4}(?:found \d+ (?:new )?(?:potential )?(?:issues?|bugs?)|No Issues Found)/,
    /Devin Review analyzed this PR and found no (?:potential )?(?:bugs|issues)(?: or issues)? to report/,
    /View (?:in Devin Review to see )?\d+ additional (?:findings?|flags?)(?: in Devin Review)?/,
  ),
  walkthrough: /^\W*Devin AI Engineer/,
  signals: [["clean", /Devin Review\b.{0,4}No Issues Found/]],
  command: String.raw`@devin[\w-]*`,
};
