import { shortSha, toLf } from "../../base/text";

export const ACTIONS = [
  "fixed",
  "wontfix",
  "by-design",
  "incorrect",
  "deferred",
  "acknowledged",
  "flag",
  "reply",
  "resolve",
] as const;
export type Action = (typeof ACTIONS)[number];

/** What a plan can ask for. `dismiss` is no answer, and posts nothing. */
export const PLAN_ACTIONS = [...ACTIONS, "dismiss"] as const;
export type PlanAction = Action | "dismiss";

export const DECLINING: readonly Action[] = ["wontfix", "by-design", "incorrect"];

/** Ends an answer without opening words where nothing else would tell it from the words of the login's owner. */
export const REPLY_MARKER = "<!-- prr:reply -->";

// A reply is recognised by its opening words, and so they must not change.
const OPENINGS: Partial<Record<Action, string>> = {
  fixed: "Fixed",
  wontfix: "Won't fix",
  "by-design": "By design",
  incorrect: "Not an issue",
  deferred: "Deferred",
  acknowledged: "Acknowledged",
  flag: "Flagged for a person to decide",
};

/** The words of an answer. Empty for a bare `resolve`. */
export function answerText(action: Action, body: string, commit: string | undefined): string {
  const opening = OPENINGS[action];
  // A list, a fence or a quotation must start its own line.
  const joint = /^([-*+] |\d+[.)] |```|~~~|[>#|\s])/.test(body) ? "\n\n" : " ";
  if (action === "fixed") return `${opening}${commit ? ` in ${shortSha(commit)}` : ""}.${body && joint + body}`;
  const text = opening ? `${opening}${body ? `:${joint}${body}` : "."}` : body;
  return commit ? `${text}\n\nSee ${shortSha(commit)}.`.trim() : text.replace(REPLY_MARKER, "").trim();
}

/** The action that a reply's opening words stand for. */
export function actionOf(text: string): Action | undefined {
  return ACTIONS.find((action) => {
    const opening = OPENINGS[action];
    return (
      opening !== undefined && text.startsWith(opening) && /^([.:]| in [0-9a-f]{7})/.test(text.slice(opening.length))
    );
  });
}

/** An answer without its opening words and its commit. */
export function reasonIn(text: string): string {
  const action = actionOf(text);
  return action
    ? withoutCommit(text).slice(OPENINGS[action]?.length).replace(/^[.:]/, "").trim()
    : text.replace(REPLY_MARKER, "").trim();
}

/** An answer but for its commit, which `commit: HEAD` changes from run to run. */
export function withoutCommit(text: string): string {
  return toLf(text)
    .replace(REPLY_MARKER, "")
    .trim()
    .replace(/^Fixed in [0-9a-f]{7}\./, "Fixed.")
    .replace(/\s*See [0-9a-f]{7}\.$/, "");
}
