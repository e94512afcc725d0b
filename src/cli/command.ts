import { type BaseContext, Command } from "clipanion";
import { Exit, PrrError } from "../base/errors";
import type { Blocks } from "../output/blocks";
import type { Context } from "./context";
import { flag } from "./flags";
import { print } from "./print";
import { atMostOne, choicesOf } from "./values";

export const FORMATS = ["json", "text", "markdown"] as const;
const WITH_COMPACT = [...FORMATS, "compact"] as const;
const FORMAT_HELP = "Output format (default: text on a terminal, otherwise json)";

/** What a command hands back. It prints nothing itself. */
export interface Result<T> {
  /** The JSON output. */
  data: T;
  /** The same for a person: drawn as terminal text or as Markdown. */
  view(): Blocks | Promise<Blocks>;
  /** A finished document that takes the place of `view`, such as SARIF or a file to fill in. */
  document?: string;
  /** The same as plain text for agents. A command that has it extends its formats with `formatFlagWithCompact`. */
  compact?(): string;
  /** For a gate or a wait: the exit status although nothing failed. */
  exit?: number;
  /** For a partial failure: reported after the output. */
  error?: PrrError;
}

/** `Output` is the command's JSON; its published schema is generated from this type argument. */
export abstract class PrrCommand<Output> extends Command<BaseContext & { prr: Context }> {
  formatName = flag.choice<string>("--format", "FORMAT", FORMATS, FORMAT_HELP);
  json = flag.switch("--json", "Same as --format json");
  jq = flag.text("--jq,-q", "EXPR", "Filter the JSON output with a jq expression");

  /** For a command whose output is of use in one format only, on a terminal or not. */
  protected readonly usualFormat?: string;
  /** Without it, `GH_PRR_FORMAT=compact` counts as not set. */
  protected readonly hasCompact: boolean = false;

  protected abstract run(context: Context): Promise<Result<Output>>;

  /** The format in force: `json`, `text`, `markdown`, or one that the command added. */
  protected get format(): string {
    if (this.formatName !== "json") atMostOne({ "--json or --jq": this.json || this.jq, "--format": this.formatName });
    if (this.json || this.jq !== undefined) return "json";
    const { system, screen } = this.context.prr;
    const { GH_PRR_FORMAT } = system.env;
    const preferred =
      this.formatName ?? this.usualFormat ?? choicesOf("GH_PRR_FORMAT", [GH_PRR_FORMAT ?? ""], WITH_COMPACT)?.[0];
    if (preferred && (preferred !== "compact" || this.hasCompact)) return preferred;
    return screen.terminal ? "text" : "json";
  }

  override async execute(): Promise<number> {
    const { format, jq } = this;
    const context = this.context.prr;
    if (jq !== undefined && "dryRun" in this) await (await import("../output/jq")).checkJq(jq);
    const result = await this.run(context);
    try {
      await print(context, result, format, jq);
    } catch (error) {
      if (!(error instanceof PrrError && "dryRun" in this) || this.dryRun) throw error;
      throw result.error ?? error.with({ output: result.data }, "The command itself succeeded: do not run it again.");
    }
    if (result.error) throw result.error;
    return result.exit ?? Exit.ok;
  }
}

export function formatFlagWithCompact(): string | undefined {
  return flag.choice<string>("--format", "FORMAT", WITH_COMPACT, `${FORMAT_HELP}; compact takes the fewest tokens`);
}

/** Every command that writes declares `dryRun = dryRunFlag()`. */
export function dryRunFlag(): boolean {
  return flag.switch("--dry-run", "Show what would be written, and write nothing");
}
