import { digest } from "../../base/text";
import { blocksOf, isFence } from "../../markdown/fences";
import { isCollaborator, type Words } from "../../trust/policy";
import { ACTIONS, type Action, withoutCommit } from "./actions";

// Hidden lines in posted comments. They are a stored format: later versions may add words, but must read these.

export const SUMMARY_MARKER = "<!-- prr:summary -->";
const ANSWER_MARKER = /^<!-- prr:answer ([^<>]*) -->\s*$/;

/** Says that an item without a thread has been answered. */
export interface AnswerMarker {
  id: string;
  action: Action;
  /** Tells a rerun from a second, different answer. */
  text: string;
  resolved: boolean;
}

export function textDigest(text: string): string {
  return digest(withoutCommit(text)).slice(0, 8);
}

export function answerMarker({ id, action, text, resolved }: AnswerMarker): string {
  return `<!-- prr:answer id=${id} action=${action} text=${text}${resolved ? " resolved" : ""} -->`;
}

/** Anybody can type a marker, so it counts only in the viewer's or a collaborator's comment. */
function vouched(comment: Words): boolean {
  return comment.viewerDidAuthor === true || isCollaborator(comment);
}

/** A marker inside a quotation or a fence is somebody else's text. */
export function answerMarkersIn(comment: Words): AnswerMarker[] {
  if (!vouched(comment) || !comment.body.includes("<!-- prr:answer ")) return [];
  return [...blocksOf(comment.body)].flatMap((block) => {
    const words = (isFence(block) ? undefined : ANSWER_MARKER.exec(block.text)?.[1])?.split(" ") ?? [];
    const value = (key: string): string | undefined =>
      words.find((word) => word.startsWith(`${key}=`))?.slice(key.length + 1);
    const id = value("id");
    const action = ACTIONS.find((each) => each === value("action")) ?? "reply";
    return id ? [{ id, action, text: value("text") ?? "", resolved: words.includes("resolved") }] : [];
  });
}

export function isSummary(comment: Words): boolean {
  return vouched(comment) && comment.body.startsWith(SUMMARY_MARKER);
}
