import { PrrError } from "../../base/errors";
import { PrrCommand, type Result } from "../../cli/command";
import { bashCompletion } from "../../cli/completion/bash";
import { fishCompletion } from "../../cli/completion/fish";
import { zshCompletion } from "../../cli/completion/zsh";
import type { Context } from "../../cli/context";
import { defineAll } from "../../cli/definition";
import { flag } from "../../cli/flags";
import { choicesOf } from "../../cli/values";

const SCRIPTS = { bash: bashCompletion, zsh: zshCompletion, fish: fishCompletion };
const SHELLS = ["bash", "zsh", "fish"] as const;

export default class Completion extends PrrCommand<{ script: string }> {
  static override usage = this.Usage({
    description: "Print a shell completion script",
    details: "It completes both `gh prr` and `gh-prr`. Load it after gh's own completion, which it leaves working.",
    examples: [
      ["In ~/.bashrc or ~/.zshrc", 'eval "$($0 completion bash)"'],
      ["In fish's config.fish", "$0 completion fish | source"],
    ],
  });

  name = flag.argument("SHELL", "The shell", SHELLS);
  shell = flag.choice("--shell,-s", "SHELL", SHELLS, "The shell, as gh spells it");

  protected override readonly usualFormat = "text";

  protected async run({ nouns }: Context): Promise<Result<{ script: string }>> {
    const shell = this.shell ?? choicesOf("completion", [this.name ?? ""], SHELLS)?.[0];
    if (!shell) throw new PrrError("usage", "No shell was named.", `Use one of: ${SHELLS.join(", ")}.`);
    const script = SCRIPTS[shell](await defineAll(nouns));
    return { data: { script }, view: () => [], document: script };
  }
}
