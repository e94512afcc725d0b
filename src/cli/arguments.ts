import { Cli, type Command } from "clipanion";
import { messageOf, PrrError } from "../base/errors";
import { nearestWord } from "../base/nearest";
import { bareIds } from "./bare-ids";
import { type AnyCommandClass, type Definition, define, type Signature, signatureOf } from "./definition";
import type { FlagInfo } from "./flags";

/** The words of a command, as far as they have been read. */
interface CommandLine {
  options: string[];
  positionals: string[];
  given: Map<FlagInfo, string>;
}

/** clipanion builds a state machine over every option on each run. One over just those given takes a fraction of the time. */
class SparingCli extends Cli {
  parse(commandClass: AnyCommandClass, words: string[]): Command {
    this.register(commandClass);
    const given = new Set(words.map((word) => word.split("=", 1)[0]));
    for (const { builder } of this.registrations.values()) {
      const used = builder.options.filter(({ names }) => given.has(names[0]));
      builder.options.splice(0, builder.options.length, ...used);
    }
    return this.process(words);
  }
}

/** The command with its options filled in, or its definition when help was asked for. */
export function parseArguments(
  name: string,
  commandClass: AnyCommandClass,
  args: readonly string[],
): Command | Definition {
  const signature = signatureOf(name, commandClass);
  const words = normalise(args, signature);
  if (!words) return define(name, commandClass);
  try {
    return new SparingCli({ binaryName: "gh prr", enableColors: false }).parse(commandClass, words);
  } catch (error) {
    throw new PrrError("usage", messageOf(error).split("\n\n")[0] ?? "", seeHelp(signature));
  }
}

/**
 * Rewrites the words into the one form that clipanion reads without surprises, `--flag=value`, and accepts the
 * spellings that gh does (`-Rowner/repo`, `--flag=true`). Undefined means that help was asked for.
 */
function normalise(args: readonly string[], signature: Signature): string[] | undefined {
  const line: CommandLine = { options: [], positionals: [], given: new Map() };
  const queue = [...args];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    if (word === "--help" || word === "-h") return undefined;
    if (word === "--") line.positionals.push(...queue.splice(0));
    else if (word === "-" || !word.startsWith("-")) line.positionals.push(word);
    else takeFlag(word, queue, line, signature);
  }
  takeBareIds(line, signature);
  refuseIncomplete(line, signature);
  const { options, positionals } = line;
  return positionals.length > 0 ? [...options, "--", ...positionals] : options;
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

/** Beside the flag itself, an argument is always the pull request. */
function takeBareIds(line: CommandLine, { flags }: Signature): void {
  const flag = flags.find((each) => each.bareIds);
  if (!flag || line.given.has(flag)) return;
  const pullNamed = line.options.some((option) => option.startsWith("--pr="));
  const ids = bareIds(line.positionals, flag.bareIds === "needed", pullNamed);
  for (const id of ids) setValue(flag, id, line);
  line.positionals = line.positionals.filter((word) => !ids.includes(word));
}

function refuseIncomplete({ given, positionals }: CommandLine, signature: Signature): void {
  const missing = signature.flags.find((flag) => flag.required && !given.has(flag));
  if (missing) {
    const taken = missing.bareIds && positionals[0] ? `"${positionals[0]}" is no ref, id or path:line. ` : "";
    throw new PrrError("usage", `${missing.names[0]} is required.`, taken + seeHelp(signature));
  }
  const extra = signature.argument?.repeatable ? undefined : positionals[signature.argument ? 1 : 0];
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
  if (/^(true|t|1|false|f|0)$/i.test(value)) return /^[t1]/i.test(value);
  throw new PrrError("usage", `${name} takes no value.`, `Write ${name} alone.`);
}

function unknownFlag(name: string, word: string, signature: Signature): PrrError {
  const typed = word.startsWith("--") ? name : word;
  const names = signature.flags.flatMap((flag) => flag.names[0] ?? []);
  const near = nearestWord(typed, names);
  const hint = near ? `Did you mean \`${near}\`?` : seeHelp(signature);
  return new PrrError("usage", `Unknown flag ${typed} for \`gh prr ${signature.name}\`.`, hint);
}

function seeHelp({ name }: Signature): string {
  return `See \`gh prr ${name} --help\`.`;
}
