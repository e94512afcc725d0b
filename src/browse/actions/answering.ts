import { PrrError } from "../../base/errors";
import { placeLabel, plural, toLf } from "../../base/text";
import { deletePost, editPost } from "../../comments/edit";
import { readComment, readOwnComment } from "../../comments/lookup";
import { REACTION_NAMES, type Reaction, setReaction } from "../../comments/reactions";
import { recordDismissals } from "../../feedback/dismissals";
import { Pace } from "../../github/pace";
import { PENDING_REPLY, sendReply } from "../../threads/reply";
import { resolveThreads, unresolveThreads } from "../../threads/resolve";
import type { Card, CardComment } from "../data/cards";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import type { UnitOf } from "../state/units";
import { publishAnswer } from "./answers-comment";
import { compose } from "./composing";
import { refreshDiscussion } from "./reading";

// What can be done to a card that is already there.

export const INTO_DRAFT = "goes into your draft; nobody sees it until you submit";
export const AT_ONCE = "everybody sees it at once";

export function ownComment(session: Session, id: string, body: string, pending: boolean): CardComment {
  return {
    id,
    author: "you",
    at: new Date(session.host.now()).toISOString(),
    body,
    source: body,
    isOwn: true,
    pending,
  };
}

export function reply(session: Session, pull: OpenPull, card: Card): void {
  const intoDraft = card.isThread && pull.discussion.hasDraft;
  const send = (text: string, resolve: boolean): Promise<string> =>
    card.isThread ? replyInThread(session, pull, card, text, resolve) : answerInConversation(pull, card, text, resolve);
  const place = card.path ? ` at ${placeLabel(card.path, card.line ?? card.originalLine)}` : "";
  const resolving = { key: "ctrl+r", label: "publish and resolve", send: (text: string) => send(text, true) };
  compose(session, {
    pull: pull.description.url,
    subject: { kind: "reply", id: card.id },
    title: `Reply to ${card.comments[0]?.author}${place}`,
    audience: intoDraft ? INTO_DRAFT : card.isThread ? AT_ONCE : `${AT_ONCE}, in the conversation`,
    ways: [
      { key: "ctrl+s", label: intoDraft ? "add to draft" : "publish", send: (text) => send(text, false) },
      ...(intoDraft || card.isResolved || card.state === "noise" ? [] : [resolving]),
    ],
  });
}

async function replyInThread(
  session: Session,
  pull: OpenPull,
  card: Card,
  body: string,
  resolve: boolean,
): Promise<string> {
  const sent = await sendReply(pull.pull.github, card.id, body);
  pull.discussion.hasDraft ||= sent.pending;
  pull.afterWrite(card.id, (now) => {
    if (now.comments.every(({ id }) => id !== sent.id))
      now.comments.push(ownComment(session, sent.id, body, sent.pending));
    if (!sent.pending && now.state === "open" && !now.comments[0]?.isOwn) now.state = "answered";
  });
  const list = pull.lists[pull.tab];
  if (list.indexOf(sent.id) > list.cursor) while (list.current?.key !== sent.id) list.down();
  if (sent.pending) return `${PENDING_REPLY} S submits it.${resolve ? " The thread was left open." : ""}`;
  // A write of its own, so that trying it again cannot repeat the reply.
  if (resolve) setResolved(session, pull, card, true, "Replied and resolved. Everybody can see it.");
  return "Replied. Everybody can see it.";
}

/** A finding without a thread is answered, and resolved, by a comment in the conversation. */
async function answerInConversation(pull: OpenPull, card: Card, body: string, resolve: boolean): Promise<string> {
  const step = { id: card.id, action: "reply" as const, body, resolve, duplicates: [], where: { file: "" } };
  const wasAdded = await publishAnswer(pull, step);
  pull.fold(card.id);
  pull.afterWrite(card.id, (now) => {
    if (now.state !== "noise") now.state = resolve ? "resolved" : "answered";
    now.notes.push(`Answered: ${body}`);
  });
  return `${wasAdded ? "Added to your answers" : "Answered"} in the conversation. Everybody can see it.`;
}

export function toggleResolved(session: Session, pull: OpenPull, card: Card): void {
  setResolved(session, pull, card, !card.isResolved);
}

/** The other open threads that make the same point. */
export function duplicatesOf({ cards }: OpenPull, card: Card): Card[] {
  const lead = card.repeats ?? card;
  return cards.filter((other) => other !== card && other.isThread && (other.repeats ?? other) === lead);
}

export function resolveWithDuplicates(session: Session, pull: OpenPull, card: Card): void {
  const cards = [card, ...duplicatesOf(pull, card)].filter(({ isResolved }) => !isResolved);
  for (const each of cards) setResolved(session, pull, each, true, `Resolved ${plural(cards.length, "thread")}.`);
}

