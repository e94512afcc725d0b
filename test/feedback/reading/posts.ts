import type { Finding, PostText, Reading } from "../../../src/feedback/finding";
import { readPost } from "../../../src/feedback/read-post";

export function read(author: string, kind: PostText["kind"], ...paragraphs: string[]): Reading {
  return readPost({ kind, author, bot: author.endsWith("[bot]"), body: paragraphs.join("\n\n") });
}

/** How a review's body is sorted. */
export function sortOf(author: string, body: string, kind: PostText["kind"] = "comment"): string {
  const { findings } = read(author, kind, body);
  if (findings.length === 0) return "noise";
  return findings.every(({ unsure }) => unsure) ? "unsure" : "feedback";
}

export function inline(author: string, ...paragraphs: string[]): Finding | undefined {
  return read(author, "inline", ...paragraphs).findings[0];
}

export function folded(summary: string, ...paragraphs: string[]): string {
  return `<details>\n<summary>${summary}</summary>\n\n${paragraphs.join("\n\n")}\n\n</details>`;
}

export function quoted(text: string): string {
  return text.replace(/^/gm, "> ");
}
