import {
  decodePrintableKey,
  ProcessTerminal,
  parseKey,
  setCapabilities,
  type Terminal,
  type TUI,
  TuiAltScreen,
} from "@earendil-works/pi-tui";
import type { Key } from "../state/session";

/** The terminal's alternate screen, in raw mode, for as long as it is not lent to another program. */
export class FullScreen {
  readonly tui: TUI;
  private state: "shown" | "hidden" | "closed" = "hidden";

  constructor(
    readonly terminal: Terminal = new ProcessTerminal(),
    program: { draw(): string[]; press(key: Key): void; suspend(): void },
  ) {
    // Finding these out would start tmux, and none of them is used.
    setCapabilities({ images: null, trueColor: false, hyperlinks: false });
    // Without the mouse, the terminal's own selection works, and most terminals turn the wheel into arrow keys.
    const tui = new TuiAltScreen(terminal, true, undefined, { mouse: false });
    const root = {
      capturesViewportInput: true,
      render: program.draw,
      handleInput: (data: string) => program.press({ name: nameOf(data), data }),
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
