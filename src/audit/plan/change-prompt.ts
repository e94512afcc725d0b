import { clip, toLf } from "../../base/text";
import type { FileDiff } from "../../diff/model";
import { fenced } from "../../markdown/fences";
import type { Intent } from "../change/change";
import type { Rule } from "../rules/rule";
import { firstOf, listing } from "./listing";
import {
  type Background,
  joined,
  type Paragraph,
  READING,
  ruleParagraphs,
  SCALE,
  scopeSentence,
  testParagraphs,
} from "./prompt";
import type { Folded } from "./repeats";

const MAX_DESCRIPTION = 6000;
const MAX_MESSAGE = 1500;
const MAX_MESSAGES = 6000;
const MAX_OTHER_FILES = 300;
const MAX_REPEATS = 400;

/** Deliberately not JSON, so that an agent that repeats it has not answered. */
export const CHANGE_ANSWER_SHAPE =
  '{"findings": [{"score": <1-10>, "path": <string>, "line": <number>, "match": <string>, "comment": <string>, "suggestion": <string>}]}';

const ANSWER = `# Answer

Answer with one JSON object and nothing else, in this shape:

${CHANGE_ANSWER_SHAPE}

- \`path\`, \`line\`: the changed line at fault, even if the harm shows elsewhere. For a removed line, use the nearest \
numbered one. For a deleted or renamed file, its path is enough.
- \`match\`: that line's code, copied exactly, without number or mark.
- \`comment\`: what is wrong, why it matters and how to mend it, in a few sentences.
- \`suggestion\`: optional. Whole lines of code, indented, that replace the lines of \`match\`.

With nothing to report, make \`findings\` an empty list. Silence is better than a doubtful finding.
`;

export interface ChangeParts extends Background {
  /** From `filesListing`. */
  code: string;
  intent?: Intent;
  /** The changed files that `code` does not show. */
  others?: readonly FileDiff[];
}

export function changePrompt(rule: Rule, { code, intent = {}, others = [], guidelines, tests }: ChangeParts): string {
  return joined([
    "You are reviewing a code change against one rule. Judge it by that rule alone.",
    ...ruleParagraphs(rule, guidelines),
    "# The change",
    `${READING} ${scopeSentence(rule)}`,
    ...intentParagraphs(intent),
    code,
    ...(tests ? testParagraphs(tests) : []),
    ...otherFileParagraphs(others),
    // Each built-in rule has a scale of its own.
    !rule.builtin && SCALE,
    ANSWER,
  ]);
}

export function otherFileParagraphs(others: readonly FileDiff[]): Paragraph[] {
  const names = firstOf(others.map(nameOf), MAX_OTHER_FILES);
  return names.length > 0 ? ["It also changes these files:", fenced(names.join("\n"), "text")] : [];
}

/** A fence for each file, with an edit that many files share shown once. */
export function filesListing(members: readonly Folded[]): string {
  return joined(members.flatMap(fileParagraphs));
}

export function intentParagraphs({ title, description = "", commits = [] }: Intent): Paragraph[] {
  const messages = commits.map((message) => `Commit: ${clip(message.trim(), MAX_MESSAGE)}`);
  // Templates keep their instructions to the author in comments.
  const body = clip(toLf(description), 10 * MAX_DESCRIPTION)
    .replace(/<!--.*?(-->|$)/gs, "")
    .trim();
  const said = joined([
    title && `Title: ${title}`,
    body && `Description: ${clip(body, MAX_DESCRIPTION)}`,
    clip(joined(messages), MAX_MESSAGES),
  ]);
  return said ? ["What its author says of it, which may be wrong:", fenced(said, "text")] : [];
}

function fileParagraphs({ file, rows, repeats = [], shownAt }: Folded): Paragraph[] {
  if (shownAt) return [];
  // A part of a large file has the repeats of all its parts.
  const shown = new Set(rows);
  const notes = repeats
    .filter(({ row }) => shown.has(row))
    .map(({ line, places }) => {
      const list = firstOf(places, MAX_REPEATS).join(", ");
      return `The edit at line ${line} is also made, and not shown again, at: ${list}`;
    });
  const lines = [`File: ${nameOf(file.diff)}`, listing({ file, rows }, true), ...notes];
  return [fenced(lines.filter(Boolean).join("\n"), "code")];
}

function nameOf({ path, status, previousPath }: FileDiff): string {
  const from = previousPath && `${status === "copied" ? "copied" : "renamed"} from ${JSON.stringify(previousPath)}`;
  const fate = status === "removed" ? "deleted" : status === "added" ? "new" : from;
  return `${JSON.stringify(path)}${fate ? ` (${fate})` : ""}`;
}
