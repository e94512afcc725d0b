import { htmlToMarkdown } from "../../markdown/html";
import type { Passage } from "../bots/shared/bot";
import type { Finding } from "../finding";

export type FileLines = Pick<Finding, "path" | "line" | "startLine">;

/** Cuts a text at each match of `heading` that `read` accepts; a part runs to the next. `lead` precedes the first. */
export function cutAt<T extends object>(
  prose: string,
  heading: RegExp,
  read: (match: RegExpExecArray) => T | undefined,
): { lead: string; parts: (T & { prose: string })[] } {
  const heads = [...prose.matchAll(heading)].flatMap((match) => {
    const head = read(match);
    return head ? [{ head, start: match.index, end: match.index + match[0].length }] : [];
  });
  return {
    lead: prose.slice(0, heads[0]?.start),
    parts: heads.map(({ head, end }, at) => ({ ...head, prose: prose.slice(end, heads[at + 1]?.start) })),
  };
}

export function lineRange(first: string | undefined, last?: string): FileLines {
  const [start, end] = [Number(first), Number(last ?? first)];
  if (!(end > 0)) return {};
  return start > 0 && start < end ? { startLine: start, line: end } : { line: end };
}

/** `path:12`, `path:10-12` or `path#L10-L12`, with or without backticks. */
export function readPlace(text: string): FileLines | undefined {
  const [, path, first, last] =
    /^`?([^`\n]{1,300}?)(?::|#L)(\d{1,8})(?:-L?(\d{1,8}))?`?$/.exec(text.replaceAll("\u200B", "")) ?? [];
  return path ? { path, ...lineRange(first, last) } : undefined;
}

export interface ParsedSection {
  name: string;
  /** How many findings the heading promises. */
  announced: number;
  prose: string;
  entries: Passage[];
  /** Text that belongs to no entry. */
  unread: string;
}

/** The entries of a section, each with `shared`. What could not be read as an entry is one more. */
export function withRemainder(section: ParsedSection, shared: Omit<Passage, "prose">): Passage[] {
  const { name, announced, entries, unread, prose } = section;
  const passages = entries.map((entry) => ({ ...shared, ...entry }));
  const missing = announced - entries.length;
  if (missing <= 0) {
    const isListed = hasWords(unread) && !shared.remark;
    return isListed
      ? [...passages, { section: shared.section, prose: unread, partOfBody: true, unsure: true }]
      : passages;
  }
  // With nothing left over, the missing findings have run into their neighbours.
  const remainder = hasWords(unread) ? unread : prose;
  return [
    ...passages,
    { ...shared, title: `${name}: ${missing} of ${announced} not read separately`, prose: remainder },
  ];
}

export function hasWords(prose: string): boolean {
  return /[\p{L}\p{N}]/u.test(htmlToMarkdown(prose).replace(/<\/?(?:blockquote|summary|details)\b[^<>]*>/g, ""));
}
