import { paint, type Screen } from "../output/screen";
import { wrapWords } from "../output/wrap-words";
import { type CommandDefinition, defineAll, isShared, type Nouns } from "./definition";
import type { FlagInfo } from "./flags";

const MAX_WIDTH = 100;

const SUMMARY = "Read, write and answer pull-request reviews";

/**
 * `main` is what the first screen shows, which has to fit 40 lines of 80 columns. `help --all` adds the `rest`, where
 * a noun stands for those of its commands that no task names.
 */
const TASKS: { title: string; main: string[]; rest: string[] }[] = [
  {
    title: "SEE WHERE THINGS STAND",
    main: ["review status", "review inbox", "checks log"],
    rest: ["checks", "review view", "threads list", "threads view", "comments list"],
  },
  {
    title: "ANSWER A REVIEW",
    main: [
      "feedback list",
      "feedback view",
      "suggestions apply",
      "comments reply",
      "feedback plan",
      "feedback respond",
      "feedback dismiss",
    ],
    rest: ["feedback", "comments", "threads", "suggestions", "review request"],
  },
  {
    title: "WRITE A REVIEW",
    main: ["diff view", "review post", "review browse", "review submit", "audit run"],
    rest: ["diff", "review", "audit", "rules"],
  },
  { title: "SET UP", main: ["skills install", "doctor"], rest: ["skills", "schema", "completion"] },
  { title: "OLDER SPELLINGS", main: [], rest: ["review edit", "review edit-comment", "review delete-comment"] },
];

const ROOT_EXAMPLES: CommandDefinition["examples"] = [
  ["Answer the item that `feedback list` calls kvmtr", 'gh prr comments reply kvmtr --body "Fixed." --resolve'],
];

const ALL_COMMANDS = "`gh prr help --all` lists every command, older spellings too.";
const VERB_FLAGS = "`review --start`, `--add-comment` and `--submit` stand for those verbs.";
const LEARN_MORE =
  "Add --help to any command. With no PR, the current branch's is meant. Whatever takes an id also takes a ref or path:line. Piped output is one line of JSON; `--format compact` is shorter.";

export function usageLine({ name, argument, flags }: CommandDefinition): string {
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

export function commandHelp(definition: CommandDefinition, screen: Screen): string {
  const { sample } = definition;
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
    ...(sample && { [`SAMPLE ${sample.name}`]: sample.text.replace(/^(?=.)/gm, "  ") }),
    EXAMPLES: examples(definition.examples),
  });
}

/** Help for one noun, or else the main commands by task, or `all` of them. */
export async function overviewHelp(
  nouns: Nouns,
  { noun: name, all }: { noun?: string; all: boolean },
  screen: Screen,
): Promise<string> {
  const noun = name === undefined ? undefined : nouns[name];
  const commands = await defineAll(name && noun ? { [name]: noun } : nouns);
  const groups: Group[] = noun ? [["COMMANDS", commands]] : byTask(commands, all);
  const row = (command: CommandDefinition): [string, string] => [command.name, command.summary];
  const widest = Math.max(...groups.flatMap(([, members]) => members.map((command) => command.name.length)));
  const more = noun ? [LEARN_MORE] : [all ? VERB_FLAGS : ALL_COMMANDS, LEARN_MORE];
  return sections(screen, [noun?.summary ?? SUMMARY], {
    USAGE: `  gh prr ${name ?? "<noun>"} <verb> [PR] [flags]`,
    ...Object.fromEntries(groups.map(([title, members]) => [title, columns(members.map(row), screen, widest)])),
    EXAMPLES: examples(noun ? commands.flatMap((command) => command.examples.slice(0, 1)) : ROOT_EXAMPLES),
    "LEARN MORE": more.map((text) => `  ${wrap(text, screen, 2)}`).join("\n"),
  });
}

type Group = [title: string, members: CommandDefinition[]];

function byTask(commands: CommandDefinition[], all: boolean): Group[] {
  const named = new Set(TASKS.flatMap(({ main, rest }) => [...main, ...rest]));
  const commandsFor = (word: string): CommandDefinition[] =>
    commands.filter(({ name }) => word === (named.has(name) ? name : name.split(" ")[0]));
  return TASKS.map(({ title, main, rest }) => [title, (all ? [...main, ...rest] : main).flatMap(commandsFor)]);
}

function sections(screen: Screen, intro: (string | undefined)[], parts: Record<string, string>): string {
  const paragraphs = intro
    .flatMap((text) => text?.split("\n\n") ?? [])
    .map((text) => wrap(text.replaceAll("\n", " "), screen, 0));
  const filled = Object.entries(parts).filter(([, body]) => body);
  return `${[...paragraphs, ...filled.map(([title, body]) => `${paint(screen, "bold", title)}\n${body}`)].join("\n\n")}\n`;
}

function columns(rows: [string, string][], screen: Screen, labelWidth = 0): string {
  const indent = Math.max(labelWidth, ...rows.map(([label]) => label.length)) + 4;
  return rows.map(([label, text]) => `  ${label}`.padEnd(indent) + wrap(text, screen, indent)).join("\n");
}

function wrap(text: string, screen: Screen, indent: number): string {
  const width = Math.max(20, Math.min(screen.width(), MAX_WIDTH) - indent);
  return wrapWords(text, width).join(`\n${" ".repeat(indent)}`);
}

function examples(list: CommandDefinition["examples"]): string {
  return list.map(([label, commandLine]) => `  # ${label}\n  $ ${commandLine}`).join("\n\n");
}
