import { PrrError } from "../base/errors";
import { readIfPresent, writeAtomically } from "../base/files";
import { shellWord, toLf } from "../base/text";
import type { Blocks } from "../output/blocks";
import { toTerminal } from "../output/terminal";
import type { Context } from "./context";
import { edit } from "./editor";
import { saveUnsent, TypedText } from "./unsent";

/** Starts each of our lines. Markdown has a use for `#` and `>`, but none for this. */
const MARK = "┆";
const WIDTH = 76;
/** Vim and Emacs take settings from lines such as `vim: set …`, which anybody could put into a comment. */
const EDITOR_SETTING = /\b(vim?[<=>]?\d*|ex|local variables):/gi;

export interface EditorStart {
  /** Such as `your reply`. */
  what: string;
  /** The text to change. */
  text?: string;
  /** Shown under the text, such as the thread that is being answered. */
  shown?: Blocks;
}

/** Text from the editor. Its file stays, and any error names it, until `context.typedText.sent()`. */
export async function compose(context: Context, start: EditorStart): Promise<string> {
  const { system } = context;
  const old = toLf(start.text ?? "").trimEnd();
  const ours = ownLines(context, start);
  const opening = `${old}\n\n${ours.join("\n")}\n`;
  const path = saveUnsent(system, opening, "md");
  const typed = new TypedText(system, path, `Your text is saved; send it with \`--body-file ${shellWord(path)}\``);
  context.typedText = typed;
  try {
    await edit(context, path);
  } catch (error) {
    const left = readIfPresent(path) ?? opening;
    if (left === opening) typed.sent();
    else writeAtomically(path, without(ours, left), 0o600);
    throw error;
  }
  const body = without(ours, (await context.inputs.read(path)).text);
  if (body === "" || body === without([], old)) {
    typed.sent();
    const hint = "If your editor did not wait, give it a flag such as --wait in GH_EDITOR.";
    throw new PrrError("cancelled", `The text is ${body ? "unchanged" : "empty"}, so nothing was sent.`, hint);
  }
  writeAtomically(path, `${body}\n`, 0o600);
  if (body.split("\n").some((line) => line.startsWith(MARK) && !old.includes(line)))
    throw new PrrError(
      "invalid_input",
      `A line that starts with ${MARK} was changed.`,
      "Take your words out of it, and delete it.",
    );
  return body;
}

function ownLines({ screen }: Context, { what, shown = [] }: EditorStart): string[] {
  const drawn = toTerminal(shown, { ...screen, terminal: false, color: false, width: () => WIDTH });
  const lines = [
    `Write ${what} above, in Markdown. Lines that start with ${MARK} are not sent.`,
    "To cancel, leave the text empty or unchanged.",
    ...(drawn ? ["", ...drawn.replace(EDITOR_SETTING, "$1 :").trimEnd().split("\n")] : []),
  ];
  return lines.map((line) => `${MARK} ${line}`.trimEnd());
}

/** What is typed below or between our lines counts too. */
function without(ours: readonly string[], text: string): string {
  const dropped = new Set(ours);
  const lines = toLf(text)
    .split("\n")
    .filter((line) => !dropped.has(line.trimEnd()));
  const first = lines.findIndex((line) => line.trim() !== "");
  return first < 0 ? "" : lines.slice(first).join("\n").trimEnd();
}
