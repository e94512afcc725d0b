import { PrrError } from "../base/errors";
import { loginOf } from "../base/login";
import { nodesOf } from "../github/selection";
import { homeOf } from "../review/threads/ids";
import type { Pull } from "../target/pull";
import { parsePointer } from "../target/reference";
import type { Target } from "../target/target";
import { isWithheld } from "../trust/gate";
import type { Feedback } from "./collect";
import type { Entry } from "./entry";
import { pointerFilter } from "./select";

/** An item's id starts with a node id, which leads to its pull request when none was named. */
export async function pullOfItems(target: Target, ids: readonly string[]): Promise<Pull> {
  const { number, branch } = target.reference;
  const nodeId = ids.map((id) => id.replace(/\.[0-9a-f]{6}$/, "")).find((id) => /^[A-Z][\w+/=-]+$/.test(id));
  const home =
    number === undefined && branch === undefined && nodeId ? await homeOf(await target.github(), nodeId) : undefined;
  return home ?? target.pull();
}

/** The entries that an id means: an item's own, or the id, number or link of a comment or review. */
export function entriesNamed(feedback: Feedback, id: string): Entry[] {
  const { entries } = feedback;
  const exact = entries.find((entry) => entry.id === id) ?? entries.find(({ whole }) => whole?.id === id)?.whole;
  if (exact) return [exact];
  const pointer = parsePointer(id);
  const pointers = pointer
    ? [pointer]
    : /^\d+$/.test(id)
      ? (["thread", "comment", "review"] as const).map((kind) => ({ kind, number: id }))
      : [];
  const pointedAt = pointers
    .map((each) => entries.filter(pointerFilter(feedback, each)))
    .find((found) => found.length > 0);
  const whole = pointedAt?.every((entry) => entry.whole) ? pointedAt[0]?.whole : undefined;
  if (whole) return [whole];
  return (
    pointedAt ??
    entries.filter(
      ({ post, thread }) => post.id === id || nodesOf(thread?.comments).some((comment) => comment.id === id),
    )
  );
}

export function itemNotFound({ data }: Feedback, id: string): PrrError {
  const opener = nodesOf(nodesOf(data.reviewThreads).find((thread) => thread.id === id)?.comments)[0];
  const post = opener ?? [...nodesOf(data.reviews), ...nodesOf(data.comments)].find((each) => id.startsWith(each.id));
  if (post && isWithheld(post))
    return new PrrError(
      "not_found",
      `${id} is by ${loginOf(post)}, who is not trusted.`,
      "Add them to --trusted to see it.",
    );
  return new PrrError(
    "not_found",
    `No item of this pull request has the id "${id}".`,
    "`gh prr feedback list` shows the ids.",
  );
}
