import { placeLabel, plural } from "../base/text";
import type { Annotation, Check, CheckState } from "../checks/list";
import type { JobLog } from "../checks/logs";
import {
  type Block,
  type Blocks,
  code,
  heading,
  identifier,
  line,
  nested,
  place,
  prose,
  type Tone,
  table,
  toned,
} from "../output/blocks";

const TONES: Record<CheckState, Tone> = { pass: "good", fail: "bad", pending: "warn", skipped: "dim" };

export function checksView(checks: readonly Check[]): Blocks {
  if (checks.length === 0) return [line("No checks.")];
  return [
    table(
      ["State", { title: "Name", shrink: "wrap" }, "Required", "Id"],
      checks.map((check) => [
        toned(TONES[check.state], check.state),
        { text: check.name, url: check.url },
        check.required && "required",
        identifier(check.id),
      ]),
    ),
    ...checks.flatMap((check) =>
      check.annotations ? [heading(2, check.name), annotationTable(check.annotations)] : [],
    ),
  ];
}

function annotationTable(annotations: readonly Annotation[]): Block {
  return table(
    ["Level", { title: "Place", shrink: "start" }, { title: "Message", shrink: "wrap" }],
    annotations.map(({ level, path, line, start_line, message }) => [
      level,
      place(placeLabel(path, line, start_line)),
      message.replace(/\s*\n\s*/g, " "),
    ]),
  );
}

export function logsView(jobs: readonly JobLog[]): Blocks {
  if (jobs.length === 0) return [line("No check has failed.")];
  return jobs.flatMap((job) => [
    heading(1, { text: job.name, url: job.url }, identifier(job.id)),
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
    code(job.log?.split("\n")),
    job.no_log !== undefined && line(toned("dim", job.no_log), job.url),
    nested(prose(job.summary)),
    job.annotations && annotationTable(job.annotations),
  ]);
}
