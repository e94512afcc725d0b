import type { Command, CommandClass } from "clipanion";
import { type FlagInfo, flagsOf } from "./flags";

// biome-ignore lint/suspicious/noExplicitAny: clipanion's class type is invariant in its context
export type AnyCommandClass = CommandClass<any> & (new () => Command<any>);

/** A noun and its verbs, or a command that stands alone (whose only verb is ""). */
export interface Noun {
  summary?: string;
  verbs: Record<string, () => Promise<{ default: AnyCommandClass }>>;
}

export type Nouns = Record<string, Noun>;

/** All that can be said of a command without running it. */
export interface Definition {
  /** Such as `threads list`. */
  name: string;
  summary: string;
  details?: string;
  examples: [label: string, commandLine: string][];
  argument?: FlagInfo;
  /** The command's own flags first, then those it inherits. */
  flags: FlagInfo[];
}

const SHARED = ["--dry-run", "--pr", "--repo", "--trusted", "--format", "--json", "--jq"];

export function isShared(flag: FlagInfo): boolean {
  return SHARED.includes(flag.names[0] ?? "");
}

export function define(name: string, commandClass: AnyCommandClass): Definition {
  const all = flagsOf(new commandClass());
  const rank = (flag: FlagInfo): number => SHARED.indexOf(flag.names[0] ?? "");
  const { description = "", details, examples = [] } = commandClass.usage ?? {};
  return {
    name,
    summary: description,
    details: details?.replace(/^ +/gm, "").trim(),
    examples: examples.map(([label, commandLine]) => [label, commandLine.replaceAll("$0", "gh prr")]),
    argument: all.find((flag) => flag.names.length === 0),
    flags: all.filter((flag) => flag.names.length > 0).sort((a, b) => rank(a) - rank(b)),
  };
}

export function defineAll(nouns: Nouns): Promise<Definition[]> {
  return Promise.all(
    Object.entries(nouns).flatMap(([noun, { verbs }]) =>
      Object.entries(verbs).map(async ([verb, load]) => define(`${noun} ${verb}`.trim(), (await load()).default)),
    ),
  );
}
