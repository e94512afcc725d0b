import type { UnsentText } from "../data/unsent-texts";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import { unsentUnit } from "../state/units";
import { confirm, edit, reply } from "./answering";
import { commentInConversation, commentOn, openPreview } from "./reviewing";

/** Opens the box that the text was typed in. */
export function resume(session: Session, pull: OpenPull, text: UnsentText): void {
  const { subject } = text;
  const { key } = unsentUnit(text);
  const unit = pull.unitsOf("diff").find((each) => each.key === key);
  if (subject.kind !== "review") session.above = [];
  if (unit && pull.lists[pull.tab].current?.key !== key) pull.show("diff", unit);
  if (subject.kind === "code") commentOn(session, pull, subject);
  else if (subject.kind === "conversation") commentInConversation(session, pull);
  else if ("id" in subject) {
    const card = pull.cards.find(({ id, comments }) => [id, ...comments.map((each) => each.id)].includes(subject.id));
    const comment = card?.comments.find(({ id }) => id === subject.id);
    if (!card) session.say("info", `What this was written for is gone. The text is in ${text.path}`);
    else if (subject.kind === "edit" && comment) edit(session, pull, { card, comment });
    else reply(session, pull, card);
  } else if (session.page.name === "preview")
    session.say("info", "Choose a verdict, and the box opens with this text.");
  else openPreview(session, pull);
}

export function discard(session: Session, pull: OpenPull, text: UnsentText): void {
  confirm(session, "Throw this text away? It cannot be brought back.", () => {
    session.host.unsent.forget(text);
    const { list } = session.page;
    list.replace(list.units.filter(({ key }) => key !== unsentUnit(text).key));
    pull.rebuild();
  });
}
