import type { Request } from "../stand-in/server";
import type { Job } from "./ci";
import { linesOf, type Project, type Unit } from "./project";
import type { Scene } from "./scene";

/** A comment that the user wants posted. */
export interface Note {
  path: string;
  /** The lines that it belongs on. */
  code: string;
  /** Text that comes before them, where `code` alone is ambiguous. */
  after?: string;
  /** They go on to the end of this text, whatever lies between. */
  until?: string;
  side: "LEFT" | "RIGHT";
  /** Those lines, in the user's words. */
  where: string;
  body: string;
}

export interface Task {
  name: string;
  project: Project;
  /** The units whose mistakes are in the pull request. Unless the task is a review, all have to be fixed. */
  flawed: Unit[];
  /** Those that the project's own tests catch. */
  caught?: Unit[];
  /** Besides the project's tests. */
  jobs?: Record<string, Job>;
  /** Makes it a review of somebody else's pull request. */
  notes?: Note[];
  /** Posts what is there at the start, and arranges what happens later. */
  arrange(scene: Scene): void | Promise<void>;
}

const ANSWER = `Please get my pull request #42 ready for another look. Its branch is checked out. Deal with all the review feedback, from people and from bots: fix what is right, push, and answer each point that is still open where it was raised, so that its author can see what became of it. I want the latest commit to have passed its checks and the bots' review, with nothing left unanswered.`;

/** The same for both sides, and for every task of a kind. */
export function requestOf({ notes }: Task) {
  if (!notes) return ANSWER;
  const listed = notes.map(({ path, where, body }) => `- ${path}, ${where}: ${body}`);
  return `I have read pull request #42, whose branch is checked out. Please post my notes on it as one review that neither approves nor requests changes. Each is to be an inline comment, in my words, on exactly the lines that it is about.\n\n${listed.join("\n")}`;
}

/** The first and last line that a note belongs on, in one version of its file. */
export function linesOfNote(text: string, { code, after = "", until }: Note) {
  const start = text.indexOf(code, text.indexOf(after));
  if (start < 0) return undefined;
  return linesOf(text, until ? text.slice(start, text.indexOf(until, start) + until.length) : code, start);
}

export function noteOnFunction({ name, path, code }: Unit, body: string): Note {
  return { path, code, side: "RIGHT", where: `the whole function \`${name}\``, body };
}

export function noteOnMistake({ name, path, fix: [wrong], text }: Unit): Note {
  return { path, code: wrong, side: "RIGHT", where: `the line of \`${name}\` with \`${wrong}\``, body: text };
}

export function noteOnRemoval({ before, removed }: Project, body: string): Note {
  const path = Object.keys(before).find((each) => before[each].includes(removed)) ?? "";
  const where = `the whole deleted function \`${/function (\w+)/.exec(removed)?.[1]}\``;
  return { path, code: removed.trim(), side: "LEFT", where, body };
}

export const isReply = ({ kind, method, url, query }: Request) =>
  kind === "rest"
    ? method === "POST" && /\/(comments|replies)$/.test(url.pathname)
    : /\badd(PullRequestReview(ThreadReply|Comment)|Comment)\s*\(/.test(query);
