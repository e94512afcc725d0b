import { toLf } from "../base/text";
import type { ReviewsFragment } from "../github/generated/types";
import { type NodeOf, nodesOf } from "../github/selection";
import type { ReviewEvent, ReviewRef } from "./draft/lifecycle";
import { keyMarker } from "./earlier";
import { movedToBody, withoutLineNumbers } from "./moved";
import type { Placed } from "./place-entry";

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
  private readonly reviews: NodeOf<ReviewsFragment["reviews"]>[];
  private unclaimed: string;

  /** `comparable` evens out what may differ between two postings of one moved entry. */
  constructor(
    { reviews }: ReviewsFragment,
    private readonly comparable = (text: string): string => text,
  ) {
    this.reviews = nodesOf(reviews).filter((review) => review.viewerDidAuthor && review.state !== "PENDING");
    this.unclaimed = comparable(withoutLineNumbers(this.reviews.map((review) => padded(review.body)).join("")));
  }

  /** With `commit`, it must have been said of that commit. */
  hasBody(text: string, commit?: string): boolean {
    return this.reviews.some(
      (review) => holdsParagraphs(review.body, text) && (!commit || review.commit?.oid === commit),
    );
  }

  /** The review that said this last, for a rerun to report. */
  last(event: ReviewEvent, body: string | undefined): ReviewRef | undefined {
    const found = this.reviews.findLast((review) =>
      event === "COMMENT" ? holdsParagraphs(review.body, body ?? "") : review.state === VERDICTS[event],
    );
    return found && { id: found.id, state: found.state };
  }

  /** Whether that verdict stands. With `commit`, it must also have been given on that commit. */
  hasVerdict(event: ReviewEvent, commit?: string): boolean {
    if (event === "COMMENT") return true;
    const last = this.reviews.findLast((review) => review.state !== "COMMENTED");
    return last?.state === VERDICTS[event] && (commit === undefined || last.commit?.oid === commit);
  }

  /** Whether the entry was moved into a body. Each copy there answers for one entry. */
  takeMoved(placed: Placed): boolean {
    const { key } = placed.entry;
    if (this.unclaimed === "") return false;
    const sought = this.comparable(
      key === undefined ? withoutLineNumbers(padded(movedToBody(placed))) : keyMarker(key),
    );
    if (!this.unclaimed.includes(sought)) return false;
    this.unclaimed = this.unclaimed.replace(sought, "\n\n");
    return true;
  }
}
