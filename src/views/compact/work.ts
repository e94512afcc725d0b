import { PrrError } from "../../base/errors";
import type { Feedback } from "../../feedback/collect";
import type { Budget } from "../../output/budget";
import { type CompactPage, note, toCompact } from "../../output/compact";
import type { Work } from "../../status/work";
import { compactAnswered, compactAssumed, compactToAnswer } from "./answers";
import { compactCode } from "./code";
import { compactLogs } from "./logs";

/** Agents' shells cut the middle out of more than 30,000 characters, and a call often prints something else too. */
const USUAL_BYTES = 26_000;
/** However small the budget, the failures and the feedback each get this much, so that neither goes unseen. */
const LEAST_BYTES = 1500;

type Options = Budget & { programName: string };

/** `opening`, and after it as much of the work as the budget allows. Words are shortened before any item is left out. */
export function withWork(opening: string, work: Work, label: string, feedback: Feedback, options: Options): string {
  const { list, assumed, failures, code } = work;
  const { maxBytes = USUAL_BYTES, programName } = options;
  let text = opening;
  const left = (): number => maxBytes - Buffer.byteLength(text);
  /** Adds the first of `forms` that fits into a share of what is left, or else as much of the last as `most` allows. */
  const add = (forms: readonly CompactPage[], share: number, most = share, skip = 0): void => {
    if (forms.every(({ entries, foot }) => entries.length === 0 && foot === "")) return;
    const print = (page: CompactPage, bytes?: number): string =>
      toCompact(page, { maxBytes: bytes, skip, programName });
    const fitting = forms.find((page) => Buffer.byteLength(print(page)) <= left() * share);
    text += fitting
      ? print(fitting)
      : print(forms.at(-1) as CompactPage, Math.max(LEAST_BYTES, Math.floor(left() * most)));
  };
  if (failures instanceof PrrError) text += `${note(`The logs could not be read: ${failures.message}`)}\n`;
  else if (failures)
    add([{ ...compactLogs(failures.jobs, label, failures.refs), rest: "See: gh prr checks log." }], list ? 0.3 : 0.7);
  add(compactAssumed(assumed, feedback), 0.12, list ? 0.3 : 0.6);
  if (list) {
    const [all, ...shorter] = compactToAnswer(list, label, feedback);
    // Bots' long reports give way to the code sooner than their fixes do.
    const isSmall = Buffer.byteLength(toCompact(all, { skip: options.skip })) <= left() * (code ? 0.45 : 1);
    add(isSmall ? [all] : shorter, code ? 0.6 : 1, 1, options.skip);
  } else add([compactAnswered(feedback)], 0.3);
  if (code) add([compactCode(code, feedback.data.headRefOid, left())], 1);
  return text;
}
