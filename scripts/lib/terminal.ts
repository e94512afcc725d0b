import { Terminal } from "@xterm/headless";

const PATIENCE_MS = 15_000;
const END_OF_FRAME = "\x1b[?2026l";
const NAMED_KEYS: Record<string, string> = {
  enter: "\r",
  tab: "\t",
  esc: "\x1b[27u",
  left: "\x1b[D",
  right: "\x1b[C",
  down: "\x1b[B",
  pageUp: "\x1b[5~",
  pageDown: "\x1b[6~",
  backspace: "\x7f",
};

/** A terminal without a window: what a program writes goes in, and the screen can be read. */
export class Emulator {
  readonly xterm: Terminal;
  /** Every byte so far, as text. */
  output = "";
  /** Where keys go. */
  send: (data: string) => void = () => {};
  private readonly waiting = new Set<() => void>();
  private readonly decoder = new TextDecoder();

  constructor(columns = 80, rows = 24) {
    this.xterm = new Terminal({ cols: columns, rows, allowProposedApi: true });
  }

  write(data: string | Uint8Array) {
    const text = typeof data === "string" ? data : this.decoder.decode(data, { stream: true });
    this.output += text;
    this.xterm.write(text, () => {
      // Half a frame is not what a person would see.
      if (this.isFullScreen && this.xterm.modes.synchronizedOutputMode && !text.includes(END_OF_FRAME)) return;
      for (const check of this.waiting) check();
    });
  }

  /** Answers the program's questions from now on, and gives this background, such as `#0d1117`. */
  withBackground(colour: string) {
    this.xterm.onData((data) => this.send(data));
    this.xterm.parser.registerOscHandler(11, () => {
      this.send(`\x1b]11;rgb:${colour.slice(1).match(/../g)?.join("/")}\x07`);
      return true;
    });
    return this;
  }

  /** The place of the first character of some text on the screen. */
  find(text: string) {
    const row = this.lines.findIndex((line) => line.includes(text));
    if (row < 0) throw new Error(`The screen does not show ${text}:\n${this.text}`);
    return { row, column: Bun.stringWidth(this.lines[row].slice(0, this.lines[row].indexOf(text))) };
  }

  cellAt({ row, column }: { row: number; column: number }) {
    const buffer = this.xterm.buffer.active;
    return buffer.getLine(buffer.baseY + row)?.getCell(column) ?? buffer.getNullCell();
  }

  get isFullScreen() {
    return this.xterm.buffer.active.type === "alternate";
  }

  get lines() {
    const buffer = this.xterm.buffer.active;
    return Array.from(
      { length: this.xterm.rows },
      (_, row) => buffer.getLine(buffer.baseY + row)?.translateToString(true) ?? "",
    );
  }

  get text() {
    return this.lines.join("\n");
  }

  /** Types text, in which `<enter>` and `<ctrl+s>` are keys. */
  type(keys: string) {
    const control = (letter: string) => String.fromCharCode(letter.charCodeAt(0) - 96);
    this.send(
      keys.replace(/<(?:ctrl\+([a-z])|(\w+))>/g, (all, letter, name) =>
        letter ? control(letter) : (NAMED_KEYS[name] ?? all),
      ),
    );
  }

  /** Waits until the screen shows all of these, and gives it. */
  shows(...wanted: (string | RegExp | (() => boolean))[]): Promise<string> {
    const isThere = (each: (typeof wanted)[number]) =>
      typeof each === "function" ? each() : typeof each === "string" ? this.text.includes(each) : each.test(this.text);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiting.delete(check);
        reject(
          new Error(`The screen never showed ${wanted.filter((each) => !isThere(each)).join(" and ")}:\n${this.text}`),
        );
      }, PATIENCE_MS);
      const check = () => {
        if (!wanted.every(isThere)) return;
        clearTimeout(timer);
        this.waiting.delete(check);
        resolve(this.text);
      };
      this.waiting.add(check);
      this.xterm.write("", check);
    });
  }

  /** Types, and waits for what that should bring. */
  press(keys: string, ...wanted: Parameters<Emulator["shows"]>) {
    this.type(keys);
    return this.shows(...wanted);
  }
}

interface Place {
  cwd: string;
  env: Record<string, string | undefined>;
}

/** A real process on a pseudo-terminal of its own. */
export class PseudoTerminal extends Emulator {
  readonly child: Bun.Subprocess;
  /** When the process last wrote, before the emulator has spent any time on it. */
  lastOutputAt = 0;

  constructor({ cwd, env }: Place, argv: string[], columns = 80, rows = 24) {
    super(columns, rows);
    const data = (_: unknown, bytes: Uint8Array) => {
      this.lastOutputAt = performance.now();
      this.write(bytes.slice());
    };
    this.child = Bun.spawn(argv, {
      cwd,
      env: { TERM: "xterm-256color", ...env },
      terminal: { cols: columns, rows, data },
    });
    this.send = (keys) => this.child.terminal?.write(keys);
  }

  resize(columns: number, rows: number) {
    this.xterm.resize(columns, rows);
    this.child.terminal?.resize(columns, rows);
  }

  [Symbol.dispose]() {
    this.child.kill("SIGKILL");
    this.child.terminal?.close();
  }
}
