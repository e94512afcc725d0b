import type { CommandDefinition } from "../definition";
import { candidatesFunction } from "./words";

export function zshCompletion(commands: readonly CommandDefinition[]): string {
  return `${candidatesFunction(commands)}
_gh_prr() {
  local first=2 typed candidates
  if [[ $words[1] != *gh-prr ]]; then
    if [[ $words[2] != prr || $CURRENT -lt 3 ]]; then
      (( $+functions[_gh] )) && _gh "$@"
      return
    fi
    first=3
  fi
  typed=("\${(@)words[first,CURRENT-1]}")
  candidates=$(_gh_prr_candidates "$typed[1]" "$typed[2]" "$words[CURRENT-1]")
  if [[ -n $candidates ]]; then compadd -- \${=candidates}; else _files; fi
}

(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
compdef _gh_prr gh-prr gh
`;
}
