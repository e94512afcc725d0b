import type { Bot } from "../reading/bot";

export const amazonQ: Bot = {
  logins: ["amazon-q-developer"],
  freeForm: true,
  folded: /^Using Amazon Q Developer/,
  footer:
    /^(?:\^disclaimer\]: |You can now have the agent implement changes|:warning: This PR contains more than \d+ files)/,
  signals: [
    ["working", /^\W{0,9}Code review in progress/],
    ["failed", /^\s*## :warning: Review Failed/],
  ],
  command: String.raw`[@/]q\b`,
};
