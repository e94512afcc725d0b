import { type Bot, stockPhrases } from "./shared/bot";

export const amazonQ: Bot = {
  logins: ["amazon-q-developer"],
  askedBy: "/q review",
  freeForm: true,
  folded: /^Using Amazon Q Developer/,
  footer:
    /^(?:\^disclaimer\]: |You can now have the agent implement changes|:warning: This PR contains more than \d+ files)/,
  notice: stockPhrases(
    /Code review in progress\./,
    /Analyzing for code quality issues and best practices\./,
    /You can monitor the review status in the checks section at the bottom of this pull request\./,
    /Detailed findings will be posted upon completion\./,
    /Review Failed$/,
    /I was unable to finalize my review because the pull request head or merge base was modified since I began my review\. Please try again\./,
    /^Request ID: [\da-f-]+/,
  ),
  signals: [
    ["working", /^\W{0,9}Code review in progress/],
    ["failed", /^\s*## :warning: Review Failed/],
  ],
  command: String.raw`[@/]q\b`,
};
