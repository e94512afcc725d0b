import { paint, type Screen } from "../output/screen";
import { wrapWords } from "../output/wrap-words";
import { type CommandDefinition, defineAll, isShared, type Nouns } from "./definition";
import type { FlagInfo } from "./flags";

const MAX_WIDTH = 100;

const FIRST_COMMANDS = ["review status", "feedback list", "comments reply", "review post", "review browse"];

/** Each job's commands and nouns. A command goes under its own name if that is here, and otherwise under its noun. */
const JOBS: Record<string, string[]> = {
  "SEE WHERE THINGS STAND": [
    "review status",
    "review inbox",
    "review view",
    "threads list",
    "threads view",
    "comments list",
    "checks",
  ],
  "ANSWER A REVIEW": ["feedback", "comments", "threads", "suggestions", "review request"],
  "WRITE A REVIEW": ["diff", "review"],
  "REVIEW BY RULES": ["audit", "rules"],
};
const OTHER_JOB = "SET UP";

const ROOT_EXAMPLES: CommandDefinition["examples"] = [
  ["See what still needs an answer, each item with a ref such as kvmtr", "gh prr feedback list"],
  ["Reply to a thread and resolve it", 'gh prr comments reply kvmtr --body "Fixed." --resolve'],
  ["Write a review in your editor", "gh prr review draft 42"],
  ["Approve", "gh prr review 42 --approve"],
];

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

/** Help for one noun, or for all of them. */
export async function overviewHelp(nouns: Nouns, name: string | undefined, screen: Screen): Promise<string> {
  const noun = name === undefined ? undefined : nouns[name];
  const commands = await defineAll(name && noun ? { [name]: noun } : nouns);
  const groups: [string, CommandDefinition[]][] = noun ? [["COMMANDS", commands]] : byJob(commands);
  const row = (command: CommandDefinition): [string, string] => [command.name, command.summary];
  const widest = Math.max(...commands.map((command) => command.name.length));
  return sections(screen, [noun?.summary ?? "Read, write and answer pull-request reviews"], {
    USAGE: `  gh prr ${name ?? "<noun>"} <verb> [PR] [flags]`,
    ...Object.fromEntries(groups.map(([title, members]) => [title, columns(members.map(row), screen, widest)])),
    EXAMPLES: examples(noun ? commands.flatMap((command) => command.examples.slice(0, 1)) : ROOT_EXAMPLES),
    "LEARN MORE": `  ${wrap(LEARN_MORE, screen, 2)}`,
  });
}

function byJob(commands: CommandDefinition[]): [title: string, members: CommandDefinition[]][] {
  const jobWith = (word: string | undefined): string | undefined =>
    Object.keys(JOBS).find((job) => JOBS[job]?.includes(word ?? ""));
  const jobs = Map.groupBy(commands, ({ name }) => jobWith(name) ?? jobWith(name.split(" ")[0]) ?? OTHER_JOB);
  return [
    ["START HERE", FIRST_COMMANDS.flatMap((first) => commands.filter(({ name }) => name === first))],
    ...[...Object.keys(JOBS), OTHER_JOB].map((job): [string, CommandDefinition[]] => [job, jobs.get(job) ?? []]),
  ];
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
