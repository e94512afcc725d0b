import { unique } from "../../base/lists";
import { clip, plural } from "../../base/text";
import type { Feedback } from "../../feedback/collect";
import { lastAnswer } from "../../feedback/entry";
import type { ItemJson } from "../../feedback/items";
import type { FeedbackList } from "../../feedback/list";
import { nodesOf } from "../../github/selection";
import { condense } from "../../markdown/condense";
import { dropComments } from "../../markdown/html";
import { type CompactEntry, type CompactPage, itemLine, note, quoted } from "../../output/compact";
import { isOwn } from "../../pull/post";
import { hasExchange } from "../../status/work";
import { compactList } from "./feedback";
import { groupOf, headLine, type Kept, LONGEST_REMINDER, labelled, withoutRepetition } from "./item";

const LONGEST_NOISE = 400;

/** What an agent is to answer next, in ever fewer words. A bot's code and fix cost less than a second call for them. */
export function compactToAnswer(
  list: FeedbackList,
  label: string,
  feedback: Feedback,
): [CompactPage, ...CompactPage[]] {
  const view = `gh prr feedback view REF --pr ${label}`;
  const dismiss = list.items.some(({ unsure }) => unsure)
    ? " If an unsure one asks for nothing once you have read all of it, dismiss it."
    : "";
  const noise = aboutNoise(feedback);
  const page = (kept: Kept, foot: string): CompactPage => {
    const { head, entries } = compactList(list, label, feedback, kept);
    return { head, entries, whole: kept !== "prose", foot: foot + dismiss + noise };
  };
  return [
    page("all", "These are in full."),
    page("code", `These are in full, unless they say otherwise. The rest: ${view}.`),
    page("prose", `In full, with [code] and fixes: ${view}.`),
  ];
}

/** A bare count makes a careful caller fetch the whole conversation, to see whether a person was left out. */
function aboutNoise({ entries }: Feedback): string {
  const noise = entries.filter(({ state }) => state === "noise");
  if (noise.length === 0) return "";
  const said = noise
    .filter(({ bot, post }) => !bot && !isOwn(post))
    .map(({ post, finding }) => `${post.author}: ${JSON.stringify(clip(finding.title, LONGEST_REMINDER))}`);
  return ` The noise is templates${said.length > 0 ? `, and ${clip(said.join(", "), LONGEST_NOISE)}` : ", and holds no other person's words"}.`;
}

/** The tool cannot tell an answer from an objection, so the caller gets the words. A lone reply seldom objects. */
export function compactAssumed(items: readonly ItemJson[], { refs }: Feedback): CompactPage[] {
  const entryOf = (item: ItemJson, isWhole: boolean): CompactEntry => {
    const { title, rest } = withoutRepetition(item.title, condense(item.body ?? "", true));
    if (!isWhole)
      return {
        lines: (longest) => [
          itemLine(refs.of(item.id), [item.author], [], clip(title, LONGEST_REMINDER)),
          ...quoted(item.replies?.at(-1)?.body, longest),
        ],
      };
    return {
      group: groupOf(item),
      lines: (longest) => [
        headLine(item, refs, [item.author], title),
        ...quoted(rest, longest),
        ...(item.replies ?? []).flatMap(({ author, body }) => labelled(`${author} replied:`, body, longest)),
      ],
    };
  };
  const [exchanges, others] = [items.filter(hasExchange), items.filter((item) => !hasExchange(item))];
  const page = (brief: readonly ItemJson[]): CompactPage => ({
    head: "These count as answered because the last word, shown below each, is under your login. If that asks for something, act on it and answer.",
    entries: [...exchanges, ...others].map((item) => entryOf(item, !brief.includes(item))),
    foot: "",
    rest: "Their ids are in the JSON status, as feedback.assumed_answered.",
  });
  return [page([]), page(others)];
}

/** The answers since the head was made, as GitHub has them, so that the caller need not read them back. */
export function compactAnswered({ data, entries, comments, refs }: Feedback): CompactPage {
  const since = nodesOf(data.tip)[0]?.commit.committedDate ?? "";
  const commentAt = new Map(comments.map((comment) => [comment.url, comment]));
  const answered = entries.flatMap((entry) => {
    const answer = lastAnswer(entry);
    return answer && answer.at >= since ? { entry, answer, comment: commentAt.get(answer.url) } : [];
  });
  const rows = answered.map(({ entry: { id, post, state, thread }, answer, comment }) => {
    const where = comment ? "in the comment below" : thread ? "in its thread" : "in its duplicate's thread";
    return {
      lines: () => [
        note(`${refs.of(id)} ${post.author}: ${answer.action}, ${where}${state === "resolved" ? ", resolved" : ""}`),
      ],
    };
  });
  const posted = unique(answered.flatMap(({ comment }) => comment ?? [])).map(({ url, body }) => ({
    lines: (longest: number) => labelled(`${url} reads:`, condense(dropComments(body), true), longest),
  }));
  return {
    head: `Published since the head was made, as read back from GitHub: ${plural(answered.length, "answer")}`,
    entries: [...rows, ...posted],
    foot: "",
    rest: "See: gh prr feedback summary.",
  };
}
