import { paint, type Screen } from "../output/screen";
import { type Definition, defineAll, isShared, type Nouns } from "./definition";
import type { FlagInfo } from "./flags";

const MAX_WIDTH = 100;

const ROOT_EXAMPLES: Definition["examples"] = [
  ["See what still needs an answer", "gh prr feedback list"],
  ["Reply to a thread and resolve it", 'gh prr comments reply --thread-id PRRT_abc --body "Fixed." --resolve'],
  ["Post a whole review", "gh prr review post 42 --input review.yml"],
];

export function usageLine({ name, argument, flags }: Definition): string {
  const positional = argument ? ` [${argument.value}${argument.repeatable ? "..." : ""}]` : "";
  const required = flags.filter((flag) => flag.required).map((flag) => ` ${flag.names[0]} ${flag.value}`);
  return `gh prr ${name}${positional}${required.join("")} [flags]`;
}

export function flagLabel({ names, value }: FlagInfo): string {
  return [names.toReversed().join(", "), value].filter(Boolean).join(" ");
}

export function flagMeaning({ description, choices, repeatable, names }: FlagInfo): string {
  return `${description}${choices ? `: ${choices.join(", ")}` : ""}${repeatable && names.length > 0 ? " (repeatable)" : ""}`;
}

export function commandHelp(definition: Definition, screen: Screen): string {
  const flagRows = (flags: FlagInfo[]): string =>
    columns(
      flags.map((flag) => [flagLabel(flag), flagMeaning(flag)]),
      screen,
    );
  return sections(screen, [definition.summary, definition.details], {
    USAGE: `  ${usageLine(definition)}`,
    ARGUMENT: flagRows(definition.argument ? [definition.argument] : []),
    FLAGS: flagRows(definition.flags.filter((flag) => !isShared(flag))),
    "COMMON FLAGS": flagRows(definition.flags.filter(isShared)),
    EXAMPLES: examples(definition.examples),
  });
}

/** Help for one noun, or for all of them. */
export async function overviewHelp(nouns: Nouns, name: string | undefined, screen: Screen): Promise<string> {
  const noun = name === undefined ? undefined : nouns[name];
  const commands = await defineAll(name && noun ? { [name]: noun } : nouns);
  return sections(screen, [noun?.summary ?? "Read, write and answer pull-request reviews"], {
    USAGE: `  gh prr ${name ?? "<noun>"} <verb> [PR] [flags]`,
    COMMANDS: columns(
      commands.map((command) => [command.name, command.summary]),
      screen,
    ),
    EXAMPLES: examples(noun ? commands.flatMap((command) => command.examples.slice(0, 1)) : ROOT_EXAMPLES),
    "LEARN MORE": "  Add --help to any command. Piped output is one line of JSON.",
  });
}

function sections(screen: Screen, intro: (string | undefined)[], parts: Record<string, string>): string {
  const paragraphs = intro
    .flatMap((text) => text?.split("\n\n") ?? [])
    .map((text) => wrap(text.replaceAll("\n", " "), screen, 0));
  const filled = Object.entries(parts).filter(([, body]) => body);
  return `${[...paragraphs, ...filled.map(([title, body]) => `${paint(screen, "bold", title)}\n${body}`)].join("\n\n")}\n`;
}

function columns(rows: [string, string][], screen: Screen): string {
  const indent = Math.max(0, ...rows.map(([label]) => label.length)) + 4;
  return rows.map(([label, text]) => `  ${label}`.padEnd(indent) + wrap(text, screen, indent)).join("\n");
}

function wrap(text: string, screen: Screen, indent: number): string {
  const width = Math.max(20, Math.min(screen.width(), MAX_WIDTH) - indent);
  return Bun.wrapAnsi(text, width).replaceAll("\n", `\n${" ".repeat(indent)}`);
}

function examples(list: Definition["examples"]): string {
  return list.map(([label, commandLine]) => `  # ${label}\n  $ ${commandLine}`).join("\n\n");
}
