import type { CodeMask } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { plainLine } from "../../markdown/gist";
import { decodeEntities, replaceBetween } from "../../markdown/html";
import { readBadge } from "../structure/label";
import { cutAt, lineRange } from "../structure/sections";
import { rate } from "../structure/severity";
import { type Bot, type Passage, type Split, stockPhrases } from "./shared/bot";

/** `1\. Title <code>🐞 Bug</code> <code>⛯ Reliability</code>` */
const TITLE = /^\d+\\?\. +(.{1,400})$/m;
const TAG = /<code>[^\w\s<]{1,3} ([^<]{1,40})<\/code>/g;
const GROUP = /^<img [^<>\n]*>$/gm;
const PLACE = /<code>\[([^[\]\n]{1,300})\[R?(\d+)(?:-R?(\d+))?\]\]\(\S{0,600}\)<\/code>/;

export const qodo: Bot = {
  logins: [
    "qodo-code-review",
    "qodo-merge-pro",
    "qodo-merge-pro-for-open-source",
    "qodo-free-for-open-source-projects",
    "codiumai-pr-agent-pro",
  ],
  markers,
  buried,
  footer: /^ⓘ Copy this prompt|^> Learn more about managing compliance|^- ?\]? Apply \/ Chat/,
  walkthrough:
    /^\W*(?:(?:Code Review|Review Summary|PR Summary) by Qodo|Persistent (?:review|suggestions)|PR Description updated)/,
  // The tables of suggestions and of compliance checks are left to the general reader.
  notice: stockPhrases(
    /^Qodo is busy working/,
    /Check back in a few minutes\. Qodo's code review agents are on it/,
    /You've reached your Qodo monthly free-tier limit/,
    /Reviews pause until next month — upgrade your plan to continue now, or link your paid account if you already have one/,
    /^\W*Preparing (?:review|suggestions)/,
    /^#+ PR Code Suggestions/,
    /^No code suggestions found for (?:the|this) PR/,
    /Great, no issues found!/,
    /Qodo reviewed your code and found no material issues that require review/,
  ),
  signals: [
    ["working", /^\W{0,9}(?:Preparing (?:review|suggestions)|Looking for bugs\?)/m],
    ["failed", /^Failed to generate (?:code suggestions|review)/],
    ["clean", /^No code suggestions found for (?:the|this) PR|Great, no issues found/m],
  ],
  commit: /\b(?:up to|latest commit|until commit) (?:\S{0,200}\/commit\/)?([\da-f]{7,40})\b/,
};

function markers(source: string, mask: CodeMask): Passage {
  const heading = TITLE.exec(source);
  const tags = [...(heading?.[0] ?? "").matchAll(TAG)].map(([, tag = ""]) => tag);
  if (!heading || tags.length === 0) return { prose: source };
  return {
    ...(readBadge(source) ?? rate(tags.filter((tag) => tag === "Security")) ?? rate(tags)),
    title: plainLine(mask.show((heading[1] ?? "").replace(TAG, "").replace(/<\/?s>/g, ""))),
    addressed: tags.includes("Resolved"),
    prose: replaceBetween(source.replace(TITLE, ""), "<pre>", "</pre>", (text) => asProse(text, mask)),
  };
}

/** Qodo sets its prose in `<pre>`, with entities escaped (at times twice) and identifiers in bold italics. */
function asProse(text: string, mask: CodeMask): string {
  return mask.hide(decodeEntities(decodeEntities(mask.show(text).replace(/<b><i>|<\/i><\/b>/g, "`"))));
}

/** The summary comment lists every finding under the badge of its group; only the gravest are also posted inline. */
function buried(source: string, mask: CodeMask): Split {
  const passages: Passage[] = [];
  const { lead, parts } = cutAt(mask.unquoteFolded(source), GROUP, ([badge]) =>
    readBadge(badge) ? { badge } : undefined,
  );
  const rest = [{ badge: "", prose: lead }, ...parts].map(({ badge, prose }) =>
    replaceDetails(prose, ({ summary, content }) => {
      if (!/^\d+\. /.test(summary)) return undefined;
      const [, path, first, last] = PLACE.exec(content) ?? [];
      const text = replaceDetails(content, (part) =>
        /^(?:Description|Code)$/.test(part.summary) ? part.content : undefined,
      );
      const unlinked = text
        .replace(PLACE, "")
        .replace(new RegExp(PLACE, "g"), "- $1:$2-$3")
        .replace(/(?<=:\d+)-$/gm, "");
      // The walkthrough numbers its files in the same way, with their counts of changed lines.
      const remark = /\+\d+\/-\d+/.test(summary) || undefined;
      passages.push({ path, ...lineRange(first, last), remark, prose: `${badge}\n\n${summary}\n\n${unlinked}` });
      return "";
    }),
  );
  return { passages, rest: rest.join("\n") };
}
