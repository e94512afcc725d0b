import { Refs } from "../base/ref";
import { placeLabel, plural, shortSha } from "../base/text";
import type { Severity } from "../feedback/finding";
import type { ItemJson } from "../feedback/items";
import type { FeedbackList } from "../feedback/list";
import { OUTCOMES, type SummaryOutcome, type SummaryRow } from "../feedback/summary";
import { gist } from "../markdown/gist";
import { suggestionBlock } from "../markdown/suggestion";
import {
  type Block,
  type Blocks,
  code,
  heading,
  line,
  link,
  nested,
  nextSteps,
  place,
  prose,
  refSpan,
  type Span,
  type Tone,
  table,
  toned,
} from "../output/blocks";
import { byline, codeBlocks, untrustedNote } from "./threads";

const SEVERITY_TONES: Record<Severity, Tone> = { critical: "bad", high: "bad", medium: "warn", low: "dim" };
const OUTCOME_TONES: Partial<Record<SummaryOutcome, Tone>> = { fixed: "good", flagged: "warn", open: "bad" };

function severitySpan(severity: Severity | undefined): Span {
  return severity ? toned(SEVERITY_TONES[severity], severity) : toned("dim", "unrated");
}

function placeSpan({
  path,
  line,
  start_line,
  original_line,
  url,
}: Pick<ItemJson, "path" | "line" | "start_line" | "original_line" | "url">): Span | undefined {
  return path === undefined ? undefined : place(placeLabel(path, line ?? original_line, start_line), url);
}

export function stateOf(item: ItemJson): string | undefined {
  const flag = (["noise", "resolved", "dismissed", "disputed", "addressed", "answered", "unsure"] as const).find(
    (state) => item[state],
  );
  return flag ?? (item.for_person && "for a person") ?? (item.local?.gone ? "code gone" : undefined);
}

/** Such as ` (3 to answer)`, where the list also holds items that need no answer. */
export function toAnswer(items: readonly ItemJson[]): string {
  const open = items.filter(
    (item) => !(item.noise || item.resolved || item.dismissed || item.addressed || item.answered),
  ).length;
  return open < items.length ? ` (${open} to answer)` : "";
}

/** What a person approves before work starts. An item's number is its place in the JSON. */
export function triageTable(items: readonly ItemJson[], refs: Refs): Block {
  return table(
    ["#", "Severity", "Place", "Type", "Round", "Triage", "Summary", "Ref"],
    items.map((item, index) => [
      String(index + 1),
      severitySpan(item.severity),
      placeSpan(item) ?? "–",
      item.type,
      item.previous_round ? "previous" : "new",
      item.triage,
      `${item.title}${stateOf(item) ? ` (${stateOf(item)})` : ""}`,
      refSpan(item.id, refs),
    ]),
  );
}

export function itemTable(items: readonly ItemJson[], refs = new Refs(items.map(({ id }) => id))): Block | false {
  return (
    items.length > 0 &&
    table(
      ["Ref", "Severity", "Triage", "State", { title: "Place", shrink: "start" }, { title: "Summary", shrink: "wrap" }],
      items.map((item) => [
        refSpan(item.id, refs),
        severitySpan(item.severity),
        item.triage,
        stateOf(item),
        placeSpan(item),
        item.title,
      ]),
    )
  );
}

export function itemBlocks(item: ItemJson, refs?: Refs): Blocks {
  const { suggestion } = item;
  const moved = movedNote(item);
  const notes = [item.type, item.previous_round && "previous round", item.outdated && "outdated", stateOf(item)]
    .filter(Boolean)
    .join(", ");
  // Without a title of its own, the body would say the same again.
  const titled = !item.body?.replace(/[`*_]/g, "").startsWith(item.title.slice(0, 40).replace(/[`*_…]/g, ""));
  return [
    heading(2, severitySpan(item.severity), item.triage, placeSpan(item), refSpan(item.id, refs)),
    link(item.url),
    ...codeBlocks(item),
    nested(
      byline(item.author, undefined, toned("dim", notes), moved !== undefined && toned("warn", moved)),
      titled && line(toned("bold", item.title)),
      prose(item.body),
      prose(suggestion === undefined ? undefined : suggestionBlock(suggestion)),
      ...crossReferences(item, refs),
      item.prompt !== undefined && line(toned("dim", "Prompt for agents")),
      code(item.prompt?.split("\n")),
      ...(item.replies ?? []).flatMap((reply) => [byline(reply.author, undefined), prose(reply.body)]),
    ),
  ];
}