/** Only this machine is told, so there is nothing to wait for or to confirm. */
export function toggleDismissed(session: Session, pull: OpenPull, { id, item, state }: Card): void {
  const undo = state === "dismissed";
  const entries = item ? [item.entry, ...item.duplicates].filter(({ thread }) => !thread) : [];
  session.hold(undo ? "Bringing it back" : "Dismissing", async () => {
    recordDismissals(pull.pull.github, pull.description.id, entries, undo);
    for (const entry of entries) entry.state = undo ? "open" : "dismissed";
    pull.fold(id);
    pull.afterWrite(id, (card) => Object.assign(card, { state: undo ? "open" : "dismissed" }));
    session.say(
      "done",
      undo ? "It is open again." : "Dismissed on this machine. Nothing was posted. x brings it back.",
    );
  });
}

function setResolved(session: Session, pull: OpenPull, { id }: Card, resolved: boolean, said?: string): void {
  const { github } = pull.pull;
  session.write(resolved ? "Resolving" : "Reopening", async () => {
    const [outcome] = await (resolved ? resolveThreads : unresolveThreads)(
      github,
      [id],
      new Pace(github.system, session),
    );
    if (outcome instanceof PrrError) throw outcome;
    const repeats = pull.cards.filter((card) => card.repeats?.id === id).length;
    pull.fold(id);
    pull.afterWrite(id, (card) => Object.assign(card, { isResolved: resolved, state: resolved ? "resolved" : "open" }));
    const more = repeats > 0 ? ` The same point is still open in ${plural(repeats, "other thread")}.` : "";
    return (said ?? (resolved ? "Resolved. x reopens it." : "Reopened.")) + more;
  });
}

export function react(session: Session, pull: OpenPull, { card, comment }: UnitOf<"comment">): void {
  const { github } = pull.pull;
  const toggle = (reaction: Reaction): void => {
    // Settled by the first try, or a second would undo a first that had landed after all.
    let wanted: boolean | undefined;
    session.write("Reacting", async () => {
      const found = await readComment(github, comment.id);
      const firstTry = wanted === undefined;
      wanted ??= true;
      if (!(await setReaction(github, found, reaction, wanted)) && firstTry) {
        wanted = false;
        await setReaction(github, found, reaction, false);
      }
      changeComment(pull, card, comment, (now) => {
        now.reactions = [...(now.reactions ?? []).filter((each) => each !== reaction), ...(wanted ? [reaction] : [])];
      });
      return wanted ? `Reacted with ${reaction}.` : `Took back your ${reaction}.`;
    });
  };
  const options = REACTION_NAMES.map((label, at) => ({ key: `${at + 1}`, label, choose: () => toggle(label) }));
  session.prompt = { kind: "choice", question: `React to ${comment.author}`, options };
}

export function edit(session: Session, pull: OpenPull, { card, comment }: { card: Card; comment: CardComment }): void {
  const { github } = pull.pull;
  // Read again, so that an edit made elsewhere since is not written over.
  session.hold("Reading your comment", async () => {
    const own = await readOwnComment(github, comment.id);
    const send = async (body: string): Promise<string> => {
      await editPost(github, own, body);
      changeComment(pull, card, comment, (now) => Object.assign(now, { body, source: body }));
      return "Edited.";
    };
    compose(session, {
      pull: pull.description.url,
      subject: { kind: "edit", id: comment.id },
      title: "Edit your comment",
      audience: comment.pending ? "it stays in your draft" : AT_ONCE,
      initial: toLf(own.body),
      ways: [{ key: "ctrl+s", label: "save", send }],
    });
  });
}

export function remove(session: Session, pull: OpenPull, { card, comment }: UnitOf<"comment">): void {
  const { github } = pull.pull;
  const work = async (): Promise<string> => {
    await deletePost(github, await readOwnComment(github, comment.id));
    changeComment(pull, card, comment, (now, inCard) => inCard.comments.splice(inCard.comments.indexOf(now), 1));
    // A draft without a body goes with its last comment.
    if (comment.pending && pull.draftCount === 0) session.follow(refreshDiscussion(session, pull));
    return "Deleted.";
  };
  confirm(session, "Delete your comment? It cannot be brought back.", () => session.write("Deleting", work));
}

/** By id, since the cards may have been read again since the key was pressed. */
function changeComment(
  pull: OpenPull,
  card: Card,
  { id }: CardComment,
  change: (now: CardComment, card: Card) => void,
): void {
  pull.afterWrite(card.id, (inCard) => {
    const now = inCard.comments.find((each) => each.id === id);
    if (now) change(now, inCard);
  });
}

export function confirm(session: Session, question: string, choose: () => void): void {
  session.prompt = { kind: "choice", question, options: [{ key: "y", label: "yes", choose }] };
}
