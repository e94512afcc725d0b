import { blocksOf, isFence } from "../markdown/fences";

// Hidden lines in posted comments and reviews. They are a stored format, so their forms must not change.

const MARKER = /^<!-- prr:(?:finding|review) \S+ -->$/;
const REVIEW_MARKERS = /(?:^|\n+)<!-- prr:review \S+ -->(?=\n|$)/g;

/** Identifies a finding whose wording changes from run to run. */
export function keyMarker(key: string): string {
  return `<!-- prr:finding ${encoded(key)} -->`;
}

/** Says which `--supersede` name a review or a comment was posted under. */
export function reviewMarker(name: string): string {
  return `<!-- prr:review ${encoded(name)} -->`;
}

function encoded(text: string): string {
  return encodeURIComponent(text).replaceAll("-", "%2D");
}

/** A marker inside a fence is the reviewed code's own text. */
export function markersIn(body: string): string[] {
  if (!body.includes("<!-- prr:")) return [];
  return [...blocksOf(body)].flatMap((block) => (!isFence(block) && MARKER.exec(block.text.trim())?.[0]) || []);
}

export function hasReviewMarker(body: string): boolean {
  return markersIn(body).some((marker) => marker.startsWith("<!-- prr:review "));
}

/** The text as its writer gave it. */
export function withoutReviewMarkers(body: string): string {
  return body.replace(REVIEW_MARKERS, "");
}
