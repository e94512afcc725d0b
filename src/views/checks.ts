import { Refs } from "../base/ref";
import { placeLabel } from "../base/text";
import type { Annotation, Check, CheckState } from "../checks/list";
import type { JobLog } from "../checks/logs";
import {
  type Block,
  type Blocks,
  heading,
  line,
  nextSteps,
  place,
  refSpan,
  type Tone,
  table,
  toned,
} from "../output/blocks";

const TONES: Record<CheckState, Tone> = { pass: "good", fail: "bad", pending: "warn", skipped: "dim" };

export function checksView(checks: readonly Check[], refs = new Refs(checks.map(({ id }) => id))): Blocks {
  if (checks.length === 0) return [line("No checks.")];
  return [
    table(
      ["State", { title: "Name", shrink: "wrap" }, "Required", { title: "Note", shrink: "wrap" }, "Ref"],
      checks.map((check) => [
        toned(TONES[check.state], check.state),
        { text: check.name, url: check.url },
        check.required && "required",
        checkNote(check),
        refSpan(check.id, refs),
      ]),
    ),
    ...checks.flatMap((check) =>
      check.annotations ? [heading(2, check.name), annotationTable(check.annotations)] : [],
    ),
    checks.some(({ state }) => state === "fail") && nextSteps({ "Why it failed": "checks log" }),
  ];
}

export function checkNote(
  check: Pick<Check, "attempt" | "on_base" | "needs_approval"> & Pick<JobLog, "same_on_base" | "base_excerpts">,
): string | undefined {
  const notes = [
    check.needs_approval && "needs approval",
    check.attempt && `attempt ${check.attempt}`,
    check.on_base && "also fails on the base",
    check.same_on_base && "whose log has the same failure",
    check.base_excerpts && "but its log there differs",
  ];
  return notes.filter(Boolean).join(", ") || undefined;
}

export function annotationTable(annotations: readonly Annotation[]): Block {
  return table(
    ["Level", { title: "Place", shrink: "start" }, { title: "Message", shrink: "wrap" }],
    annotations.map(({ level, path, line, start_line, message }) => [
      level,
      place(placeLabel(path, line, start_line)),
      message.replace(/\s*\n\s*/g, " "),
    ]),
  );
}
