import { placeLabel } from "../base/text";
import type { Annotation, Check, CheckState } from "../checks/list";
import { type Block, type Blocks, heading, identifier, line, place, type Tone, table, toned } from "../output/blocks";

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
