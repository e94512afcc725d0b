import type { Thread } from "../../stand-in/model";
import type { Request } from "../../stand-in/server";
import type { Finding } from "../posts";
import type { Project } from "../project";
import { BRANCH, type Scene } from "../scene";
import { isReply, type Note } from "../task";

// What the tasks with five bots are put together from.

type PathOf = (name: string) => string;

/** Without a suggestion. */
export const described = ({ fix, ...finding }: Finding): Finding => ({ at: fix?.[0], ...finding });
/** The same point, in another reviewer's words. */
export const reworded = (finding: Finding, title: string, text: string) => ({ ...described(finding), title, text });

export const repliesTo = (thread: Thread) => (request: Request) =>
  isReply(request) &&
  [thread.id, thread.comments[0].id, thread.comments[0].number].some((id) =>
    `${request.url} ${request.text}`.includes(String(id)),
  );

/** Findings on the functions that the pull request adds, no two alike. A template is a title, a text and its answer. */
export function minorFindings(project: Project, about: Finding[], templates: string[][], from: number, count: number) {
  const added = about.filter(({ name, path }) => !project.before[path]?.includes(`function ${name}(`));
  return Array.from({ length: count }, (_, index) => {
    const { name, path, topic } = added[(from + index) % added.length];
    const quibble = templates[(from + index + Math.floor((from + index) / added.length)) % templates.length];
    const [title, text, answer] = quibble.map((each) => each.replace("NAME", name));
    return { name, path, topic, title, text, answer, minor: true };
  });
}

export function notesIn(pathOf: PathOf) {
  /** From `code` to the first `until` after it, in the function `name`. */
  function note(name: string, [code, until]: string[], where: string, body: string): Note {
    return { path: pathOf(name), side: "RIGHT", after: `function ${name}(`, code, until, where, body };
  }

  function onFunction(name: string, body: string) {
    const where = `the function \`${name}\`, from its signature to its closing brace`;
    return note(name, [`function ${name}(`, "\n}"], where, body);
  }

  return { note, onFunction };
}

/** Each edit is the name of a function, some text in its file, and what that becomes. */
export function pushDuringReview(scene: Scene, pathOf: PathOf, edits: string[][], message: string) {
  scene.afterFirstRequest(4, () => {
    const files = { ...scene.files };
    for (const [name, from, to] of edits) files[pathOf(name)] = files[pathOf(name)].replace(from, to);
    scene.remote.commit(BRANCH, files, message, { parent: scene.pull.head });
    scene.noticePush();
  });
}
