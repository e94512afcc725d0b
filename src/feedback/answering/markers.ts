import { digest } from "../../base/text";
import { blocksOf, isFence } from "../../markdown/fences";
import type { Post } from "../../pull/post";
import { ACTIONS, type Action, withoutCommit } from "./actions";

// Hidden lines in posted comments. They are a stored format: later versions may add words, but must read these.

export const SUMMARY_MARKER = "<!-- prr:summary -->";
/** In a summary, it ends the user's own text. */
export const TABLE_MARKER = "<!-- prr:table -->";
const ANSWER_MARKER = /^<!-- prr:answer ([^<>]*) -->\s*$/;

/** Says that an item without a thread has been answered. */
export interface AnswerMarker {
  id: string;
  action: Action;
  /** Tells a rerun from a second, different answer. */
  text: string;
  resolved: boolean;
}

export interface MarkedAnswer extends AnswerMarker {
  /** The answer that follows the marker, without its blocks of code. */
  words: string;
}

export function textDigest(text: string): string {
  return digest(withoutCommit(text)).slice(0, 8);
}

export function answerMarker({ id, action, text, resolved }: AnswerMarker): string {
  return `<!-- prr:answer id=${id} action=${action} text=${text}${resolved ? " resolved" : ""} -->`;
}

/** Anybody can type a marker, so it counts only in the viewer's or a collaborator's comment. */
function vouched(comment: Post): boolean {
  return comment.byViewer || comment.byCollaborator;
}

/** A marker inside a quotation or a fence is somebody else's text. */
export function answerMarkersIn(comment: Post): MarkedAnswer[] {
  if (!vouched(comment) || !comment.body.includes("<!-- prr:answer ")) return [];
  const sections: { marker?: AnswerMarker; lines: string[] }[] = [];
  for (const block of blocksOf(comment.body)) {
    if (isFence(block)) continue;
    const fields = ANSWER_MARKER.exec(block.text)?.[1];
    if (fields === undefined) sections.at(-1)?.lines.push(block.text);
    else sections.push({ marker: markerOf(fields.split(" ")), lines: [] });
  }
  // The first line after a marker names the finding.
  return sections.flatMap(({ marker, lines }) =>
    marker ? { ...marker, words: lines.join("\n").trim().replace(/^.*/, "").trim() } : [],
  );
}

function markerOf(fields: readonly string[]): AnswerMarker | undefined {
  const value = (key: string): string | undefined =>
    fields.find((field) => field.startsWith(`${key}=`))?.slice(key.length + 1);
  const id = value("id");
  const action = ACTIONS.find((each) => each === value("action")) ?? "reply";
  return id ? { id, action, text: value("text") ?? "", resolved: fields.includes("resolved") } : undefined;
}

export function isSummary(comment: Post): boolean {
  return vouched(comment) && comment.body.startsWith(SUMMARY_MARKER);
}
