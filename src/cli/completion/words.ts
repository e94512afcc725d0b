import type { CommandDefinition } from "../definition";

/** What may follow, by what has been typed: `""`, a noun, a command, or a command and a flag that has choices. */
function completions(commands: readonly CommandDefinition[]): Map<string, string[]> {
  const next = new Map<string, string[]>();
  const add = (typed: string, words: readonly string[]): void =>
    void next.set(typed, [...new Set([...(next.get(typed) ?? []), ...words])]);
  for (const { name, flags, argument } of commands) {
    const [noun = "", verb] = name.split(" ");
    add("", [noun]);
    if (verb) add(noun, [verb]);
    add(name, [...(argument?.choices ?? []), ...flags.flatMap((flag) => flag.names[0] ?? []), "--help"]);
    for (const { names, choices } of flags) if (choices) add(`${name} ${names[0]}`, choices);
  }
  return next;
}

/** Shell functions, valid in bash and zsh, that print the candidates for the words typed so far. */
export function candidatesFunction(commands: readonly CommandDefinition[]): string {
  const cases = [...completions(commands)].map(([typed, words]) => `    "${typed}") echo "${words.join(" ")}" ;;`);
  const valueFlags = new Set(
    commands.flatMap(({ flags }) => flags.flatMap((flag) => (flag.value && !flag.choices ? flag.names : []))),
  );
  return `_gh_prr_after() {
  case "$1" in
${cases.join("\n")}
    *) return 1 ;;
  esac
}

# Arguments: the noun, the verb and the previous word, each empty until it is typed. Nothing printed means files.
_gh_prr_candidates() {
  case "$3" in ${[...valueFlags].join("|")}) return ;; esac
  _gh_prr_after "$1 $2 $3" || _gh_prr_after "$1 $3" || _gh_prr_after "$1 $2" || _gh_prr_after "$1"
}
`;
}
