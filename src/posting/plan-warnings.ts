import type { Reporter } from "../base/system";
import { readSuggestions } from "../markdown/suggestion";
import type { PlannedEntry } from "./planned-entry";

const LISTED = 20;

/** Says what the statuses alone would hide. */
export function warnAboutPlan(reporter: Reporter, entries: readonly PlannedEntry[]): void {
  const guessed = entries.filter(({ stale, placed }) => stale && placed.anchor);
  if (guessed.length > 0) {
    const message = `${named(guessed)} now point at other code than your comments with the same words, and are taken as posted before a push. If one is new, name the head with --commit.`;
    reporter.warn("already_posted", message);
  }
  const back = entries.filter(
    ({ earlier, placed }) => placed.anchor && earlier?.thread?.resolved && earlier.thread.outdated,
  );
  if (back.length > 0) {
    const message = `${named(back)} have threads that are resolved and out of date, although their code is there. If a fault has come back, reopen its thread.`;
    reporter.warn("already_posted", message);
  }
  const edited = entries.filter(({ status, placed }) => status === "posted" && placed.entry.fit === "edited");
  if (edited.length > 0) {
    const suggests = edited.some(
      ({ placed: { entry } }) =>
        (entry.suggestion ?? entry.fix) !== undefined || readSuggestions(entry.body).length > 0,
    );
    const message = `${named(edited)} went on lines that have been edited since they were read${suggests ? ", so suggestions there are shown as plain code" : ""}.`;
    reporter.warn("notice", message);
  }
  const live = entries.filter(({ placed }) => !placed.entry.dismissed);
  const [first] = live;
  if (first && live.every(({ status, placed }) => placed.error && status !== "already_posted")) {
    const outside = live.every(({ placed }) => !placed.file);
    const cause = outside
      ? "they name no file that the pull request changes. If they should, run this from the directory that their paths start in"
      : "none is on a line of the diff";
    const message = `${live.length > 1 ? `None of the ${live.length} entries` : "No entry"} could be placed: ${cause}. The first: ${first.placed.error?.message}`;
    reporter.warn("notice", message);
  }
}

function named(entries: readonly PlannedEntry[]): string {
  const indexes = entries.slice(0, LISTED).map(({ placed }) => placed.index);
  return `Entries ${indexes.join(", ")}${entries.length > LISTED ? " and more" : ""}`;
}
