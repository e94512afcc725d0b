import { PrrError } from "../base/errors";
import { unique } from "../base/lists";
import type { PathOrigin } from "../diff/paths";
import type { Git } from "../git/git";
import type { Target } from "../pull/lookup/target";
import { originOfPlaces } from "../pull/names/paths";
import type { Pull } from "../pull/pull";
import { type Feedback, readFeedback } from "./collect";
import type { Entry } from "./entry";
import { type ItemJson, itemJson } from "./items";
import { codeOfEntries, findLocally } from "./local";
import { entriesNamed } from "./lookup";
import { findRelated } from "./related";
import { itemOf, select } from "./select";

export function requireEntries(feedback: Feedback, ids: readonly string[], origin: PathOrigin): Entry[] {
  return unique(
    ids.flatMap((id) => {
      const named = entriesNamed(feedback, id, origin);
      if (named instanceof PrrError) throw named;
      return named;
    }),
  );
}

/** The id behind the ref of a finding inside a review or a comment. */
export async function findingId(target: Target, ref: string): Promise<string> {
  return requireEntries(await readFeedback(await target.pull()), [ref], {})[0]?.id ?? ref;
}

/** The named items with everything: their prompt, link, and code then and now. */
export async function itemsInFull(
  pull: Pull,
  git: Git,
  feedback: Feedback,
  ids: readonly string[],
  raw: boolean,
): Promise<ItemJson[]> {
  const entries = requireEntries(feedback, ids, await originOfPlaces(git, pull.name, ids));
  const head = feedback.data.headRefOid;
  const local = await findLocally(pull, git, entries, head);
  const code = await codeOfEntries(pull, git, entries, head);
  const related = findRelated(select(feedback, {}).items.map(({ entry }) => entry));
  return entries.map((entry) => {
    const duplicates =
      feedback.duplicates.get(entry)?.filter((other) => other !== entry && other.state === entry.state) ?? [];
    const item = itemJson(
      { ...itemOf(entry, duplicates, feedback), related: related.get(entry) },
      { full: true, raw },
      local.get(entry),
    );
    const { before, now } = code.get(entry) ?? {};
    return { ...item, code_context: item.code_context ?? before, code_now: now };
  });
}
