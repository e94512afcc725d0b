import {
  decodePrintableKey,
  ProcessTerminal,
  parseKey,
  setCapabilities,
  type Terminal,
  type TerminalColors,
  type TUI,
  TuiAltScreen,
  type TuiMouseEvent,
  type TuiMouseEventResult,
} from "@earendil-works/pi-tui";
import type { Rgb } from "../../output/screen";
import type { Key } from "../state/session";

const WHEEL_LINES = 3;

/** What is shown, and takes the input. Columns and rows count from 0. */
export interface Program {
  draw(): string[];
  press(key: Key): void;
  click(column: number, row: number): void;
  wheel(column: number, lines: number): void;
  suspend(): void;
}

/** The terminal's alternate screen, in raw mode, for as long as it is not lent to another program. */
export class FullScreen {
  readonly tui: TUI;
  private state: "shown" | "hidden" | "closed" = "hidden";

  constructor(
    readonly terminal: Terminal = new ProcessTerminal(),
    program: Program,
  ) {
    // Finding these out would start tmux, and none of them is used.
    setCapabilities({ images: null, trueColor: false, hyperlinks: false });
    const tui = new TuiAltScreen(terminal, true, undefined, { wheelScrollLines: WHEEL_LINES });
    const root = {
      capturesViewportInput: true,
      render: program.draw,
      handleInput: (data: string) => program.press({ name: nameOf(data), data }),
      // Dragging is left to the library, which selects and copies text.
      handleMouse({ type, button, x, y, wheelDelta = 0 }: TuiMouseEvent): TuiMouseEventResult | undefined {
        if (type === "wheel") program.wheel(x, wheelDelta);
        else if (type === "click" && button === "left") program.click(x, y);
        else return undefined;
        return { handled: true };
      },
      invalidate(): void {},
    };
    tui.setLayoutRoot(root);
    tui.setFocus(root);
    tui.setSuspendSignalHandler(program.suspend);
    this.tui = tui;
  }

  show(): void {
    if (this.state !== "hidden") return;
    this.state = "shown";
    this.tui.start();
    // A redraw that was asked for just before hiding still counts as due, and would swallow an unforced one.
    this.tui.requestRender(true);
  }

  /** Asks the terminal, which may answer late or never. */
  askForBackground(take: (background: Rgb) => void): void {
    const told = ({ background }: TerminalColors): void =>
      background && take([background.r, background.g, background.b]);
    void this.tui.queryTerminalColors({ timeoutMs: 1, onLateReply: told }).then(told);
  }

  /** At once, since long work may follow before a timer would fire. */
  redraw(): void {
    if (this.state === "shown") this.tui.renderNow();
  }

  hide(): void {
    if (this.state !== "shown") return;
    this.state = "hidden";
    this.tui.stop({ preserveScreen: true });
  }

  close(): void {
    this.hide();
    this.state = "closed";
  }

  async lend(work: () => Promise<void>): Promise<void> {
    this.hide();
    try {
      await work();
    } finally {
      this.show();
    }
  }
}

function nameOf(data: string): string {
  const printable = decodePrintableKey(data) ?? data;
  return /^[!-~]$/.test(printable) ? printable : (parseKey(data) ?? "");
}
