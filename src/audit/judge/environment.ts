import type { Env } from "../../base/system";

const TOKEN_NAME = /(^|_)(GH|GITHUB)_(\w+_)?(TOKEN|PAT)(_|$)|^ACTIONS_\w*TOKEN/i;
const TOKEN_VALUE = /\b(gh[pousr]_[A-Za-z0-9]{20}|github_pat_\w{20})/;
// Shorter values turn up inside other variables by chance.
const MIN_TOKEN_LENGTH = 12;

/** The environment less every GitHub token: those known by name, copies of them, and any that looks like one. */
export function withoutTokens(env: Env): Env {
  const entries = Object.entries(env);
  const tokens = entries.flatMap(([name, value = ""]) =>
    TOKEN_NAME.test(name) && value.length >= MIN_TOKEN_LENGTH ? value : [],
  );
  return Object.fromEntries(
    entries.filter(
      ([name, value = ""]) =>
        !TOKEN_NAME.test(name) && !TOKEN_VALUE.test(value) && !tokens.some((token) => value.includes(token)),
    ),
  );
}
