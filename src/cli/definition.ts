import type { Command, CommandClass } from "clipanion";
import { type FlagInfo, flagsOf } from "./flags";

// biome-ignore lint/suspicious/noExplicitAny: clipanion's class type is invariant in its context
export type AnyCommandClass = CommandClass<any> & (new () => Command<any>) & { sample?: Sample };

/** What a file that the command reads looks like. A command gives it as `static sample`. */
export interface Sample {
  name: string;
  language: string;
  text: string;
}

/** A noun and its verbs, or a command that stands alone (whose only verb is ""). */
export interface Noun {
  summary?: string;
  verbs: Record<string, () => Promise<{ default: AnyCommandClass }>>;
}

export type Nouns = Record<string, Noun>;

/** What a command accepts. */
export interface Signature {
  /** Such as `threads list`. */
  name: string;
  argument?: FlagInfo;
  flags: FlagInfo[];
}

/** All that can be said of a command without running it. Its own flags come first, then those it inherits. */
export interface CommandDefinition extends Signature {
  summary: string;
  details?: string;
  examples: [label: string, commandLine: string][];
  sample?: Sample;
}

const SHARED = ["--dry-run", "--pr", "--repo", "--trusted", "--format", "--json", "--jq", "--links"];

export function isShared(flag: FlagInfo): boolean {
  return SHARED.includes(flag.names[0] ?? "");
}

export function signatureOf(name: string, commandClass: AnyCommandClass): Signature {
  const all = flagsOf(new commandClass());
  return {
    name,
    argument: all.find((flag) => flag.names.length === 0),
    flags: all.filter((flag) => flag.names.length > 0),
  };
}

export function define(name: string, commandClass: AnyCommandClass): CommandDefinition {
  const { argument, flags } = signatureOf(name, commandClass);
  const rank = (flag: FlagInfo): number => SHARED.indexOf(flag.names[0] ?? "");
  const { description = "", details, examples = [] } = commandClass.usage ?? {};
  return {
    name,
    summary: description,
    details: details?.replace(/^ +/gm, "").trim(),
    examples: examples.map(([label, commandLine]) => [label, commandLine.replaceAll("$0", "gh prr")]),
    sample: commandClass.sample,
    argument,
    flags: flags.sort((a, b) => rank(a) - rank(b)),
  };
}

export function defineAll(nouns: Nouns): Promise<CommandDefinition[]> {
  return Promise.all(
    Object.entries(nouns).flatMap(([noun, { verbs }]) =>
      Object.entries(verbs).map(async ([verb, load]) => define(`${noun} ${verb}`.trim(), (await load()).default)),
    ),
  );
}
