import { PrrError } from "../base/errors";
import { unique } from "../base/lists";
import { clip } from "../base/text";
import type { PathOrigin } from "../diff/paths";
import type { Place } from "../diff/place";
import { readName } from "../pull/names/name";
import { atPlace } from "../pull/names/paths";
import { severalFit } from "../pull/names/refs";
import type { Feedback } from "./collect";
import type { Entry } from "./entry";
import { pointerFilter, select } from "./select";

/** The entries that a name means. One that fits several things, or none, gives an error. */
export function entriesNamed(feedback: Feedback, given: string, origin: PathOrigin): Entry[] | PrrError {
  const { entries, refs } = feedback;
  const name = readName(given);
  const { form, text } = name;
  const ids = form === "place" ? idsAt(feedback, name.place, origin) : form === "ref" ? refs.ids(text) : [text];
  if (ids.length > 1) {
    const about = (id: string): string | undefined => describe(entries.find((entry) => entry.id === id));
    return severalFit(
      given,
      ids.map((id) => ({ ref: refs.of(id), id, about: about(id) })),
    );
  }
  const [id = given] = ids;
  const named = entriesWithId(feedback, id);
  return named.length > 0 ? named : itemNotFound(feedback, id);
}

/** Duplicates count as the one item that lists them. */
function idsAt(feedback: Feedback, place: Place & { line: number }, origin: PathOrigin): string[] {
  const items = select(feedback, { all: true }).items.filter(({ entry }) => entry.state !== "noise");
  const placed = items.flatMap(({ entry, duplicates }) =>
    [entry, ...duplicates].map((each) => ({ id: entry.id, each })),
  );
  return unique(atPlace(place, origin, placed, ({ each }) => linesOfEntry(each)).map(({ id }) => id));
}

function linesOfEntry({ finding: { path, line, startLine }, thread }: Entry): Partial<Place> {
  return { path, line: line ?? thread?.written.line, startLine };
}

function describe(entry: Entry | undefined): string | undefined {
  return (
    entry && `${entry.post.author}${entry.state === "open" ? "" : `, ${entry.state}`}: ${clip(entry.finding.title, 60)}`
  );
}

/** An item's own id, or the id, number or link of a comment or review. */
function entriesWithId(feedback: Feedback, id: string): Entry[] {
  const { entries } = feedback;
  const exact = entries.find((entry) => entry.id === id) ?? entries.find(({ whole }) => whole?.id === id)?.whole;
  if (exact) return [exact];
  const name = readName(id);
  const kinds = name.form === "number" ? (["thread", "comment", "review"] as const) : [];
  const pointers = name.form === "link" ? [name.pointer] : kinds.map((kind) => ({ kind, number: id }));
  const pointedAt = pointers
    .map((each) => entries.filter(pointerFilter(feedback, each)))
    .find((found) => found.length > 0);
  const whole = pointedAt?.every((entry) => entry.whole) ? pointedAt[0]?.whole : undefined;
  if (whole) return [whole];
  return (
    pointedAt ??
    entries.filter(({ post, thread }) => post.id === id || thread?.posts.some((comment) => comment.id === id))
  );
}

function itemNotFound({ threads, reviews, comments }: Feedback, id: string): PrrError {
  const opener = threads.find((thread) => thread.id === id)?.posts[0];
  const post = opener ?? [...reviews, ...comments].find((each) => id.startsWith(each.id));
  if (post?.withheld)
    return new PrrError(
      "not_found",
      `${id} is by ${post.author}, who is not trusted.`,
      "Add them to --trusted to see it.",
    );
  return new PrrError(
    "not_found",
    `No item of this pull request fits "${id}".`,
    "`gh prr feedback list` shows them. For another pull request, add --pr.",
  );
}
