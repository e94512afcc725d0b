import { isRecord } from "../../base/record";
import { numberOf, textOf } from "./verdict";

export const MAX_ROUNDS = 2;
export const MAX_NEEDS = 12;
const MAX_TEXT = 500;

/** Deliberately not JSON, so that an agent that repeats it has not asked. */
export const NEED_SHAPE =
  '{"need": [{"path": <string>, "start_line": <number>, "line": <number>}, {"search": <string>, "path": <string>}]}';

export const HOW_TO_ASK = `# More code

If a finding, or its absence, turns on code that is not shown, do not guess. In place of findings, answer:

${NEED_SHAPE}

\`path\` gives a file as the change leaves it, or its lines from \`start_line\` to \`line\`. \`search\` finds exact text in \
all files, or below \`path\`. Ask for up to ${MAX_NEEDS} things at once, at most twice.
`;

/** Something that a judge asks to see: a file, some of its lines, or where a text occurs. */
export interface Need {
  path?: string;
  start_line?: number;
  line?: number;
  search?: string;
}

export function readNeeds(value: unknown): { need: Need[] } | { error: string } {
  const need = [value].flat().map((item): Need => {
    const fields = isRecord(item) ? item : { path: item };
    const [path, search] = [fields.path, fields.search].map((text) => textOf(text)?.trim().slice(0, MAX_TEXT));
    return { path, start_line: numberOf(fields.start_line), line: numberOf(fields.line ?? fields.end_line), search };
  });
  const faulty = need.findIndex(({ path, search }) => !path && !search);
  return faulty < 0 ? { need } : { error: `need ${faulty + 1} has neither \`path\` nor \`search\`` };
}
