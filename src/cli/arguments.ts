import { Cli, type Command } from "clipanion";
import { messageOf, PrrError } from "../base/errors";
import { nearestWord } from "../base/nearest";
import { type AnyCommandClass, type Definition, define } from "./definition";
import type { FlagInfo } from "./flags";

/** The command with its options filled in, or its definition when help was asked for. */
export function parseArguments(
  name: string,
  commandClass: AnyCommandClass,
  args: readonly string[],
): Command | Definition {
  const definition = define(name, commandClass);
  const words = normalise(args, definition);
  if (!words) return definition;
  const cli = new Cli({ binaryName: "gh prr", enableColors: false });
  cli.register(commandClass);
  try {
    return cli.process(words);
  } catch (error) {
    throw new PrrError("usage", messageOf(error).split("\n\n")[0] ?? "", seeHelp(definition));
  }
}

/**
 * Rewrites the words into the one form that clipanion reads without surprises, `--flag=value`, and accepts the
 * spellings that gh does (`-Rowner/repo`, `--flag=true`). Undefined means that help was asked for.
 */
function normalise(args: readonly string[], definition: Definition): string[] | undefined {
  const find = (name: string): FlagInfo | undefined => definition.flags.find((flag) => flag.names.includes(name));
  const options: string[] = [];
  const positionals: string[] = [];
  const given = new Map<FlagInfo, string | undefined>();
  const queue = [...args];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    if (word === "--help" || word === "-h") return undefined;
    if (word === "--") positionals.push(...queue.splice(0));
    else if (word === "-" || !word.startsWith("-")) positionals.push(word);
    else {
      const [name, attached] = splitFlag(word);
      const flag = find(name);
      if (!flag) throw unknownFlag(name, word, definition);
      const [long = name] = flag.names;
      if (flag.value === undefined) {
        if (switchValue(long, attached)) options.push(long);
        continue;
      }
      const value = attached ?? queue.shift();
      if (value === undefined || (!flag.freeText && (value === "" || (attached === undefined && find(value))))) {
        throw new PrrError(
          "usage",
          `${long} needs a value.`,
          `Write ${long} ${flag.choices?.join("|") ?? flag.value}.`,
        );
      }
      if (!flag.repeatable && long !== "--format" && given.has(flag) && given.get(flag) !== value) {
        throw new PrrError("usage", `${long} was given twice.`, "Keep one of them.");
      }
      given.set(flag, value);
      options.push(`${long}=${value}`);
    }
  }
  const missing = definition.flags.find((flag) => flag.required && !given.has(flag));
  if (missing) throw new PrrError("usage", `${missing.names[0]} is required.`, seeHelp(definition));
  const extra = positionals[!definition.argument ? 0 : definition.argument.repeatable ? positionals.length : 1];
  if (extra !== undefined) {
    throw new PrrError(
      "usage",
      `Unexpected argument "${extra}".`,
      `Quote text that has spaces. ${seeHelp(definition)}`,
    );
  }
  return positionals.length > 0 ? [...options, "--", ...positionals] : options;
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

function unknownFlag(name: string, word: string, definition: Definition): PrrError {
  const typed = word.startsWith("--") ? name : word;
  const names = definition.flags.flatMap((flag) => flag.names[0] ?? []);
  const near = nearestWord(typed, names);
  const hint = near ? `Did you mean \`${near}\`?` : seeHelp(definition);
  return new PrrError("usage", `Unknown flag ${typed} for \`gh prr ${definition.name}\`.`, hint);
}

function seeHelp({ name }: Definition): string {
  return `See \`gh prr ${name} --help\`.`;
}
