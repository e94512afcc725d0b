import type { Session } from "./state/session";

// A number before a movement key repeats it. But 1, 2 and 3 also choose a page, and do so at once. So a number is
// surely a count only when it has another digit. Two of those three in quick succession are one if a movement follows.

/** After this long, a 1, 2 or 3 has only chosen a page. */
const PATIENCE_MS = 600;
const MOST_DIGITS = 6;

function isSure(session: Session, digits: string): boolean {
  return /[04-9]/.test(digits) || session.pull?.rangeStart !== undefined || !session.pull;
}

function pending(session: Session): Session["count"] {
  const { count, host } = session;
  return count && (count.isSure || host.now() - count.at < PATIENCE_MS) ? count : undefined;
}

function returnTo(session: Session, { tab, above }: NonNullable<Session["count"]>): void {
  session.above = above;
  if (session.pull && tab) session.pull.tab = tab;
}

/** Tells whether the digit can only be part of a count. */
export function noteDigit(session: Session, digit: string): boolean {
  const earlier = pending(session) ?? { digits: "", tab: session.pull?.tab, above: session.above };
  // The overview is too short for such counts, and a page is often chosen there just before a count.
  if (/[1-3]/.test(digit) && !earlier.digits && session.page.name === "overview") return false;
  const digits = (earlier.digits + digit).slice(0, MOST_DIGITS);
  session.count = { ...earlier, digits, at: session.host.now(), isSure: isSure(session, digits) };
  if (session.count.isSure) returnTo(session, session.count);
  return session.count.isSure;
}

/** The count for the key that follows the digits, which uses them up. */
export function takeCount(session: Session, key: string, takesCount: boolean): number | undefined {
  const count = pending(session);
  session.count = undefined;
  if (!count || !takesCount) return undefined;
  const choseNothing = count.tab === session.pull?.tab && count.above.length === 0;
  const isStep = ["j", "k", "down", "up"].includes(key);
  const { length } = count.digits;
  if (!count.isSure && length !== 2 && !(length === 1 && choseNothing && isStep)) return undefined;
  returnTo(session, count);
  return Number(count.digits) || undefined;
}
