// What somebody who knows `gh pr` would type, and how it is spelled here.

const USE_JQ = "Shape the output with --jq.";
const USE_BODY = "The text goes in --body.";

const FLAG_HINTS: Record<string, string> = {
  "--approve": "Write `--event APPROVE`, or run `gh prr review submit --approve`.",
  "--request-changes": "Write `--event REQUEST_CHANGES`, or run `gh prr review submit --request-changes`.",
  "--comments": "`gh prr comments list` shows the conversation, and `gh prr threads view` the inline comments.",
  "--template": USE_JQ,
  "-t": USE_JQ,
  "--limit": "Lists are always whole. Shorten one with a filter, or with --jq.",
  "--paginate": "Every page is always read.",
  "--message": USE_BODY,
  "-m": USE_BODY,
  "--editor": "On a terminal, leave out --body and the editor opens.",
  "--edit-last": "Run `gh prr comments edit REF`. `gh prr comments list` shows the refs.",
  "--delete-last": "Run `gh prr comments delete REF`. `gh prr comments list` shows the refs.",
  "--name-only": "Run `gh prr diff view --stat`.",
  "--patch": "For a patch, run `gh pr diff --patch`.",
  "--watch": "Run `gh prr feedback wait --checks`.",
  "--required": "`gh prr checks list` marks the required checks.",
  "--log-failed": "Run `gh prr checks log`.",
  "--color": "Set NO_COLOR or CLICOLOR_FORCE.",
  "--hostname": "Put the host into --repo HOST/OWNER/REPO, or set GH_HOST.",
  "--web": "Commands that show something take it, such as `gh prr review status --web`.",
};
const SHORT_FLAGS: Record<string, string> = { "-L": "--limit", "-e": "--editor", "-w": "--web" };

const COMMANDS: Record<string, string> = {
  view: "gh prr review status",
  list: "gh prr review inbox",
  ls: "gh prr review inbox",
  comment: "gh prr comments post",
  approve: "gh prr review submit --approve",
  "request-changes": "gh prr review submit --request-changes",
  create: "gh pr create",
  checkout: "gh pr checkout",
  merge: "gh pr merge",
  close: "gh pr close",
  reopen: "gh pr reopen",
  ready: "gh pr ready",
  auth: "gh auth",
};
const VERBS: Record<string, string> = { ls: "list", show: "view", create: "post", add: "post", reopen: "unresolve" };

function lookUp(table: Record<string, string>, word: string): string | undefined {
  return Object.hasOwn(table, word) ? table[word] : undefined;
}

export function hintForGhFlag(name: string): string | undefined {
  return lookUp(FLAG_HINTS, lookUp(SHORT_FLAGS, name) ?? name);
}

/** The whole command that a word such as `approve` stands for. */
export function commandForGhWord(word: string): string | undefined {
  return lookUp(COMMANDS, word);
}

export function verbForGhWord(word: string): string {
  return lookUp(VERBS, word) ?? word;
}
