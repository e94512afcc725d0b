import type { Refs } from "../base/ref";
import type { StepResult } from "../feedback/answering/respond";
import { type Blocks, dryRunLine, line, link, refOrText, type Tone, table, toned } from "../output/blocks";

const TONES: Record<StepResult["status"], Tone> = {
  done: "good",
  already_done: "dim",
  skipped_resolved: "dim",
  failed: "bad",
};

interface Answers {
  results: readonly StepResult[];
  dry_run?: true;
  comment_urls?: readonly string[];
}

export function respondedView({ results, dry_run, comment_urls = [] }: Answers, refs: Refs): Blocks {
  const commented = comment_urls.length > 0 || results.some(({ would }) => would === "comment");
  return [
    table(
      ["Ref", "Duplicate of", "Status", "Thread", { title: "Note", shrink: "wrap" }],
      results.map(({ id, status, resolved, error, body, duplicate_of, would }) => [
        refOrText(id, refs),
        duplicate_of && refOrText(duplicate_of, refs),
        toned(
          TONES[status],
          would ? `would ${would === "resolve" || would === "dismiss" ? would : "post"}` : status.replace("_", " "),
        ),
        resolved && (would ? "would be resolved" : "resolved"),
        error?.message ?? body?.replace(/\s+/g, " "),
      ]),
    ),
    commented && line(`Items without a thread ${dry_run ? "would be" : "are"} answered in a conversation comment.`),
    ...comment_urls.map(link),
    dry_run && dryRunLine("nothing was sent."),
  ];
}
