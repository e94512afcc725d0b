import { type CodeMask, SPAN } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { plainLine } from "../../markdown/gist";
import { cutAt, lineRange, withRemainder } from "../structure/sections";
import type { Bot, Passage, Split } from "./shared/bot";

const SECTION = /^(Comments Outside Diff|Additional Comments) \((\d{1,5})\)/i;
const OPENING = /<summary>(?:<h3>)?(?=Comments Outside Diff|Additional Comments)/i;
const ENTRY = new RegExp(
  String.raw`^\d+\. (${SPAN})(?:, line (\d+)(?:-(\d+))?| (?=\(\[link))(?: ?\(\[link\]\(\S*\)\))? *$|^\*\*(${SPAN})\*\* *$`,
  "gm",
);

export const greptile: Bot = {
  logins: ["greptile-apps"],
  askedBy: "@greptileai review",
  buried,
  footer:
    /^(?:Edit Code Review Agent Settings|Edit PR Review Bot Settings|Note: If this suggestion doesn't match|(?:Reviews \(\d+\): )?Last reviewed commit)/,
  notice:
    /\d{1,5} files?(?:\(s\))? reviewed, (?:no|\d+) comments?(?:\(s\))?|No reviewable files(?: after applying ignore patterns)?|Too many files changed for review(?:\. \(\d+ files found, \d+ file limit\))?/gi,
  walkthrough: /^\W*(?:Greptile (?:Summary|Overview)|PR Summary|Confidence Score)/i,
  verdict: /Confidence Score: [0-4]\/5[\s\S]*?(?=Important Files Changed|Sequence Diagram|$)/i,
  signals: [
    ["skipped", /^(?:Too many files changed for review|No reviewable files|Your (?:free )?trial has ended)/m],
    ["failed", /^Greptile encountered an error/m],
    ["clean", /\d files?(?:\(s\))? reviewed, no comment/],
  ],
  commit: /Last reviewed commit: (?:\[[^\n]{0,200}?\/commit\/)?([\da-f]{7,40})\b/,
  command: String.raw`@greptile\w*`,
};

function buried(prose: string, mask: CodeMask): Split {
  const sections: Passage[][] = [];
  // Greptile sometimes leaves its last section open.
  const unclosed = OPENING.test(prose) && prose.split("<details").length > prose.split("</details>").length;
  const rest = replaceDetails(unclosed ? `${prose}\n</details>` : prose, ({ summary, content }) => {
    const [, name, count] = SECTION.exec(plainLine(summary)) ?? [];
    if (!name) return undefined;
    const { lead, parts } = cutAt(content, ENTRY, ([, numbered, first, last, bold]) => {
      const path = mask.show(numbered ?? bold ?? "").slice(1, -1);
      return /^\S+$/.test(path) ? { path, ...lineRange(first, last), indented: numbered !== undefined } : undefined;
    });
    const entries = parts.map(({ indented, ...entry }) =>
      indented
        ? { ...entry, prose: mask.outdent(entry.prose, /^ {1,3}/) }
        : { ...entry, ...promptLines(entry.prose, mask) },
    );
    const section = { name, announced: Number(count), prose: content, entries, unread: lead };
    sections.push(withRemainder(section, { section: "outside" }));
    return "";
  });
  return { passages: sections.flat(), rest };
}

/** Under a bare path, only the prompt says which lines are meant. */
function promptLines(prose: string, mask: CodeMask): Partial<Passage> {
  const [, first, last] = /^Path: .*\nLine: (\d+)(?:[:-](\d+))?$/m.exec(mask.show(prose)) ?? [];
  return lineRange(first, last);
}
