// What `feedback verify` and `feedback wait` show.

import type { Refs } from "../base/ref";
import { plural } from "../base/text";
import { type Blocks, done, line, refSpan, toned } from "../output/blocks";
import type { Verified } from "../status/verify";
import type { Waited } from "../status/wait";
import { checksView } from "./checks";
import { itemTable } from "./feedback";
import { reviewerTable } from "./status";
import { untrustedNote } from "./threads";

export function verifiedView(
  { items, flagged, checks, checks_state, missing, conflict, ...rest }: Verified,
  refs: Refs,
): Blocks {
  return [
    items.length > 0
      ? line(toned("bad", `${plural(items.length, "item")} to answer`))
      : done("Everything is resolved or answered."),
    itemTable(items, refs),
    flagged && line(toned("warn", "Flagged for a person:"), ...flagged.map((id) => refSpan(id, refs))),
    ...(checks ? checksView(checks) : [checks_state && line(`Checks: ${checks_state}.`)]),
    missing && line(toned("warn", "Required, but not started:"), missing.join(", ")),
    conflict && line(toned("bad", "A conflict with the base branch keeps checks from starting.")),
    untrustedNote(rest.omitted?.untrusted, rest.untrusted_authors),
  ];
}

export function waitedView(waited: Waited, ending: string): Blocks {
  const { checks, failed, needs_approval, missing, reviewers, items = [] } = waited;
  return [
    line(ending, checks && `Checks: ${checks}.`),
    failed && line(toned("bad", "Failed:"), failed.join(", ")),
    needs_approval && line("Waiting for a maintainer's approval:", needs_approval.join(", ")),
    missing && line("Required, but not started:", missing.join(", ")),
    reviewerTable(reviewers),
    itemTable(items),
  ];
}
