import type { Refs } from "../../base/ref";
import { placeLabel, plural } from "../../base/text";
import type { JobLog } from "../../checks/logs";
import { present } from "../../output/blocks";
import { type CompactEntry, type CompactPage, itemLine, note, quoted } from "../../output/compact";
import { checkNote } from "../checks";
import { NO_FAILURE_MARKED } from "../logs";

export function compactLogs(jobs: readonly JobLog[], label: string, refs: Refs): CompactPage {
  return {
    head: `${label}: ${jobs.length === 0 ? "no check has failed" : plural(jobs.length, "check")}`,
    entries: jobs.flatMap((job) => {
      const group = itemLine(refs.of(job.id), [job.name, checkNote(job)]);
      const parts = partsOf(job);
      return parts.length > 0 ? parts.map((lines) => ({ group, lines })) : [{ group, lines: () => [] }];
    }),
    foot: `A whole log: gh prr checks log ${label} --check REF --full.`,
  };
}

function partsOf(job: JobLog): CompactEntry["lines"][] {
  const part =
    (label: string | undefined, text?: string): CompactEntry["lines"] =>
    (longest) => [label && note(label), ...quoted(text, longest)];
  const where = (path: string | undefined, line: number | undefined): string | undefined =>
    path && placeLabel(path, line);
  return present([
    job.no_failure_marked && part(NO_FAILURE_MARKED),
    job.no_log !== undefined && part(`No log. ${job.no_log} ${job.url ?? ""}`.trim(), job.summary),
    ...(job.excerpts ?? []).map(({ path, line, step, log_line, text }) =>
      part(present([`log line ${log_line}`, step, where(path, line)]).join(", "), text),
    ),
    ...(job.annotations ?? []).map(({ level, path, line, message }) =>
      part(present([level, where(path, line)]).join(" "), message),
    ),
    ...(job.log ? job.log.split("\n") : []).map((line) => part(undefined, line || " ")),
    job.failures_omitted !== undefined && part(`(${plural(job.failures_omitted, "more failure")})`),
    ...(job.base_excerpts ?? []).map(({ text }) => part("on the base:", text)),
  ]);
}
