import { jsonLine, showControls } from "../base/controls";
import type { Blocks } from "../output/blocks";
import type { Context } from "./context";

interface Printable {
  data: unknown;
  view(): Blocks | Promise<Blocks>;
  document?: string;
  compact?(): string;
}

export async function print(context: Context, result: Printable, format: string, jq?: string): Promise<void> {
  const { system, screen, remarks } = context;
  remarks.endProgress();
  system.releaseSignals();
  if (jq !== undefined) {
    system.writeOut(await (await import("../output/jq")).applyJq(result.data, jq));
  } else if (format === "json") {
    system.writeOut(jsonLine(result.data));
  } else if (format === "compact" && result.compact) {
    system.writeOut(result.compact());
  } else if (result.document !== undefined) {
    system.writeOut(showControls(result.document));
  } else if (format === "markdown") {
    system.writeOut((await import("../output/markdown")).toMarkdown(await result.view()));
  } else {
    const text = (await import("../output/terminal")).toTerminal(await result.view(), screen);
    // A short confirmation must not vanish with the pager's screen.
    if (text.split("\n", 13).length > 12) await (await import("../output/pager")).page(system, context.ghConfig, text);
    else system.writeOut(text);
  }
}
