import { PrrError } from "../base/errors";
import { nearestWord } from "../base/nearest";
import type { Noun, Nouns } from "./definition";

export type Route =
  | { kind: "version" }
  | { kind: "overview"; noun?: string }
  | { kind: "command"; name: string; load: Noun["verbs"][string]; args: string[] };

// These may stand before the noun or the verb, as in gh.
const LEADING_VALUE_FLAGS = ["-R", "--repo", "--pr", "--format", "--jq", "-q", "--trusted"];
// gh-pr-review spells three verbs as flags of `review`.
const VERB_FLAGS = ["--start", "--add-comment", "--submit"];

/** Picks the command without loading any, which keeps start-up flat however many there are. */
export function route(argv: readonly string[], nouns: Nouns): Route {
  if (argv[0] === "--version" || argv[0] === "version") return { kind: "version" };
  const args = argv[0] === "help" ? [...argv.slice(1), "--help"] : [...argv];
  const name = takeWord(args);
  if (name === undefined) return overview(args, nouns);
  const noun = Object.hasOwn(nouns, name) ? nouns[name] : undefined;
  if (!noun) throw unknownCommand(name, takeWord(args), nouns);

  const verb = "" in noun.verbs ? "" : ((name === "review" ? takeVerbFlag(args, noun) : undefined) ?? takeWord(args));
  if (verb === undefined) return overview(args, nouns, name);
  const load = Object.hasOwn(noun.verbs, verb) ? noun.verbs[verb] : undefined;
  if (!load) throw unknownCommand(name, verb, nouns);
  return { kind: "command", name: `${name} ${verb}`.trim(), load, args };
}

function takeWord(args: string[]): string | undefined {
  const at = args.findIndex(
    (arg, index) => !arg.startsWith("-") && !LEADING_VALUE_FLAGS.includes(args[index - 1] ?? ""),
  );
  return at < 0 ? undefined : args.splice(at, 1)[0];
}

function takeVerbFlag(args: string[], noun: Noun): string | undefined {
  const at = args.findIndex((arg, index) => VERB_FLAGS.includes(arg) && args[index - 1] !== "--body");
  // A real verb comes first; after the flag, a word such as `view` is some flag's value.
  const before = args.slice(0, at);
  return at < 0 || Object.hasOwn(noun.verbs, takeWord(before) ?? "") ? undefined : args.splice(at, 1)[0]?.slice(2);
}

function overview(rest: string[], nouns: Nouns, noun?: string): Route {
  const [stray] = rest;
  if (stray === undefined || rest.includes("--help") || rest.includes("-h")) return { kind: "overview", noun };
  throw noun ? unknownCommand(noun, stray, nouns) : unknownCommand(stray, undefined, nouns);
}

function unknownCommand(first: string, second: string | undefined, nouns: Nouns): PrrError {
  const known = Object.hasOwn(nouns, first);
  const guess = meantCommand(first, second, nouns);
  const choices = Object.keys(known ? (nouns[first]?.verbs ?? {}) : nouns).join(", ");
  const hint = guess ? `Did you mean \`gh prr ${guess}\`?` : `Use one of: ${choices}.`;
  return new PrrError("usage", `Unknown command \`${known ? `${first} ${second}` : first}\`.`, hint);
}

function meantCommand(first: string, second: string | undefined, nouns: Nouns): string | undefined {
  const known = Object.hasOwn(nouns, first);
  const noun = nearestWord(first, Object.keys(nouns));
  const verb = nearestWord(second ?? "", Object.keys(nouns[noun ?? ""]?.verbs ?? {}));
  if (noun && verb) return `${noun} ${verb}`;
  // A verb under the wrong noun, or with none: `threads reply`, `resolve`.
  const word = known ? (second ?? "") : first;
  const owner = Object.keys(nouns).find((name) => word && Object.hasOwn(nouns[name]?.verbs ?? {}, word));
  if (owner) return `${owner} ${word}`;
  return known ? undefined : noun;
}
