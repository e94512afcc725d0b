import { type BaseContext, Command } from "clipanion";
import { Exit, PrrError } from "../base/errors";
import type { Blocks } from "../output/blocks";
import type { WantedKeys } from "./arguments";
import type { Context } from "./context";
import { flag } from "./flags";
import type { JsonKeys } from "./json-keys";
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
  /** Some of what was typed in the editor was not sent, so its file has to stay. */
  textKept?: boolean;
  /** The output was too large to hold, so the command has printed it. */
  printed?: true;
}

/** `Output` is the command's JSON; its published schema is generated from this type argument. */
export abstract class PrrCommand<Output> extends Command<BaseContext & { prr: Context; outputKeys?: JsonKeys }> {
  formatName = flag.choice<string>("--format", "FORMAT", FORMATS, FORMAT_HELP);
  json = flag.switch("--json", "Same as --format json. `--json a,b` keeps only those keys");
  jq = flag.text("--jq,-q", "EXPR", "Filter the JSON output with a jq expression");

  /** Set by `parseArguments`. */
  declare wantedKeys?: WantedKeys;
  /** A command has these by declaring `dryRunFlag()`, `webFlag()` or `linksFlag()`. */
  declare dryRun?: boolean;
  declare web?: boolean;
  declare links?: boolean;

  /** For a command whose output is of use in one format only, on a terminal or not. */
  protected readonly usualFormat?: string;
  /** Without it, `GH_PRR_FORMAT=compact` counts as not set. A released command cannot gain it: scripts count on its JSON. */
  protected readonly takesCompactFromEnv: boolean = false;

  protected abstract run(context: Context): Promise<Result<Output>>;

  /** What `--web` opens. */
  protected async webPages(_context: Context): Promise<string[]> {
    return [];
  }

  /** For `--links`: the addresses of the things that the view names by ref. */
  protected async linksOf(_ids: readonly string[]): Promise<Map<string, string>> {
    return new Map();
  }

  /** What another command needs in order to mean the same pull request. */
  protected flagsForSamePull(): string | undefined {
    return undefined;
  }

  /** Takes the word after `--json` as the pull request's branch, if it is one. */
  protected async takeAsBranch(_word: string): Promise<boolean> {
    return false;
  }

  /** For the last line of compact output. */
  get programName(): string {
    return this.context.prr.name;
  }

  /** The format in force: `json`, `text`, `markdown`, or one that the command added. */
  protected get format(): string {
    if (this.formatName !== "json") atMostOne({ "--json or --jq": this.json || this.jq, "--format": this.formatName });
    if (this.json || this.jq !== undefined) return "json";
    const { system, screen } = this.context.prr;
    const { GH_PRR_FORMAT } = system.env;
    const preferred =
      this.formatName ?? this.usualFormat ?? choicesOf("GH_PRR_FORMAT", [GH_PRR_FORMAT ?? ""], WITH_COMPACT)?.[0];
    if (preferred && (preferred !== "compact" || this.formatName || this.takesCompactFromEnv)) return preferred;
    return screen.terminal ? "text" : "json";
  }

  override async execute(): Promise<number> {
    const context = this.context.prr;
    if (this.web) return this.openWebPages(context);
    const { format, jq } = this;
    if (this.links && format !== "text" && format !== "markdown")
      throw new PrrError("usage", "--links works only on text and Markdown.", "Add --format text.");
    const writes = this.dryRun === false;
    if (jq !== undefined && this.dryRun !== undefined) await (await import("../output/jq")).checkJq(jq);
    const select = await this.keySelector();
    const result = await this.run(context);
    this.settleTypedText(context, result);
    try {
      if (!result.printed)
        await print(context, { ...result, data: select(result.data), view: () => this.viewOf(result) }, format, jq);
    } catch (error) {
      if (!(error instanceof PrrError && writes)) throw error;
      throw result.error ?? error.with({ output: result.data }, "The command itself succeeded: do not run it again.");
    }
    if (result.error) throw result.error;
    return result.exit ?? Exit.ok;
  }

  private async openWebPages(context: Context): Promise<number> {
    atMostOne({ "--web": true, "--json or --jq": this.json || this.jq, "--format": this.formatName });
    const { openInBrowser } = await import("./browser");
    for (const url of await this.webPages(context)) {
      context.remarks.tell(`Opening ${url} in your browser.`);
      await openInBrowser(context, url);
    }
    return Exit.ok;
  }

  private async keySelector(): Promise<(data: unknown) => unknown> {
    const { keys = [], ambiguous } = this.wantedKeys ?? {};
    const { outputKeys } = this.context;
    if (!keys[0] || !outputKeys || (ambiguous && (await this.takeAsBranch(keys[0])))) return (data) => data;
    return outputKeys.selector(keys);
  }

  private settleTypedText({ typedText, remarks }: Context, { error, textKept }: Result<Output>): void {
    if (!typedText || error) return;
    if (this.dryRun || textKept) remarks.warn("notice", typedText.saved);
    else typedText.sent();
  }

  private async viewOf(result: Result<Output>): Promise<Blocks> {
    const [shown, flags] = [await result.view(), this.flagsForSamePull()];
    const blocks = flags ? (await import("../output/blocks")).withStepFlags(shown, flags) : shown;
    if (!this.links) return blocks;
    const { unlinkedIds, withLinks } = await import("../output/links");
    return withLinks(blocks, await this.linksOf(unlinkedIds(blocks)));
  }
}

/** Goes with an override of `webPages`. `what` is the thing that opens. */
export function webFlag(what: string): boolean {
  return flag.switch("--web,-w", `Open ${what} in the browser`);
}

export function linksFlag(): boolean {
  return flag.switch("--links", "In text and Markdown, show each thing's address on GitHub");
}

export function formatFlagWithCompact(): string | undefined {
  return flag.choice<string>("--format", "FORMAT", WITH_COMPACT, `${FORMAT_HELP}; compact takes the fewest tokens`);
}

/** Every command that writes declares `dryRun = dryRunFlag()`. */
export function dryRunFlag(): boolean {
  return flag.switch("--dry-run", "Show what would be written, and write nothing");
}
