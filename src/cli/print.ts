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
  const { system, remarks } = context;
  remarks.endProgress();
  system.releaseSignals();
  if (jq !== undefined) system.writeOut(await (await import("../output/jq")).applyJq(result.data, jq));
  else if (format === "json") system.writeOut(jsonLine(result.data));
  else if (format === "compact" && result.compact) system.writeOut(result.compact());
  else await (await import("../output/pager")).page(context, await textOf(context, result, format));
}

async function textOf({ screen }: Context, result: Printable, format: string): Promise<string> {
  if (result.document !== undefined) return showControls(result.document);
  if (format === "markdown") return (await import("../output/markdown")).toMarkdown(await result.view());
  return (await import("../output/terminal")).toTerminal(await result.view(), screen);
}
