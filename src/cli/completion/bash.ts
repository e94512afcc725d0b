import type { CommandDefinition } from "../definition";
import { candidatesFunction } from "./words";

export function bashCompletion(commands: readonly CommandDefinition[]): string {
  return `${candidatesFunction(commands)}
_gh_prr() {
  local first=1 typed
  if [[ \${COMP_WORDS[0]} != *gh-prr ]]; then
    if [[ \${COMP_WORDS[1]} != prr || $COMP_CWORD -lt 2 ]]; then
      declare -F __start_gh >/dev/null || eval "$(command gh completion -s bash | grep -v '^ *complete ')"
      __start_gh "$@"
      return
    fi
    first=2
  fi
  typed=("\${COMP_WORDS[@]:first:COMP_CWORD-first}")
  COMPREPLY=($(compgen -W "$(_gh_prr_candidates "\${typed[0]}" "\${typed[1]}" "\${COMP_WORDS[COMP_CWORD-1]}")" -- "\${COMP_WORDS[COMP_CWORD]}"))
}

complete -o default -F _gh_prr gh-prr gh
`;
}
