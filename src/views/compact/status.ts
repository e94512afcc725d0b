import { showInline } from "../../base/controls";
import { plural, shortSha } from "../../base/text";
import { present } from "../../output/blocks";
import { note, quoted } from "../../output/compact";
import type { Status } from "../../status/status";

const LONGEST_DESCRIPTION = 1500;

/** The verdict first, since a caller may read no further. */
export function compactStatus(status: Status, label: string, timedOut: boolean): string {
  const { pr, ready, blockers, reviewers, checks, feedback, stack, untrusted_authors } = status;
  const verdict = ready ? "ready" : `not ready${timedOut ? ", and the time ran out" : ""}`;
  const facts = [
    `checks ${checks.state}`,
    `${plural(feedback.open, "item")} to answer`,
    feedback.assumed_answered && `${feedback.assumed_answered.length} only assumed to be answered`,
    feedback.dismissed !== undefined && `${feedback.dismissed} dismissed`,
    untrusted_authors && `not shown: words by ${untrusted_authors.join(", ")}, who are not trusted`,
    stack && `stacked on ${stack.map(({ number, state }) => `#${number} (${state.toLowerCase()})`).join(", ")}`,
    pr.queued ? "in the merge queue" : pr.auto_merge && "auto-merge is on",
  ];
  const reviews = reviewers.map(
    ({ login, state, stale, until }) =>
      `${login} ${state}${until ? ` until ${until}` : ""}${state === "requested" ? "" : stale ? " (earlier commit)" : " (head)"}`,
  );
  const lines = [
    showInline(`${label} head ${shortSha(pr.head)}: ${verdict}; ${present(facts).join("; ")}`),
    ...blockers.map(({ code, turn, message, hint }) =>
      note(`${code}, turn ${turn}: ${message}${hint ? ` Next: ${hint}` : ""}`),
    ),
    reviews.length > 0 && note(`reviewers: ${reviews.join(", ")}`),
    note(`by ${pr.author}, into ${pr.base}: ${pr.title}`),
    ...quoted(feedback.open > 0 ? pr.body : undefined, LONGEST_DESCRIPTION),
  ];
  return `${present(lines).join("\n")}\n`;
}
