// How any bot says where its review stands. This hides no post: it only informs the status.

import { isPleasantry } from "../threads/remarks/pleasantry";
import type { SignalKind } from "./finding";
import { sentencesIn } from "./structure/sentences";

/** Up to four words that name the bot. "The retry loop" does not. */
const NAME = String.raw`^\W{0,9}(?!(?:The|This|That|A|An|It)\b)(?:\p{Lu}[\w.-]{0,30} ){1,4}`;
const END = String.raw`(?=\s*(?:$|[.!…:,(–—-]|for\b|in\b|on\b|because\b|due\b|across\b|\P{ASCII}))`;

/** In order: a limit is often worded as a failure, and a failure as a skip. */
const SHAPES = (
  [
    [
      "rate_limited",
      String.raw`\b(?:rate|usage|review|monthly|daily|weekly|plan|quota|credit) limit (?:has been |was )?(?:exceeded|reached|hit)${END}|\b(?:reached|exceeded|hit|used(?: up| all)?) (?:your|the|its) (?:[\w-]+ ){0,4}(?:limits?|quota|credits)\b|\bquota (?:exceeded|exhausted)|\bout of credits|\b(?:review|was|been) rate[- ]limited`,
    ],
    [
      "failed",
      String.raw`\b(?:review|analysis) (?:has )?(?:failed|timed out)${END}|\b(?:encountered|ran into|hit) an? (?:\w+ )?error|^\W*(?:failed|unable) to (?:generate|complete|run|review|analy[sz]e)\b|\b(?:could ?n[o'’]t|was unable to) (?:complete|finish|finalize|review|run)\b|^\W*something went wrong`,
    ],
    [
      "skipped",
      String.raw`\b(?:reviews?|analysis) (?:was |is |are |has been )?(?:skipped|paused|disabled)|^\W*skipp(?:ed|ing)(?:${END}| (?:\w+ ){0,2}(?:reviews?|analysis|PR|pull request)\b)|\b(?:trial|subscription) (?:has )?(?:expire[ds]|ended)|\btoo (?:large|big|many files) (?:\w+ ){0,3}review|\bno (?:reviewable files|files to review)`,
    ],
    [
      "clean",
      String.raw`(?:^\W*|: )no (?:\w+ ){0,2}(?:issues|bugs|problems|findings|concerns|comments|suggestions)(?: were)? (?:found|detected|identified|generated)${END}|\b(?:found no|did(?: not|n['’]t) find any) (?:\w+ ){0,2}(?:issues|bugs|problems)${END}`,
    ],
    [
      "working",
      String.raw`\b(?:review|analysis) (?:is )?(?:in progress|started|queued|underway)${END}|^\W*(?:reviewing|analy[sz]ing|scanning) (?:your|this|the) (?:code|PR|pull request|changes)`,
    ],
  ] as const
).map(([kind, source]) => [kind, new RegExp(source, "iu")] as const);
const WORKING = new RegExp(
  String.raw`${NAME}is (?:now |currently |busy )?(?:reviewing|running|working|analy[sz]ing|thinking)(?:[\w' ]{0,40}\b(?:review|PR|request|changes|code|it|this|commit))?${END}`,
  "u",
);

/** What the opening of a post says of its review. An all-clear counts only if no sentence says anything else. */
export function signalByWording(text: string): SignalKind | undefined {
  const opening = sentencesIn(text.slice(0, 2000))
    .slice(0, 3)
    .map((sentence) => sentence.slice(0, 300));
  const [kind, pattern] = SHAPES.find(([, each]) => opening.some((sentence) => each.test(sentence))) ?? [];
  if (kind !== "clean") return kind ?? (WORKING.test(opening[0] ?? "") ? "working" : undefined);
  const said = sentencesIn(text.replace(/^#.*|^\W*Review completed?\b\W*/gim, ""));
  return said.every((sentence) => pattern?.test(sentence) || isPleasantry(sentence)) ? kind : undefined;
}
