import type { System } from "../base/system";

// The Actions runner obeys `::name::` at the start of a line, after any white space, and `##[name]` anywhere:
// https://github.com/actions/runner/blob/main/src/Runner.Common/ActionCommand.cs
// It compares by culture, which skips invisible characters, so a real space breaks them up.
const NEW_FORM = /^((?:[^\P{Z}\u2028\u2029]|[\t\v\f\x85\p{Cf}])*:\p{Cf}*):/gmu;
const OLD_FORM = /(#\p{Cf}*#\p{Cf}*)\[/gu;

function inert(text: string): string {
  return text.replace(NEW_FORM, "$1 :").replace(OLD_FORM, "$1 [");
}

/** In Actions, the same system with output that the runner cannot take for commands. */
export function withoutWorkflowCommands(system: System): System {
  if (!system.env.GITHUB_ACTIONS) return system;
  return {
    ...system,
    writeOut: (text) => system.writeOut(inert(text)),
    writeErr: (text) => system.writeErr(inert(text)),
  };
}
