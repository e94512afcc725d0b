import type { Bot } from "../reading/bot";

/** Claude writes its reviews in free Markdown, which is left to the general reader. */
export const claude: Bot = {
  logins: ["claude"],
  freeForm: true,
  notice: /I['’]ll analy[sz]e this and get back to you/g,
  signals: [
    ["failed", /^\W{0,4}Claude encountered an error/],
    ["working", /^\W{0,4}Claude(?: Code)? is working/],
    ["clean", /^No issues found\. Checked for bugs/m],
  ],
};
