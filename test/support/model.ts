// Plain values of the model, for tests of one rule that need no stand-in.
import { parseHunks } from "../../src/diff/parse";

/** A time on one day, as GitHub writes it. */
export const atHour = (hour: number) => `2025-01-01T${String(hour).padStart(2, "0")}:00:00Z`;

export const BY_VIEWER = { author: "viewer", byViewer: true, byPerson: false };
export const BY_BOT = { author: "lint", bot: true, byPerson: false };

/** By a reviewer who is no collaborator. */
export function postWith(given = {}) {
  const who = { author: "reviewer", bot: false, byViewer: false, byCollaborator: false, byPerson: true };
  const state = { withheld: false, pending: false, hidden: false };
  return {
    id: "post",
    kind: "inline",
    body: "Please guard this.",
    url: "",
    createdAt: atHour(1),
    ...who,
    ...state,
    ...given,
  };
}

export const ownPost = (given = {}) => postWith({ ...BY_VIEWER, ...given });

/** Open, on line 3 of a.js. */
export function threadWith(posts, given = {}) {
  const place = { path: "a.js", line: 3, side: "RIGHT" };
  const state = { outdated: false, resolved: false, canResolve: false };
  return { id: "thread", place, written: place, commit: "head", ...state, posts: posts.map(postWith), ...given };
}

export const fileWith = (patch: string, given = {}) => ({
  path: "a.js",
  status: "modified",
  hunks: parseHunks(patch),
  ...given,
});

/** A reporter that keeps the messages of its warnings. */
export function keptWarnings() {
  const messages: string[] = [];
  return { messages, warn: (_, message) => void messages.push(message), progress() {} };
}

/** What `work` gives, or the code of its refusal. */
export function resultOrCode(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    if (!error.code) throw error;
    return error.code;
  }
}
