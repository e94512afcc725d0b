// What is left of a text once its findings are cut out. Every part that the splitter does not place ends up here.

import type { Part } from "../../markdown/outline";

/** A paragraph, item or row as Markdown, or a heading over what is left under it. */
export type Leftover = string | { title: string; standsAlone: boolean; inner: Leftover[] };

/** `standsAlone`: the heading is kept even with nothing under it. */
export function headed(title: string, standsAlone: boolean, inner: Leftover[]): Leftover[] {
  return standsAlone || inner.length > 0 ? [{ title, standsAlone, inner }] : [];
}

/** A part, with all that is in it. */
export function sourceOf({ kind, title, prose, cells }: Part): string {
  if (kind === "fold") return `<details><summary>${title}</summary>\n\n${prose}\n\n</details>`;
  if (kind === "section") return `${headingOf(title)}\n\n${prose}`;
  if (kind === "item") return `- ${prose}`;
  if (!cells?.some(({ column }) => column !== "")) return prose;
  return `- ${cells.map((cell) => (cell.column ? `${cell.column}: ${cell.prose}` : cell.prose)).join("; ")}`;
}

/** `placed` has the paragraphs that found a place after all. */
export function remainderOf(leftovers: readonly Leftover[], placed: ReadonlySet<string>): string {
  return leftovers
    .flatMap((leftover) => {
      if (typeof leftover === "string") return placed.has(leftover) ? [] : leftover.trimEnd();
      const inner = remainderOf(leftover.inner, placed);
      return inner || leftover.standsAlone ? `${headingOf(leftover.title)}\n\n${inner}`.trimEnd() : [];
    })
    .join("\n\n");
}

function headingOf(title: string): string {
  return title.includes("**") || /[:：]$/.test(title) ? title : `### ${title}`;
}