export function movedNote({ local, line }: ItemJson): string | undefined {
  if (!local || local.gone || !(local.changed || local.path || local.line !== line)) return undefined;
  return `now ${local.approximate ? "near" : "at"} ${local.path ?? "line"} ${local.line}${local.changed ? ", changed" : ""}`;
}

export function otherPlaces({ also }: ItemJson): string[] | undefined {
  return also?.map((other) => placeLabel(other.path ?? "", other.line, other.start_line).replace(/^:/, ""));
}

function crossReferences(item: ItemJson, refs: Refs | undefined): Blocks {
  const { duplicates, related, declined } = item;
  const places = otherPlaces(item);
  return [
    places && line(toned("dim", `Also at ${places.join(", ")}`)),
    declined &&
      line(
        toned("dim", "Repeats"),
        refSpan(declined.id, refs),
        toned("dim", "which was answered:"),
        gist(declined.body, 400),
      ),
    duplicates && line(toned("dim", "Also raised as"), ...duplicates.map((id) => refSpan(id, refs))),
    related && line(toned("dim", "Probably the same problem as"), ...related.map((id) => refSpan(id, refs))),
  ];
}

/** All but what untrusted authors wrote, which is told with their names. */
export function omittedCounts({ untrusted, ...others }: FeedbackList["omitted"] = {}): string[] {
  return Object.entries(others).map(([why, count]) =>
    why === "hidden"
      ? plural(count, "hidden reply", "hidden replies")
      : `${count} ${why === "budget" ? "over the budget" : why}`,
  );
}

/** `body` shows the items in whichever form the reader wants. */
export function listView(
  { pr, items, omitted, untrusted_authors, hint }: FeedbackList,
  label: string,
  lacksMilestone: boolean,
  body: Blocks,
): Blocks {
  const counts = omittedCounts(omitted);
  const facts = [
    `head ${shortSha(pr.head)}`,
    pr.review_decision?.toLowerCase().replace("_", " "),
    pr.milestone && `milestone ${pr.milestone}`,
  ];
  return [
    heading(
      1,
      `${label}: ${plural(items.length, "item")}${toAnswer(items)}`,
      toned("dim", `(${facts.filter(Boolean).join(", ")})`),
    ),
    lacksMilestone && line(toned("warn", "It has no milestone, although the repository has open ones.")),
    ...(items.length > 0 ? body : [line("Nothing to answer.")]),
    counts.length > 0 && line(toned("dim", `Not shown: ${counts.join(", ")}.`), hint),
    untrustedNote(omitted?.untrusted, untrusted_authors),
    items.length > 0 &&
      nextSteps({
        Read: "feedback view REF",
        Reply: "comments reply REF",
        "Answer many": "feedback plan",
        Dismiss: items.some(({ unsure, dismissed }) => unsure && !dismissed) && "feedback dismiss REF",
      }),
  ];
}

/** `limit` keeps the last rows, which are those still open. `refs` is for a terminal. */
export function summaryView(rows: readonly SummaryRow[], limit = rows.length, refs?: Refs): Blocks {
  const counts = OUTCOMES.map(
    (outcome) => [outcome, rows.filter((row) => row.outcome === outcome).length] as const,
  ).filter(([, count]) => count > 0);
  return [
    heading(1, "Review feedback"),
    line(counts.map(([outcome, count]) => `${count} ${outcome}`).join(", ") || "None yet."),
    rows.length > 0 &&
      table(
        [
          "Ref",
          "Outcome",
          "Commit",
          "Severity",
          { title: "Place", shrink: "start" },
          "Reviewer",
          { title: "Finding", shrink: "wrap" },
          { title: "Reason", shrink: "wrap" },
        ],
        rows
          .slice(rows.length - limit)
          .map((row) => [
            refs && refSpan(row.id, refs),
            { text: row.outcome, tone: OUTCOME_TONES[row.outcome], url: row.answer_url },
            row.commit,
            row.severity,
            placeSpan({ ...row, url: undefined }),
            `${row.reviewers.join(", ")}${row.duplicates ? ` (${row.duplicates.length + 1} times)` : ""}`,
            { text: row.title, url: row.url },
            row.reason,
          ]),
      ),
    limit < rows.length && line(`${plural(rows.length - limit, "more row")} would not fit in a comment.`),
  ];
}
