import { headingLevel } from "./level";
import { isCaption } from "./titles";

/**
 * What a heading says of the text under it.
 * - `findings`: each part is one.
 * - `mixed`: findings among other things, as under "Changes and concerns".
 * - `description`: a summary or a verdict, whose parts are findings only if they are labelled so.
 * - `settled`: praise, or an earlier round.
 * - `argument`: steps, reasons or alternatives, which belong together.
 */
export type Topic = "findings" | "mixed" | "description" | "settled" | "argument";

const FINDINGS =
  /\b(?:issues?|problems?|concerns?|bugs|findings?|suggestions|recommendations|nits|nitpicks?|gaps?|risks|defects?|violations?|blockers?|warnings|observations|weaknesses|weak points|vulnerabilities|action (?:items|required)|before merg\w+(?=\W*$)|^consider(?=\W*$)|problemas|probl[eè]mes?|sugest[õo]es|sugerencias|(?:must|should|to)[- ]fix|nice[- ]to[- ]have|(?:required|requested|suggested|recommended) (?:changes|fixes|improvements|actions)|changes (?:requested|required|needed)|(?:for|potential|possible|minor) improvements?|areas (?:for|of|to)|(?:please|to) (?:fix|address|change)|(?:few|two|three|some|couple of) (?:\w+ )?(?:things|points|comments|requests))\b|^\W*(?:critical|major|minor|important|high|medium|low|(?:non-)?blocking|optional|P[0-3])(?: (?:priority|severity))?\W*(?:\(.*)?$|🔴|🟠|🐛|問題|指摘|改善(?:点|提案|案)|问题|建议|문제|이슈|개선 ?(?:사항|제안|이 필요)|버그|우려|проблемы|замечания/iu;
const PRAISE =
  /\b(?:strengths|(?<!false )positives?|praise|achievements|highlights(?! [a-z])|what(?:['’]s| is| was| I| works| looks)? (?:\w+ )?(?:good|well|liked?|correctly)|(?:done|works) well|well done|pontos positivos|puntos fuertes|good (?:practices|things|points|parts))\b|^\W*pros\W*$|良い点|优点|잘된|강점|긍정적|우수한/iu;
const SETTLED =
  /\blegend\b|^\W*(?:(?:previous|earlier|prior) (?:suggestions|compliance|reviews?|results)|(?:\d+ )?(?:resolved|fixed|addressed)\b(?!-| \w+ \w+s \w)|no (?:\w+ ){0,2}(?:issues|concerns|problems|bugs))|\b(?:issues?|findings?|comments?|feedback|bugs?|concerns?) (?:\w+ )?(?:resolved|fixed|addressed)\b|^[\s#*]*(?:✅|👍)/iu;
const UNSETTLED =
  /\b(?:not|un\w+ed|still|remaining|open|be|partially|but|with)\b|^[\s#*]*✅ ?(?:action items|recommendations|suggestions|next steps)/iu;
const DESCRIPTION =
  /\b(?:summary|overview|walkthrough|changes|changed|additions|verdict|conclusion|assessment|recommendation|overall|score|verified|verification|checklist|diagram|flowchart|test plan|files reviewed)\b|概要|总结|요약|결론|평가/i;
const ARGUMENT =
  /\b(?:steps?|reproduc\w+|repro|reasons?|because|why|options?|alternatives?|either|ways|approaches|scenario|sequence|flow|trace|happens|example|guidelines? (?:to|for)|as follows)\b/i;

const FILLER = /^(?:and|or|for|of|in|areas|file|priority|severity|P)$/i;

export function topicOf(title: string): Topic | undefined {
  if ((PRAISE.test(title) || SETTLED.test(title)) && !UNSETTLED.test(title)) return "settled";
  if (ARGUMENT.test(title) && !/^\W*(?:found|\d)|(?:diagram|issues|problems|bugs|concerns)\W*$/i.test(title))
    return "argument";
  if (!FINDINGS.test(title)) return DESCRIPTION.test(title) ? "description" : undefined;
  return /\b(?:changes|summary|strengths) (?:and|&)|\bobservations\b/i.test(title) && !/\bminor\b/i.test(title)
    ? "mixed"
    : "findings";
}

/** Of the settled sections, only these may be left out. */
export function headsPraise(title: string): boolean {
  return PRAISE.test(title) && topicOf(title) === "settled" && !FINDINGS.test(title);
}

/** Whether a heading says more than that findings follow, how grave they are, and in which file. */
export function saysMore(title: string): boolean {
  const words = title.replace(new RegExp(FINDINGS, "giu"), " ").replace(/\S*[\w/]\.\w+\S*/g, " ");
  return (words.match(/\p{L}+/gu) ?? []).some((word) => !isCaption(word) && !headingLevel(word) && !FILLER.test(word));
}
