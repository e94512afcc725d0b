import { jsonLine, showControls, showInline } from "../base/controls";
import type { PrrError } from "../base/errors";
import type { Reporter, System, WarningCode } from "../base/system";
import { paint, type Screen, screenOf } from "./screen";

const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

/** Everything that goes to stderr: text on a terminal, otherwise one JSON object a line. */
export class Remarks implements Reporter {
  private barShown = false;
  private readonly said = new Set<string>();

  constructor(private readonly system: System) {}

  private get screen(): Screen {
    return screenOf(this.system, "stderr");
  }

  warn(code: WarningCode, message: string): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    const { screen } = this;
    this.write(
      screen.terminal
        ? `${paint(screen, "warn", "!")} ${showControls(message)}\n`
        : jsonLine({ warning: { code, message } }),
    );
  }

  error(error: PrrError): void {
    const { screen } = this;
    const hint = error.hint ? `${paint(screen, "dim", showControls(error.hint))}\n` : "";
    const text = `${paint(screen, "bad", "✗")} ${showControls(error.message)} ${paint(screen, "dim", `[${error.code}]`)}\n${hint}`;
    this.write(screen.terminal ? text : jsonLine({ error }));
  }

  progress(label: string, done: number, total: number): void {
    if (!this.system.isTerminal("stderr")) return;
    const filled = total > 0 ? Math.round((BAR_WIDTH * Math.min(done, total)) / total) : 0;
    const bar = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${done}/${total} ${showInline(label)}`;
    this.system.writeErr(CLEAR_LINE + bar.slice(0, this.screen.width() - 1));
    this.barShown = true;
  }

  endProgress(): void {
    if (this.barShown) this.system.writeErr(CLEAR_LINE);
    this.barShown = false;
  }

  write(text: string): void {
    this.endProgress();
    this.system.writeErr(text);
  }
}
