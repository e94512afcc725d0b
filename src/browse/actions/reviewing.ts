import { hasCode, PrrError } from "../../base/errors";
import { placeLabel, plural, shortSha } from "../../base/text";
import { postComment } from "../../comments/conversation";
import { addComment } from "../../posting/draft/add-comment";
import { paragraphs } from "../../posting/draft/comment-text";
import type { ReviewEvent } from "../../posting/draft/lifecycle";
import { type DraftComment, previewDraft } from "../../posting/draft/preview";
import { prepareSubmission } from "../../posting/submit";
import { setViewed } from "../../pull/changes/viewed";
import { titleOf } from "../data/cards";
import type { CodeSubject } from "../data/unsent-texts";
import type { OpenPull } from "../state/open-pull";
import { fileKey } from "../state/pull-pages";
import type { Session } from "../state/session";
import { type FileSection, heading, note, type Unit, type UnitOf, unsentUnit } from "../state/units";
import { AT_ONCE, INTO_DRAFT, ownComment } from "./answering";
import { compose } from "./composing";
import { refreshDiscussion } from "./reading";

// Writing a review of one's own.

const DRAFT_BODY = "draft body";

const VERDICTS: Record<ReviewEvent, { title: string; said: string }> = {
  COMMENT: { title: "Comment on", said: "Your review is published." },
  APPROVE: { title: "Approve", said: "Approved." },
  REQUEST_CHANGES: { title: "Request changes to", said: "Changes requested." },
};

/** Without a line in its place, or with a quote, the comment is on the whole file. */
export function commentOn(session: Session, pull: OpenPull, subject: CodeSubject): void {
  const { place, commit, quote, initial } = subject;
  const { path } = place;
  const send = async (text: string): Promise<string> => {
    if (text === initial) throw new PrrError("usage", "The suggestion changes nothing yet.");
    const [body, on] = [paragraphs(quote, text), quote ? { path } : place];
    const added = await addComment(pull.target, { ...on, body, commit });
    // GitHub counts lines at its head, which may be newer than the one on screen.
    const lines = commit === pull.head ? on : { ...on, line: added.line, startLine: added.start_line };
    const comments = [ownComment(session, added.comment_node_id, body, true)];
    if (pull.cards.every(({ id }) => id !== added.id))
      pull.cards.push({ id: added.id, isThread: true, state: "draft", ...lines, comments, notes: [] });
    pull.discussion.hasDraft = true;
    pull.rangeStart = undefined;
    pull.afterWrite();
    return "Added to your draft. Nobody can see it until you submit with S.";
  };
  const label = placeLabel(path, place.line, place.startLine);
  const removed = place.side === "LEFT" ? " (removed)" : "";
  compose(session, {
    pull: pull.description.url,
    subject,
    title: `${initial ? "Suggest a change to" : "Comment on"} ${label}${removed}`,
    audience: quote ? "outside the diff: it will go on the file, in your draft, and quote the code" : INTO_DRAFT,
    initial,
    ways: [{ key: "ctrl+s", label: "add to draft", send }],
  });
}

export function commentInConversation(session: Session, pull: OpenPull): void {
  const send = async (body: string): Promise<string> => {
    await postComment(pull.pull, { id: pull.description.id, headRefOid: pull.head }, body);
    pull.afterWrite();
    return "Posted in the conversation. Everybody can see it.";
  };
  compose(session, {
    pull: pull.description.url,
    subject: { kind: "conversation" },
    title: `Comment on ${pull.pull.label}`,
    audience: AT_ONCE,
    ways: [{ key: "ctrl+s", label: "post", send }],
  });
}

/** The file folds and the cursor moves on at once. The mark is taken back if GitHub refuses it. */
export function toggleViewed(session: Session, pull: OpenPull, file: FileSection): void {
  const [before, commit] = [pull.viewed.get(file.path), pull.head];
  const viewed = before !== "viewed";
  const show = (mark: typeof before): void => {
    if (mark) pull.viewed.set(file.path, mark);
    else pull.viewed.delete(file.path);
    pull.fold(fileKey(file));
    pull.rebuild();
  };
  show(viewed ? "viewed" : undefined);
  const list = pull.lists[pull.tab];
  if (viewed && pull.tab === "files") list.down();
  else if (viewed) list.jumpToTop(list.cursor + 1);
  session.write("Marking", async () => {
    await setViewed(pull.pull, file.path, viewed, commit).catch((error) => {
      show(before);
      throw error;
    });
    if (viewed !== (pull.viewed.get(file.path) === "viewed")) show(viewed ? "viewed" : undefined);
    return `Marked ${file.path} as ${viewed ? "viewed" : "not viewed"}.`;
  });
}

