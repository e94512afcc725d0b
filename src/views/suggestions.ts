import type { Refs } from "../base/ref";
import { placeLabel } from "../base/text";
import { suggestionBlock } from "../markdown/suggestion";
import {
  type Blocks,
  diffRows,
  dryRunLine,
  heading,
  line,
  nested,
  nextSteps,
  place,
  prose,
  refSpan,
  type Tone,
  table,
  toned,
} from "../output/blocks";
import type { Applied } from "../suggestions/apply";
import type { Suggestion } from "../suggestions/list";

const TONES: Record<Applied["status"], Tone> = { applied: "good", already_applied: "dim", conflict: "bad" };

export function suggestionsView(suggestions: readonly Suggestion[], refs: Refs): Blocks {
  if (suggestions.length === 0) return [line("No suggestions.")];
  return [
    ...suggestions.flatMap(({ row, lines }) => [
      heading(
        2,
        place(placeLabel(row.path, row.line, row.start_line)),
        row.author,
        row.outdated && toned("dim", "outdated"),
        refSpan(row.id, refs),
      ),
      diffRows(row.code_context),
      nested(prose(suggestionBlock(lines.map((text) => `${text}\n`).join("")))),
    ]),
    nextSteps({ Apply: "suggestions apply REF" }),
  ];
}

export function appliedView(results: readonly Applied[], refs: Refs, dryRun: boolean): Blocks {
  const rows = results.map(({ id, status, path, reason }) => [
    refSpan(id, refs),
    toned(TONES[status], dryRun && status === "applied" ? "would apply" : status.replace("_", " ")),
    place(path),
    reason,
  ]);
  return [
    rows.length === 0
      ? line("No suggestions.")
      : table(["Thread", "Status", { title: "File", shrink: "start" }, { title: "Why", shrink: "wrap" }], rows),
    dryRun && dryRunLine("no file was changed."),
  ];
}
