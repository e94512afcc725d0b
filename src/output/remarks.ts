import { jsonLine, showControls, showInline } from "../base/controls";
import type { PrrError } from "../base/errors";
import type { Reporter, System, WarningCode } from "../base/system";
import type { Tone } from "./blocks";
import { errorWithName, ownName, spansWithName } from "./own-name";
import { paint, type Screen, screenOf } from "./screen";
import { wrapWords } from "./wrap-words";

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
    const warning = { code, message: spansWithName(ownName(this.system), message) };
    this.write(this.screen.terminal ? this.paragraph(warning.message, ["warn", "!"]) : jsonLine({ warning }));
  }

  error(thrown: PrrError): void {
    const error = errorWithName(ownName(this.system), thrown);
    this.write(this.screen.terminal ? this.errorText(error) : jsonLine({ error }));
  }

  /** For the person at the terminal only. */
  tell(message: string): void {
    if (this.screen.terminal) this.write(this.paragraph(message));
  }

  private errorText({ message, code, hint }: PrrError): string {
    const text = this.paragraph(`${message} [${code}]`, ["bad", "✗"]);
    const dimmed = `${text.slice(0, text.lastIndexOf("["))}${paint(this.screen, "dim", `[${code}]`)}\n`;
    return hint ? dimmed + this.paragraph(hint) : dimmed;
  }

  /** Wrapped, and indented past its mark if it has one. */
  private paragraph(text: string, mark?: [Tone, string]): string {
    const { screen } = this;
    const indent = mark ? "  " : "";
    const lines = wrapWords(showControls(text), screen.width() - indent.length);
    return `${mark ? `${paint(screen, ...mark)} ` : ""}${lines.join(`\n${indent}`)}\n`;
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
