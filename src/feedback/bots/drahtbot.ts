import { type Bot, stockPhrases } from "./shared/bot";

/** Bitcoin Core's bot, on an ordinary account. Its sections of typos and suggestions are not accounted for here. */
export const drahtbot: Bot = {
  logins: ["drahtbot"],
  notice: stockPhrases(
    /^The following sections might be updated with supplementary metadata relevant to reviewers and maintainers\./,
    /^### (?:Reviews|Conflicts|Code Coverage(?: & Benchmarks)?)$/,
    /^See the guideline for information on the review process\./,
    /^\| (?:Type|(?:\w+ )?ACK) \|.*/,
    /^If your review is incorrectly listed, .*/,
    /^Reviewers, this pull request conflicts with the following ones:/,
    /^ #\d+ \(.*\)$/,
    /^If you consider this pull request important, .*/,
    /^No conflicts as of last run\./,
  ),
};
