import { jsonLine, showControls } from "../base/controls";
import type { Blocks } from "../output/blocks";
import { blocksWithName, jsonWithName } from "../output/own-name";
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
  const json = (): string => jsonWithName(context.name, JSON.stringify(result.data));
  if (jq !== undefined) system.writeOut(await (await import("../output/jq")).applyJq(JSON.parse(json()), jq));
  else if (format === "json") system.writeOut(jsonWithName(context.name, jsonLine(result.data)));
  else if (format === "compact" && result.compact) system.writeOut(result.compact());
  else await (await import("../output/pager")).page(context, await textOf(context, result, format));
}

async function textOf({ screen, name }: Context, result: Printable, format: string): Promise<string> {
  if (result.document !== undefined) return showControls(result.document);
  const blocks = blocksWithName(name, await result.view());
  if (format === "markdown") return (await import("../output/markdown")).toMarkdown(blocks);
  const { toTerminal, withSyntax } = await import("../output/terminal");
  return toTerminal(blocks, await withSyntax(screen, blocks));
}
