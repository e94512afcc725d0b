import type { PostText } from "../finding";

const REPORTERS =
  /^(?:vercel|netlify|codecov(?:-commenter)?|coveralls|sonar(?:qube)?cloud|changeset-bot|cla-?assistant|dependabot|renovate|cloudflare-workers-and-pages|render|railway-app|pkg-pr-new)$/;

/**
 * Bots that never review, and only fill in a template about builds, previews or coverage. Most of their posts are
 * known by shape as well; this covers those whose template reads like a request, such as "Please review."
 */
export function isReporter(loginKey: string): boolean {
  return REPORTERS.test(loginKey);
}

/** A tracker's copy of the ticket that the change is for. It is full of requirements, none of them on this code. */
export function quotesTicket({ author, kind }: PostText): boolean {
  return kind === "comment" && /^linear(?:-code|-app)?(?:\[bot\])?$/.test(author);
}
