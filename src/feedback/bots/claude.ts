import { type Bot, stockPhrases } from "./shared/bot";

/** Claude writes its reviews in free Markdown, which is left to the general reader. */
export const claude: Bot = {
  logins: ["claude"],
  freeForm: true,
  notice: stockPhrases(
    /I['’]ll analy[sz]e this and get back to you/,
    /^Claude(?: Code)? is working/,
    /^Claude (?:finished @\S+ task|encountered an error)(?: (?:in|after)(?: \d+[hms])+)?(?:\W+View job(?: run)?)?/,
    /^#+ Code review$/,
    /^No issues found\. Checked for bugs and CLAUDE\.md compliance\./,
  ),
  signals: [
    ["failed", /^\W{0,4}Claude encountered an error/],
    ["working", /^\W{0,4}Claude(?: Code)? is working/],
    ["clean", /^No issues found\. Checked for bugs/m],
  ],
};
