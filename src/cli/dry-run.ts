import type { Refs } from "../base/ref";
import { placeLabel } from "../base/text";
import { diffRows, dryRunLine, nested, place, prose, refOrText } from "../output/blocks";
import type { Result } from "./command";

/** What a command that makes one write prints under `--dry-run`. */
export interface DryRun {
  dry_run: true;
  /** What would be done, such as `reply`. */
  action: string;
  /** The threads, review, comment or pull request that it would be done to. */
  targets: string[];
  path?: string;
  line?: number;
  start_line?: number;
  side?: string;
  code_context?: string[];
  body?: string;
}

const ACTION_WORDS: Record<string, string> = {
  "comment on": "post a comment on",
  "reply to": "post a reply to",
  "reply to and resolve": "post a reply to, and resolve,",
};

export function wouldDo(plan: Omit<DryRun, "dry_run">, refs?: Refs): Result<DryRun> {
  const where = plan.path !== undefined && place(placeLabel(plan.path, plan.line, plan.start_line));
  return {
    data: { dry_run: true, ...plan },
    view: () => [
      dryRunLine(
        `would ${ACTION_WORDS[plan.action] ?? plan.action}`,
        where,
        ...plan.targets.map((each) => refOrText(each, refs)),
      ),
      diffRows(plan.code_context),
      nested(prose(plan.body)),
    ],
  };
}
