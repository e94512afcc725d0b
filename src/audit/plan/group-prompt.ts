// No id is made of this text, so it may be reworded.

import { type Rule, seesWholeChange } from "../rules/rule";
import { type ChangeParts, filesListing, intentParagraphs, otherFileParagraphs } from "./change-prompt";
import { guidelineParagraphs, joined, type Paragraph, READING, ruleParagraphs, SCALE, testParagraphs } from "./prompt";
import type { Folded } from "./repeats";

/** Deliberately not JSON, so that an agent that repeats it has not answered. */
export const GROUP_ANSWER_SHAPE =
  '{"findings": [{"rule": <string>, "score": <1-10>, "path": <string>, "line": <number>, "match": <string>, "comment": <string>, "suggestion": <string>}]}';

const OPENING = `You are reviewing a code change against the rules below, and by nothing else. Before each file stand the \
names of the rules that apply to it. Take the files one by one, and hold each against every one of its rules. Read to \
the end: a file may break several rules, and one rule in several places.`;

const SCOPE = `Report only what the change causes. Code that only moved counts only for a rule that is about the change as \
a whole. Where an edit is also made at other places, the same rules apply there: give a finding for each place.`;

const ANSWER = `# Answer

Answer with one JSON object and nothing else, in this shape:

${GROUP_ANSWER_SHAPE}

- \`rule\`: the name of the rule that is broken, exactly as above. It must be one of that file's rules.
- \`path\`, \`line\`: the changed line at fault, even if the harm shows elsewhere. For a removed line, use the nearest \
numbered one. For a deleted or renamed file, its path is enough.
- \`match\`: that line's code, copied exactly, without number or mark.
- \`comment\`: what is wrong, why it matters and how to mend it, in a few sentences with no line numbers.
- \`suggestion\`: optional. Whole lines of code, indented, that replace the lines of \`match\`.

With nothing to report, make \`findings\` an empty list.
`;

export interface GroupParts extends Omit<ChangeParts, "code"> {
  rules: readonly Rule[];
  /** From `ruledListing`. */
  code: string;
}

export function groupPrompt({ rules, code, intent = {}, others = [], guidelines, tests }: GroupParts): string {
  return joined([
    OPENING,
    ...rules.flatMap((rule) => [...ruleParagraphs(rule, undefined), ...reachParagraphs(rule)]),
    ...guidelineParagraphs(guidelines),
    "# The change",
    `${READING} ${SCOPE}`,
    ...intentParagraphs(intent),
    code,
    ...(tests ? testParagraphs(tests) : []),
    ...otherFileParagraphs(others),
    SCALE,
    ANSWER,
  ]);
}

/** Each file once. The names of its rules stand outside the fence, where the code cannot write any. */
export function ruledListing(members: readonly Folded[], rulesFor: (member: Folded) => readonly Rule[]): string {
  const names = (member: Folded): string[] => rulesFor(member).map(({ name }) => name);
  const shown = members.filter(({ shownAt }) => !shownAt);
  return joined(shown.flatMap((each) => [`Rules for the next file: ${names(each).join(", ")}`, filesListing([each])]));
}

function reachParagraphs(rule: Rule): Paragraph[] {
  return [
    seesWholeChange(rule) && "This rule is about the change as a whole.",
    rule.newCodeOnly && "For this rule, report only on added lines.",
  ];
}
