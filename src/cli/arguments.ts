// clipanion fills in and validates the options. What comes before it here is what it cannot do: a value that starts
// with a dash, gh's spellings (`-Rowner/repo`, `--flag=true`, `--json a,b`), ids as bare arguments, and errors that
// name the faulty word and its likely correction.

import { type BaseContext, Cli, type Command } from "clipanion";
import { messageOf, PrrError } from "../base/errors";
import { nearestWord } from "../base/nearest";
import { namesIn, readName, sortWords } from "../pull/names/name";
import { type AnyCommandClass, type CommandDefinition, define, type Signature, signatureOf } from "./definition";
import { type FlagInfo, flagIn } from "./flags";
import { hintForGhFlag } from "./gh-habits";

const KEY_LIST = /^[a-z_]\w*(?:, ?\w*)*$/i;
const BOOLEAN = /^(?:true|t|1|false|f|0)$/i;

/** What followed `--json`. */
export interface WantedKeys {
  keys: string[];
  /** It was one word after a space, as in `--json summary`, and so could also be a branch. */
  ambiguous: boolean;
}

/** The words of a command, as far as they have been read. */
interface CommandLine {
  /** Each as `--flag` or `--flag=value`. */
  options: string[];
  positionals: string[];
  given: Map<FlagInfo, string>;
  /** The word after `--json`, while it is still among the positionals. */
  afterJson?: string;
  wantedKeys?: WantedKeys;
}

/** Whether `parseArguments` would need to know the output's keys, which are costly to load. */
export function mayNameKeys(args: readonly string[]): boolean {
  return args.some((word, at) => word.startsWith("--json=") || (args[at - 1] === "--json" && KEY_LIST.test(word)));
}

/** The command with its options filled in, or its definition when help was asked for. */
export function parseArguments(
  name: string,
  commandClass: AnyCommandClass,
  args: readonly string[],
  outputKeys?: { has(key: string): boolean },
): Command | CommandDefinition {
  const signature = signatureOf(name, commandClass);
  const line = readWords(args, signature);
  if (!line) return define(name, commandClass);
  takeBareIds(line, signature);
  takeBarePlace(line, signature);
  takeJsonKeys(line, signature, outputKeys);
  refuseIncomplete(line, signature);
  const { options, positionals, wantedKeys } = line;
  const cli = Cli.from<BaseContext>([withOnly(options, commandClass)], { binaryName: "gh prr", enableColors: false });
  try {
    return Object.assign(cli.process(positionals.length > 0 ? [...options, "--", ...positionals] : options), {
      wantedKeys,
    });
  } catch (error) {
    throw new PrrError("usage", messageOf(error).split("\n\n")[0] ?? "", seeHelp(signature));
  }
}

/**
 * A subclass in which the flags that were not given are plain fields. On every run clipanion builds a state machine
 * over a command's options, and its cost grows with their number.
 */
function withOnly(options: readonly string[], commandClass: AnyCommandClass): AnyCommandClass {
  const given = new Set(options.map((option) => option.split("=", 1)[0]));
  return class extends (commandClass as new () => object) {
    constructor() {
      super();
      for (const [key, field] of Object.entries(this)) {
        const flag = flagIn(field);
        if (flag?.names[0] && !given.has(flag.names[0]))
          Reflect.set(this, key, flag.value === undefined ? false : undefined);
      }
    }
  } as AnyCommandClass;
}

/** Undefined means that help was asked for. */
function readWords(args: readonly string[], signature: Signature): CommandLine | undefined {
  const line: CommandLine = { options: [], positionals: [], given: new Map() };
  const queue = [...args];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    if (word === "--help" || word === "-h") return undefined;
    if (word === "--") line.positionals.push(...queue.splice(0));
    else if (word === "-" || !word.startsWith("-")) line.positionals.push(word);
    else takeFlag(noteJsonKeys(word, queue[0], line), queue, line, signature);
  }
  return line;
}

/** Gives back the flag without any keys. */
function noteJsonKeys(word: string, next: string | undefined, line: CommandLine): string {
  if (word === "--json" && KEY_LIST.test(next ?? "")) line.afterJson = next;
  const attached = word.startsWith("--json=") ? word.slice("--json=".length) : "";
  if (!KEY_LIST.test(attached) || BOOLEAN.test(attached)) return word;
  line.wantedKeys = { keys: attached.split(/[, ]+/).filter(Boolean), ambiguous: false };
  return "--json";
}

/** `--json` takes no value in `--json 42` and `--json my-branch`. It does where the word can only be meant as keys. */
function takeJsonKeys(line: CommandLine, signature: Signature, outputKeys?: { has(key: string): boolean }): void {
  const { afterJson: word, positionals } = line;
  if (word === undefined || !positionals.includes(word)) return;
  const certain = word.includes(",") || extraArgument(line, signature) !== undefined;
  if (!certain && !outputKeys?.has(word)) return;
  positionals.splice(positionals.indexOf(word), 1);
  line.wantedKeys = { keys: word.split(/[, ]+/).filter(Boolean), ambiguous: !certain };
}

