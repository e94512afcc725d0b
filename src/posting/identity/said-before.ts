import { toLf } from "../../base/text";
import type { Post } from "../../pull/post";
import type { ReviewEvent, ReviewRef } from "../draft/lifecycle";
import { markersIn, withoutReviewMarkers } from "../markers";
import { movedIn } from "../moved";
import { messageIn } from "./words";

const VERDICTS = { APPROVE: "APPROVED", REQUEST_CHANGES: "CHANGES_REQUESTED" } as const;

/** Whether `text` stands in `body` as whole paragraphs. */
export function holdsParagraphs(body: string, text: string): boolean {
  return padded(body).includes(padded(text));
}

function padded(text: string): string {
  return `\n\n${toLf(text).trim()}\n\n`;
}

/** What the viewer's published reviews already say in their bodies and verdicts. */
export class SaidBefore {
  private readonly reviews: Post[];
  private messages?: string;

  constructor(reviews: readonly Post[]) {
    this.reviews = reviews.filter(({ byViewer, pending }) => byViewer && !pending);
  }

  /** With `commit`, it must have been said of that commit. */
  hasBody(text: string, commit?: string): boolean {
    return this.reviews.some((review) => holdsParagraphs(review.body, text) && (!commit || review.commit === commit));
  }

  /** Whether a later review has said something else, which would otherwise stay the last word. */
  isOvertaken(text: string): boolean {
    const last = this.reviews.findLast(
      ({ body }) => withoutReviewMarkers(body).trim() !== "" && movedIn(body).length === 0,
    );
    return (
      last !== undefined &&
      this.reviews.indexOf(last) > this.reviews.findLastIndex(({ body }) => holdsParagraphs(body, text))
    );
  }

  /** For a finding that names no file, and so has only its words to go by. */
  hasMessage(text: string): boolean {
    this.messages ??= this.reviews.map(({ body }) => messageIn(`\n\n${body.trim()}`)).join("");
    return this.messages.includes(messageIn(`\n\n${text.trim()}`));
  }

  /** The review that said this last, for a rerun to report. */
  last(event: ReviewEvent, body: string | undefined): ReviewRef | undefined {
    const found = this.reviews.findLast((review) =>
      event === "COMMENT" ? holdsParagraphs(review.body, body ?? "") : review.reviewState === VERDICTS[event],
    );
    return found?.reviewState && { id: found.id, state: found.reviewState };
  }

  /**
   * Whether that verdict stands. With `commit`, it must have been given on that commit. With `marker`, it must have
   * been given under that one too, since whoever gave another may withdraw it.
   */
  hasVerdict(event: ReviewEvent, commit?: string, marker?: string): boolean {
    if (event === "COMMENT") return true;
    const opinions = this.reviews.filter(({ reviewState }) => reviewState !== "COMMENTED");
    const standing = opinions.slice(opinions.findLastIndex(({ reviewState }) => reviewState !== VERDICTS[event]) + 1);
    const last = standing.findLast(({ body }) => marker === undefined || markersIn(body).includes(marker));
    return last !== undefined && (commit === undefined || last.commit === commit);
  }
}
