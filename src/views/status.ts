import { shortSha } from "../base/text";
import {
  type Block,
  type Blocks,
  commandLine,
  done,
  heading,
  identifier,
  line,
  link,
  nested,
  nextSteps,
  type Tone,
  table,
  toned,
} from "../output/blocks";
import type { Blocker } from "../status/blocker";
import type { ChecksSummary } from "../status/checks";
import type { InboxList } from "../status/inbox";
import type { RequestResult } from "../status/request";
import type { ReviewerJson } from "../status/reviewers";
import type { Status } from "../status/status";

const TONES: Record<ReviewerJson["state"] | ChecksSummary["state"], Tone | undefined> = {
  approved: "good",
  clean: "good",
  pass: "good",
  changes_requested: "bad",
  failed: "bad",
  fail: "bad",
  requested: "warn",
  working: "warn",
  rate_limited: "warn",
  pending: "warn",
  unknown: "warn",
  skipped: "dim",
  none: "dim",
  commented: undefined,
};

const TURNS: Record<Blocker["turn"], string> = {
  you: "(your turn)",
  machine: "(ends by itself)",
  person: "(somebody else's turn)",
};

const spaced = (code: string): string => code.replaceAll("_", " ");

export function statusView(status: Status, label: string, timedOut = false): Blocks {
  const { pr, stack, blockers, checks, feedback, untrusted_authors } = status;
  return [
    heading(1, { text: label, url: pr.url }, pr.title),
    link(pr.url),
    line(`${pr.author}, into ${pr.base}, at`, identifier(shortSha(pr.head))),
    stack && line("Stacked on", stack.map(({ number, state }) => `#${number} (${state.toLowerCase()})`).join(", ")),
    pr.queued ? line("It is in the merge queue.") : pr.auto_merge && line("Auto-merge is on."),
    timedOut && line(toned("warn", "The time ran out.")),
    status.ready ? done("Ready.") : line(toned("bad", "Not ready.")),
    ...blockers.flatMap(({ message, hint, turn }) => [
      line(toned("warn", "!"), message, toned("dim", TURNS[turn])),
      hint !== undefined && nested(commandLine(hint)),
    ]),
    reviewerTable(status.reviewers),
    line("Checks:", toned(TONES[checks.state], checks.state)),
    line(
      `Feedback: ${feedback.open} open, ${feedback.must_fix} must-fix`,
      feedback.flagged !== undefined && toned("warn", `(${feedback.flagged} flagged for a person)`),
      feedback.unsure !== undefined && toned("dim", `(${feedback.unsure} unsure)`),
      feedback.dismissed !== undefined && toned("dim", `(${feedback.dismissed} dismissed)`),
    ),
    untrusted_authors && line(toned("warn", `Words by untrusted authors not shown: ${untrusted_authors.join(", ")}`)),
  ];
}

export function reviewerTable(reviewers: readonly ReviewerJson[] = []): Block | false {
  return (
    reviewers.length > 0 &&
    table(
      ["Reviewer", "State", "Commit", "Until"],
      reviewers.map(({ login, state, stale, until }) => [
        login,
        toned(TONES[state], spaced(state)),
        stale && "earlier",
        until,
      ]),
    )
  );
}

export function inboxView({ pull_requests: rows, more, unreadable }: InboxList): Blocks {
  return [
    rows.length === 0
      ? line(
          `Nothing waits for you${unreadable ? " in what could be read" : more ? " in the latest pull requests" : ""}.`,
        )
      : table(
          ["Pull request", { title: "Title", shrink: "wrap" }, "Author", { title: "Why", shrink: "wrap" }, "Updated"],
          rows.map((row) => [
            { text: `${row.repository}#${row.number}`, url: row.url },
            `${row.title}${row.draft ? " (draft)" : ""}`,
            row.author,
            row.reasons.map(spaced).join(", "),
            { time: row.updated_at },
          ]),
        ),
    more && line(toned("warn", "There are older pull requests, which were not looked at.")),
    rows[0] && nextSteps({ Next: `review status ${rows[0].repository}#${rows[0].number}` }),
  ];
}

export function requestView(results: readonly RequestResult[]): Blocks {
  if (results.length === 0) return [line("Nobody was asked.")];
  return [
    table(
      ["Reviewer", "Status"],
      results.map(({ login, status }) => [login, spaced(status)]),
    ),
  ];
}