/** A summary that was put aside comes back in its box. */
function leftOut({ unsent }: OpenPull): string | undefined {
  const count = unsent.filter(({ subject }) => subject.kind !== "review").length;
  return count > 0 ? `The review goes without ${plural(count, "text")} that you have not sent` : undefined;
}

/** Shows the draft as GitHub has it, which may hold comments that were made elsewhere. */
export function openPreview(session: Session, pull: OpenPull): void {
  session.hold("Reading your draft", async () => {
    const draft = await previewDraft(pull.pull, []).catch((error) => {
      if (!hasCode(error, "no_draft")) throw error;
      return undefined;
    });
    const order = new Map(pull.changes.diff.files.map(({ path }, at) => [path, at]));
    const comments = (draft?.comments ?? []).toSorted(
      (a, b) => (order.get(a.path) ?? 0) - (order.get(b.path) ?? 0) || (a.line ?? 0) - (b.line ?? 0),
    );
    const body: Unit[] = draft?.body
      ? [heading("Summary"), { kind: "prose", key: DRAFT_BODY, markdown: draft.body }]
      : [];
    const count = comments.length > 0 ? plural(comments.length, "comment") : "no comments";
    session.open("preview", `Your review of ${shortSha(pull.head)}`, [
      note(`Your draft has ${count}. Choose a verdict below; the summary comes next.`),
      ...(leftOut(pull) ? [note(`${leftOut(pull)}. Enter on one goes on writing it.`, true)] : []),
      ...pull.unsent.map((text) => unsentUnit(text)),
      ...body,
      ...comments.map(
        (comment): Unit => ({ kind: "draft", key: comment.id, comment, answers: answered(pull, comment) }),
      ),
    ]);
  });
}

/** Who and what a reply in the draft answers. */
function answered({ cards }: OpenPull, { id, thread_id }: DraftComment): string | undefined {
  const card = cards.find((each) => each.id === thread_id);
  const first = card?.comments[0];
  return card && first && first.id !== id ? `${first.author}: ${titleOf(card)}` : undefined;
}

export function showDraftComment(
  session: Session,
  pull: OpenPull,
  { id }: DraftComment,
): UnitOf<"comment"> | undefined {
  const unit = pull
    .unitsOf("diff")
    .find((each): each is UnitOf<"comment"> => each.kind === "comment" && each.comment.id === id);
  if (unit) {
    session.above = [];
    pull.show("diff", unit);
  } else session.say("info", "It was written elsewhere. Esc and then R bring it in.");
  return unit;
}

export function submit(session: Session, pull: OpenPull, event: ReviewEvent): void {
  const { units } = session.page.list;
  const summary = units.find(({ key }) => key === DRAFT_BODY);
  const commit = pull.head;
  const send = async (body: string): Promise<string> => {
    // An empty summary means "keep the draft's", which would publish words that were just deleted.
    if (!body && summary)
      throw new PrrError("usage", "Your draft's summary can be changed here, but not emptied.", "Write a few words.");
    await (await prepareSubmission(pull.target, { event, body, commit }, false)).send();
    session.above = [];
    pull.discussion.hasDraft = false;
    for (const card of pull.cards) {
      if (card.state === "draft") card.state = "open";
      for (const comment of card.comments) comment.pending = false;
    }
    pull.afterWrite();
    session.follow(refreshDiscussion(session, pull));
    return VERDICTS[event].said;
  };
  const mayBeEmpty = event === "APPROVE" || units.some(({ kind }) => kind === "draft");
  compose(session, {
    pull: pull.description.url,
    subject: { kind: "review" },
    title: `${VERDICTS[event].title} ${pull.pull.label}`,
    audience: `${mayBeEmpty && !summary ? "the summary may be empty" : "write a summary"}; this publishes your review${leftOut(pull) ? `. ${leftOut(pull)}` : ""}`,
    initial: summary?.kind === "prose" ? summary.markdown : undefined,
    mayBeEmpty,
    ways: [{ key: "ctrl+s", label: "submit", send }],
  });
}