/** `queue` holds the words after it, of which the first may be its value. */
function takeFlag(word: string, queue: string[], line: CommandLine, signature: Signature): void {
  const find = (name: string): FlagInfo | undefined => signature.flags.find((flag) => flag.names.includes(name));
  const [name, attached] = splitFlag(word);
  const flag = find(name);
  if (!flag) throw unknownFlag(name, word, signature);
  const [long = name] = flag.names;
  if (flag.value === undefined) {
    if (switchValue(long, attached)) line.options.push(long);
    return;
  }
  const value = attached ?? queue.shift();
  if (value === undefined || (!flag.freeText && (value === "" || (attached === undefined && find(value)))))
    throw new PrrError("usage", `${long} needs a value.`, `Write ${long} ${flag.choices?.join("|") ?? flag.value}.`);
  setValue(flag, value, line);
}

function setValue(flag: FlagInfo, value: string, { given, options }: CommandLine): void {
  const [long] = flag.names;
  if (!flag.repeatable && long !== "--format" && given.has(flag) && given.get(flag) !== value)
    throw new PrrError("usage", `${long} was given twice.`, "Keep one of them.");
  given.set(flag, value);
  options.push(`${long}=${value}`);
}

/**
 * Beside the flag itself, an argument is always the pull request. Where the command can do without an id, a lone word
 * that could be either is left for `PullCommand.orBareId` to look up.
 */
function takeBareIds(line: CommandLine, { flags }: Signature): void {
  const flag = flags.find((each) => each.bareIds);
  if (!flag || line.given.has(flag)) return;
  const { positionals, options } = line;
  const needed = flag.bareIds === "needed";
  const alone = positionals.length === 1 && !options.some((option) => option.startsWith("--pr="));
  const [first = "", second] = namesIn(positionals);
  if (!needed && alone && second === undefined && readName(first).form !== "id") return;
  const { parts, rest } = sortWords(positionals, needed);
  for (const id of parts) setValue(flag, id, line);
  line.positionals = rest;
}

function takeBarePlace(line: CommandLine, { flags }: Signature): void {
  if (!flags.some((flag) => flag.barePlace && !line.given.has(flag))) return;
  const names = line.positionals.map(readName);
  const name = names.find((each) => each.form === "place");
  if (!name) return;
  line.positionals.splice(names.indexOf(name), 1);
  const { path, line: last, startLine } = name.place;
  for (const [long, value] of Object.entries({ "--path": path, "--start-line": startLine, "--line": last })) {
    const flag = flags.find((each) => each.names[0] === long);
    if (flag && value !== undefined) setValue(flag, String(value), line);
  }
}

function extraArgument({ positionals }: CommandLine, { argument }: Signature): string | undefined {
  return argument?.repeatable ? undefined : positionals[argument ? 1 : 0];
}

function refuseIncomplete(line: CommandLine, signature: Signature): void {
  const { given, positionals } = line;
  const missing = signature.flags.find((flag) => flag.required && !given.has(flag));
  if (missing) {
    const taken = missing.bareIds && positionals[0] ? `"${positionals[0]}" is no ref, id or path:line. ` : "";
    throw new PrrError("usage", `${missing.names[0]} is required.`, taken + seeHelp(signature));
  }
  const extra = extraArgument(line, signature);
  if (extra !== undefined)
    throw new PrrError("usage", `Unexpected argument "${extra}".`, `Quote text that has spaces. ${seeHelp(signature)}`);
}

function splitFlag(word: string): [name: string, value: string | undefined] {
  if (!word.startsWith("--")) return [word.slice(0, 2), word.length > 2 ? word.slice(2).replace(/^=/, "") : undefined];
  const at = word.indexOf("=");
  // gh-pr-review has `--not_outdated`.
  return [word.slice(0, at < 0 ? undefined : at).replaceAll("_", "-"), at < 0 ? undefined : word.slice(at + 1)];
}

function switchValue(name: string, value = "true"): boolean {
  if (BOOLEAN.test(value)) return /^[t1]/i.test(value);
  throw new PrrError("usage", `${name} takes no value.`, `Write ${name} alone.`);
}

function unknownFlag(name: string, word: string, signature: Signature): PrrError {
  const typed = word.startsWith("--") ? name : word;
  const names = signature.flags.flatMap((flag) => flag.names[0] ?? []);
  const near = nearestWord(typed, names);
  const hint =
    (word.length === 2 || word.startsWith("--") ? hintForGhFlag(name) : undefined) ??
    (near ? `Did you mean \`${near}\`?` : seeHelp(signature));
  return new PrrError("usage", `Unknown flag ${typed} for \`gh prr ${signature.name}\`.`, hint);
}

function seeHelp({ name }: Signature): string {
  return `See \`gh prr ${name} --help\`.`;
}
