import { Editor, Input, type TUI } from "@earendil-works/pi-tui";
import { showInline } from "../../base/controls";
import { toLf } from "../../base/text";
import type { Key, TextField } from "../state/session";

const [PASTE_START, PASTE_END] = ["\x1b[200~", "\x1b[201~"];
// pi-tui's editor turns tabs into spaces and draws control characters as they are, and a suggestion starts from
// somebody else's code. So while in the editor, each such character is a private-use one that stands in for it.
const NEEDS_STAND_IN = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069\uf700-\uf7ff]/gu;
const STAND_IN = /[\uf700-\uf7ff]/g;
const FIRST_STAND_IN = 0xf700;

/** Several lines of Markdown. Its first line as drawn is a border. */
export class TextBox implements TextField {
  private readonly editor: Editor;
  /** What each stand-in stands for. */
  private readonly originals = ["\t"];

  constructor(tui: TUI, text: string, borderColor: (text: string) => string) {
    const selectList = {
      selectedPrefix: String,
      selectedText: String,
      description: String,
      scrollInfo: String,
      noMatch: String,
    };
    this.editor = new Editor(tui, { borderColor, selectList });
    this.editor.focused = true;
    this.editor.disableSubmit = true;
    this.text = text;
    // A suggestion is opened in order to change its code, so the cursor starts above the closing fence.
    const fence = /\n`{3,}$/.exec(text.slice(-80))?.[0] ?? "";
    for (const _ of fence) this.editor.handleInput("\x1b[D");
  }

  get text(): string {
    return this.editor.getExpandedText().replace(STAND_IN, (standIn) => this.originalOf(standIn));
  }

  set text(text: string) {
    this.editor.setText(this.withStandIns(text));
  }

  type({ name, data }: Key): void {
    // The editor itself would shorten a long paste to a marker, and put a space before one that looks like a path.
    const pasted = data.startsWith(PASTE_START) ? data.slice(PASTE_START.length, -PASTE_END.length) : undefined;
    const inserted = name.endsWith("enter") ? "\n" : name === "tab" ? "\t" : pasted?.replace(/\r\n?/g, "\n");
    if (inserted === undefined) this.editor.handleInput(data);
    else this.editor.insertTextAtCursor(this.withStandIns(inserted));
  }

  draw(width: number): string[] {
    return this.editor
      .render(width)
      .map((line) => line.replace(STAND_IN, (standIn) => (this.originalOf(standIn) === "\t" ? "→" : "�")));
  }

  private originalOf(standIn: string): string {
    return this.originals[standIn.charCodeAt(0) - FIRST_STAND_IN] ?? standIn;
  }

  private withStandIns(text: string): string {
    return toLf(text).replace(NEEDS_STAND_IN, (character) => {
      if (!this.originals.includes(character)) this.originals.push(character);
      return String.fromCharCode(FIRST_STAND_IN + this.originals.indexOf(character));
    });
  }
}

export class TextLine implements TextField {
  private readonly input: Input;

  constructor(label: string) {
    this.input = Object.assign(new Input({ prompt: showInline(label) }), { focused: true });
  }

  get text(): string {
    return this.input.getValue();
  }

  type({ data }: Key): void {
    this.input.handleInput(data);
  }

  draw(width: number): string[] {
    return this.input.render(width);
  }
}
