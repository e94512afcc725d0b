import { hasCode } from "../base/errors";
import type { Git } from "../git/git";
import type { Pull } from "../pull/pull";
import type { Blocker, BlockerCode } from "./blocker";
import { Looks, type Patience } from "./looks";
import { pointsOf, type Standing } from "./standing";
import { readStatus, type Status, type StatusOptions } from "./status";

export interface MoveOptions extends Patience, StatusOptions {
  /** How long nothing must have been pushed or posted. */
  settleMs: number;
  /** Go on waiting while it is a person's turn. */
  forPeople: boolean;
  /** These neither end nor prolong the wait. */
  ignored: readonly BlockerCode[];
}

/** The status, and what it was made from. */
export interface Look {
  status: Status;
  standing: Standing;
  timedOut: boolean;
}

/** Each look is the plain status, and only the last one decides, so nothing can fall between two looks or two calls. */
export async function waitForMove(pull: Pull, git: Git, options: MoveOptions): Promise<Look> {
  const looks = new Looks(pull, options);
  let points: number | undefined;
  for (;;) {
    const look = await readStatus(pull, git, { ...options, readAgain: false }).catch((error) =>
      outlast(error, pull, looks, points),
    );
    if (!look) continue;
    const { status, standing } = look;
    const heeded = status.blockers.filter(({ code }) => !options.ignored.includes(code));
    if (status.pr.state !== "OPEN" || heeded.some(({ turn }) => turn === "you")) return { ...look, timedOut: false };
    const awaited = heeded.filter(({ turn }) => turn === "machine" || options.forPeople);
    const unsettledMs =
      awaited.length > 0 ? undefined : options.settleMs - Math.max(0, standing.now - lastActivity(standing));
    if (unsettledMs !== undefined && unsettledMs <= 0) return { ...look, timedOut: false };
    points = pointsOf(standing);
    if (!(await looks.next(saying(awaited), points, unsettledMs))) return { ...look, timedOut: true };
  }
}

/** An outage does not end a wait that has begun. One that lasts to its end does, since the last status may be stale. */
async function outlast(error: unknown, pull: Pull, looks: Looks, points: number | undefined): Promise<undefined> {
  if (points === undefined || !hasCode(error, "network_error", "timeout", "server_error")) throw error;
  pull.github.reporter.warn("waiting", `${error.message} The wait goes on.`);
  if (!(await looks.next("GitHub does not answer.", points))) throw error;
  return undefined;
}

function saying(awaited: readonly Blocker[]): string {
  return awaited.map(({ message }) => message).join(" ") || "Waiting for late reviews of the last push or post.";
}

/** GitHub does not say when the head was pushed, but a push moves `updatedAt`. An edit to a post may not. */
function lastActivity({ data, feedback }: Standing): number {
  const posts = [...feedback.threads.flatMap(({ posts }) => posts), ...feedback.reviews, ...feedback.comments];
  return posts
    .filter(({ pending }) => !pending)
    .map(({ editedAt, submittedAt, createdAt }) => Date.parse(editedAt ?? submittedAt ?? createdAt))
    .reduce((latest, time) => Math.max(latest, time), Date.parse(data.updatedAt));
}
