import { PrrError } from "../base/errors";
import { nearestWord } from "../base/nearest";
import { isPullAddress } from "../pull/names/reference";
import type { Noun, Nouns } from "./definition";
import { commandForGhWord, verbForGhWord } from "./gh-habits";

export type Route =
  | { kind: "version" }
  | { kind: "overview"; noun?: string; all: boolean }
  | { kind: "command"; name: string; load: Noun["verbs"][string]; args: string[] };

// These may stand before the noun or the verb, as in gh.
const LEADING_VALUE_FLAGS = [
  "-R",
  "--repo",
  "--pr",
  "--format",
  "--jq",
  "-q",
  "--trusted",
  "--body",
  "-b",
  "--body-file",
  "-F",
];
// gh-pr-review spells three verbs as flags of `review`.
const VERB_FLAGS = ["--start", "--add-comment", "--submit"];
// `gh pr review --approve` has no verb. These are flags of `review submit`.
const VERDICT_FLAGS = ["--approve", "-a", "--request-changes", "-r", "--comment", "-c"];

/** Picks the command without loading any, which keeps start-up flat however many there are. */
export function route(argv: readonly string[], nouns: Nouns): Route {
  if (argv[0] === "--version" || argv[0] === "version") return { kind: "version" };
  const args = argv[0] === "help" ? [...argv.slice(1), "--help"] : [...argv];
  const name = takeWord(args);
  if (name === undefined) return overview(args, nouns);
  const noun = Object.hasOwn(nouns, name) ? nouns[name] : undefined;
  if (!noun) throw unknownCommand(name, takeWord(args), nouns);

  const verb = "" in noun.verbs ? "" : ((name === "review" ? verbOfFlag(args, noun) : undefined) ?? takeWord(args));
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

function verbOfFlag(args: string[], noun: Noun): string | undefined {
  const find = (flags: string[]): number => {
    const at = args.findIndex(
      (arg, index) => flags.includes(arg) && !LEADING_VALUE_FLAGS.includes(args[index - 1] ?? ""),
    );
    // A real verb comes first; after the flag, a word such as `view` is some flag's value.
    return at < 0 || Object.hasOwn(noun.verbs, takeWord(args.slice(0, at)) ?? "") ? -1 : at;
  };
  const at = find(VERB_FLAGS);
  if (at >= 0) return args.splice(at, 1)[0]?.slice(2);
  return find(VERDICT_FLAGS) < 0 ? undefined : "submit";
}

function overview(rest: string[], nouns: Nouns, noun?: string): Route {
  const [stray] = rest;
  if (stray === undefined || rest.includes("--help") || rest.includes("-h"))
    return { kind: "overview", noun, all: rest.includes("--all") };
  throw noun ? unknownCommand(noun, stray, nouns) : unknownCommand(stray, undefined, nouns);
}

function unknownCommand(first: string, second: string | undefined, nouns: Nouns): PrrError {
  const known = Object.hasOwn(nouns, first);
  const guess = first === "pr" && second ? meantCommand(second, "", nouns) : meantCommand(first, second ?? "", nouns);
  const choices = `Use one of: ${Object.keys(known ? (nouns[first]?.verbs ?? {}) : nouns).join(", ")}.`;
  const hint = guess ? `Did you mean \`${guess}\`?${known ? ` ${choices}` : ""}` : choices;
  return new PrrError("usage", `Unknown command \`${known ? `${first} ${second}` : first}\`.`, hint);
}

function meantCommand(first: string, second: string, nouns: Nouns): string | undefined {
  const known = Object.hasOwn(nouns, first);
  const noun = nearestWord(first, Object.keys(nouns));
  const verbs = Object.keys(nouns[noun ?? ""]?.verbs ?? {});
  // `diff 42`, `checks --web`: the verb was left out.
  if (known && (isPullAddress(second) || second.startsWith("-"))) return `gh prr ${first} ${verbs[0]}`;
  const verb = nearestWord(second, verbs) ?? nearestWord(verbForGhWord(second), verbs);
  if (noun && verb) return `gh prr ${noun} ${verb}`;
  // A verb under the wrong noun, or with none: `threads reply`, `resolve`.
  const word = known && second ? second : first;
  const owner = Object.keys(nouns).find((name) => word && Object.hasOwn(nouns[name]?.verbs ?? {}, word));
  const other = commandForGhWord(word) ?? (owner && `gh prr ${owner} ${word}`);
  return other ?? (noun && word === first ? `gh prr ${noun}` : undefined);
}
