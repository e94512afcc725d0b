import { loginKey } from "../../base/login";
import type { PostText } from "../finding";

/** Bots that never review, and how each one's report opens when all is well. */
const GOOD_NEWS: readonly (readonly [login: RegExp, template: RegExp])[] = [
  [/^vercel$/, /^\W*The latest updates on your projects/],
  [/^netlify$/, /^\W*Deploy Preview for .{1,100} (?:ready!|processing\.|canceled\.)/],
  [/^cloudflare-workers-and-pages$/, /^\W*Deploying\b/],
  [/^render$/, /^Your \[?Render\b.{0,100} PR Server URL is /],
  [/^railway-app$/, /^\W*Deployed to the /],
  [/^pkg-pr-new$/, /https:\/\/pkg\.pr\.new\//],
  [/^codecov(?:-commenter)?$/, /^\W*Codecov\b.{0,400} Report\n/],
  [/^coveralls$/, /^\W*(?:Pull Request Test Coverage Report|coverage: )/i],
  [/^sonar(?:qube)?cloud$/, /^.{0,400}Quality Gate passed[\s\S]*\[0 New issues/i],
  [/^changeset-bot$/, /^\W*Changeset detected/],
  [/^cla-?assistant$/, /^\W*All committers have signed the CLA/],
];
/** A deployment that went wrong is a cell in the same table. */
const FAILED_CELL = /^\|.*\b(?:failed|error)\b/im;

/** Whether a cleaned text is such a report. */
export function reportsGoodNews({ author, kind }: PostText, text: string): boolean {
  const key = loginKey(author);
  const [, template] = GOOD_NEWS.find(([login]) => login.test(key)) ?? [];
  return kind === "comment" && template?.test(text) === true && !FAILED_CELL.test(text);
}

/** A tracker's copy of the ticket that the change is for. It is full of requirements, none of them on this code. */
export function quotesTicket({ author, kind }: PostText): boolean {
  return kind === "comment" && /^linear(?:-code|-app)?(?:\[bot\])?$/.test(author);
}
