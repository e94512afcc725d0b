import type { CommandDefinition } from "../definition";

const HELPER = `# gh's own script erases every rule for gh when fish loads it, so have it loaded first.
complete --do-complete "gh " >/dev/null 2>&1

# True when the words after \`gh prr\` or \`gh-prr\` start with $argv[2]; with "is", when they are just that.
function __gh_prr_typed
    set -l words (commandline -opc)
    if not string match -q '*gh-prr' -- $words[1]
        test "$words[2]" = prr; or return 1
        set -e words[1]
    end
    set -e words[1]
    test "$words" = "$argv[2]"; and return 0
    test $argv[1] != is; and string match -q -- "$argv[2] *" "$words"
end
`;

export function fishCompletion(commands: readonly CommandDefinition[]): string {
  const quoted = (text: string): string => `'${text.replace(/[\\']/g, "\\$&")}'`;
  const rule = (test: string, typed: string, rest: string): string =>
    `complete -c gh-prr -c gh -n "__gh_prr_typed ${test} '${typed}'" ${rest}`;
  const rules = commands.flatMap(({ name, summary, flags, argument }) => {
    const [noun = "", verb] = name.split(" ");
    return [
      rule("is", "", `-f -a ${noun}`),
      verb && rule("is", noun, `-f -a ${verb} -d ${quoted(summary)}`),
      argument?.choices && rule("is", name, `-f -a ${quoted(argument.choices.join(" "))}`),
      ...flags.map(({ names, value, choices, description }) =>
        rule(
          "starts",
          name,
          `-l ${names[0]?.slice(2)}${choices ? ` -x -a ${quoted(choices.join(" "))}` : value ? " -r" : ""} -d ${quoted(description)}`,
        ),
      ),
    ];
  });
  return `${HELPER}\n${[...new Set(rules)].filter(Boolean).join("\n")}\n`;
}
