import { PrrError } from "../../base/errors";
import { suggest } from "../../base/nearest";
import { PrrCommand, type Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import SCHEMAS from "../../generated/schemas.json";

interface Schemas {
  command: string;
  /** The JSON Schema of what it prints. */
  output: object;
  /** The JSON Schema of its input file. */
  input?: object;
}

export default class Schema extends PrrCommand<Schemas> {
  static override usage = this.Usage({
    description: "Print the JSON Schema of a command's output, and of its input file",
    examples: [
      ["The keys of the to-do list", "$0 schema feedback list"],
      ["A schema for review files, for your editor", "$0 schema review post --jq .input"],
    ],
  });

  words = flag.arguments("COMMAND", "A command, such as `threads list`");

  protected async run(): Promise<Result<Schemas>> {
    const command = this.words.join(" ").trim();
    const known: Record<string, Omit<Schemas, "command">> = SCHEMAS;
    const schemas = Object.hasOwn(known, command) ? known[command] : undefined;
    if (!schemas)
      throw new PrrError(
        "usage",
        command ? `There is no command \`${command}\`.` : "No command was named.",
        suggest(command, Object.keys(known)),
      );
    const data = { command, ...schemas };
    return { data, view: () => [], document: `${JSON.stringify(data, null, 2)}\n` };
  }
}
