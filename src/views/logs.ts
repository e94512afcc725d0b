import type { Refs } from "../base/ref";
import { placeLabel, plural } from "../base/text";
import type { JobLog } from "../checks/logs";
import { type Blocks, code, heading, line, nested, place, prose, refSpan, toned } from "../output/blocks";
import { annotationTable, checkNote } from "./checks";

export const NO_FAILURE_MARKED = "The log marks no step as failed. This is how it ends.";

export function logsView(jobs: readonly JobLog[], refs?: Refs): Blocks {
  if (jobs.length === 0) return [line("No check has failed.")];
  return jobs.flatMap((job) => [
    heading(1, { text: job.name, url: job.url }, refSpan(job.id, refs), checkNote(job)),
    job.no_failure_marked && line(toned("warn", NO_FAILURE_MARKED)),
    ...(job.excerpts ?? []).flatMap((excerpt) => [
      heading(
        2,
        excerpt.path !== undefined && place(placeLabel(excerpt.path, excerpt.line)),
        excerpt.step,
        toned("dim", `log line ${excerpt.log_line}`),
      ),
      code(excerpt.text.split("\n")),
    ]),
    job.failures_omitted !== undefined &&
      line(toned("dim", `${plural(job.failures_omitted, "more failure")}; see them with --full.`)),
    ...(job.base_excerpts ?? []).flatMap(({ text }) => [heading(2, "On the base"), code(text.split("\n"))]),
    code(job.log ? job.log.split("\n") : undefined),
    job.no_log !== undefined && line(toned("dim", job.no_log), job.url),
    nested(prose(job.summary)),
    job.annotations && annotationTable(job.annotations),
  ]);
}
