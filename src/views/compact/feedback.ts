import type { Refs } from "../../base/ref";
import { clip, plural, shortSha } from "../../base/text";
import type { Feedback } from "../../feedback/collect";
import type { ItemJson } from "../../feedback/items";
import type { FeedbackList } from "../../feedback/list";
import { present } from "../../output/blocks";
import { type CompactEntry, type CompactPage, itemLine, note } from "../../output/compact";
import type { Verified } from "../../status/verify";
import { omittedCounts, toAnswer } from "../feedback";
import { groupOf, headLine, type Kept, LONGEST_REMINDER, labelled, listEntry } from "./item";
import { codeLines } from "./threads";

export function compactList(
  { pr, items, omitted, untrusted_authors }: FeedbackList,
  label: string,
  { refs, entries }: Feedback,
  kept?: Kept,
): CompactPage {
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const untrusted = omitted?.untrusted && `${omitted.untrusted} untrusted (${untrusted_authors?.join(", ")})`;
  const counts = present([...omittedCounts(omitted), untrusted || undefined]).join(", ");
  const facts = present([label, pr.state?.toLowerCase(), `head ${shortSha(pr.head)}`]).join(" ");
  return {
    head: `${facts}: ${plural(items.length, "item")}${toAnswer(items)}${counts && `; not shown: ${counts}`}`,
    entries: items.map((item) => listEntry(item, refs, byId, kept)),
    foot: `${items.some(({ related }) => related) ? "Like items stand together, whatever their severity. " : ""}In full, with [code] and fixes: gh prr feedback view REF --pr ${label}. Resolved and noise: --all. To answer: gh prr feedback plan.${items.some(({ unsure, dismissed }) => unsure && !dismissed) ? " If an unsure one asks for nothing: gh prr feedback dismiss REF." : ""}`,
  };
}

export function compactVerified(verified: Verified, label: string, refs: Refs): CompactPage {
  const { ok, items, checks = [], checks_state, flagged, missing, conflict, omitted } = verified;
  const facts = [
    `${plural(items.length, "item")} to answer`,
    flagged && `flagged for a person: ${flagged.map((id) => refs.of(id)).join(" ")}`,
    verified.assumed_answered &&
      `only assumed to be answered: ${verified.assumed_answered.map((id) => refs.of(id)).join(" ")}`,
    checks_state && `checks ${checks_state}`,
    ...checks.map(({ name, state }) => `${state}: ${name}`),
    missing && `required, but not started: ${missing.join(", ")}`,
    conflict && "a conflict keeps checks from starting",
    omitted && `not shown: ${omitted.untrusted} untrusted`,
  ];
  return {
    head: `${label} ${ok ? "ok" : "not done"}: ${present(facts).join("; ")}`,
    entries: items.map(({ id, severity, title }) => ({
      lines: () => [itemLine(refs.of(id), [severity ?? "unrated"], [], clip(title, LONGEST_REMINDER))],
    })),
    foot: items.length > 0 ? `In full: gh prr feedback view REF --pr ${label}.` : "",
  };
}

export function compactItems(items: readonly ItemJson[], label: string, refs: Refs): CompactPage {
  const entries = items.map(
    (item): CompactEntry => ({
      group: groupOf(item),
      lines: (longest) => [
        headLine(item, refs, [item.author], item.title),
        item.url && note(item.url),
        ...codeLines(item, longest),
        ...labelled("says:", item.body, longest),
        ...labelled("suggests:", item.suggestion === "" ? "(delete the lines)" : item.suggestion, longest),
        ...labelled("prompt for agents:", item.prompt, longest),
        ...(item.replies ?? []).flatMap(({ author, body }) => labelled(`${author} replied:`, body, longest)),
      ],
    }),
  );
  const foot = "As posted: --raw. Prompts: --prompts. To answer: gh prr feedback plan.";
  return { head: `${label}: ${plural(items.length, "item")}`, entries, foot, whole: true };
}
