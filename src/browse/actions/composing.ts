import { PrrError } from "../../base/errors";
import { readIfPresent } from "../../base/files";
import { toLf } from "../../base/text";
import { checkBodyLength } from "../../github/body";
import type { Composition, Key, Prompt, Session } from "../state/session";

type Composer = Extract<Prompt, { kind: "compose" }>;

/** Opens the text box, with whatever was typed for this place before. */
export function compose(session: Session, composition: Composition): void {
  const text = session.host.unsent.get(composition)?.text ?? composition.initial ?? "";
  session.prompt = {
    kind: "compose",
    composition,
    field: session.host.newField(text),
    scrollBack: session.page.list.mark(),
  };
}

export function pressInComposer(session: Session, composer: Composer, key: Key): void {
  const { ways } = composer.composition;
  const way = key.name === "ctrl+enter" ? ways[0] : ways.find((each) => each.key === key.name);
  if (way) send(session, composer, way);
  else if (key.name === "ctrl+r")
    session.say("info", "Only a reply that is published at once can resolve. Use ctrl+s here, and x afterwards.");
  else if (key.name === "ctrl+o") handToEditor(session, composer);
  else if (key.name === "escape") close(session, composer);
  else if (key.name === "pageDown" || key.name === "pageUp")
    session.page.list.scroll((key.name === "pageUp" ? -1 : 1) * Math.max(1, session.host.measure.height - 2));
  else {
    composer.field.type(key);
    keep(session, composer);
  }
}

function close(session: Session, { composition, scrollBack }: Composer): void {
  session.prompt = undefined;
  scrollBack();
  session.pull?.rebuild();
  if (session.host.unsent.get(composition))
    session.say("info", "Your text is kept, and not sent. Enter on it, or the same key here, brings it back.");
}

function keep({ host }: Session, { composition, field }: Composer): void {
  if (field.text.trim() === "" || field.text === composition.initial) host.unsent.forget(composition);
  else if (field.text !== host.unsent.get(composition)?.text) host.unsent.keep(composition, field.text);
}

function send(session: Session, composer: Composer, way: Composition["ways"][number]): void {
  const { composition, field } = composer;
  const text = field.text.trimEnd();
  if (!text && !composition.mayBeEmpty) {
    session.say("info", "The text is empty.");
    return;
  }
  composer.failure = undefined;
  composer.scrollBack();
  const work = async (): Promise<void> => {
    const outcome = await way.send(checkBodyLength(text));
    session.host.unsent.forget(composition);
    session.pull?.rebuild();
    session.prompt = undefined;
    session.say("done", outcome);
  };
  session.hold("Sending", work, true, (error) => {
    composer.failure = { error, key: way.key };
  });
}

function handToEditor(session: Session, composer: Composer): void {
  const { host } = session;
  const { composition, field } = composer;
  const work = async (): Promise<void> => {
    const { path } = host.unsent.keep(composition, field.text);
    if (!path) throw new PrrError("file_unwritable", "No file could be written for the editor.");
    // An editor that fails may still have saved.
    await host.editFile(path).finally(() => {
      field.text = toLf(readIfPresent(path) ?? field.text).trimEnd();
      keep(session, composer);
    });
  };
  session.hold("Editing", work, false, (error) => session.say("warning", `${error.message} ${error.hint ?? ""}`));
}
