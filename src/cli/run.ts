import { Command } from "clipanion";
import { version } from "../../package.json";
import { cancelled, Exit, messageOf, PrrError } from "../base/errors";
import type { System } from "../base/system";
import { withName } from "../output/own-name";
import { withoutWorkflowCommands } from "../output/workflow-commands";
import { mayNameKeys, parseArguments } from "./arguments";
import { Context } from "./context";
import type { Nouns } from "./definition";
import { route } from "./route";

const TEXT_FROM_STDIN = /(^|\0)(--body-file|-F|--suggest-file|--input|--results)[\0=]?-(\0|$)/;

/** Runs one command line and returns its exit status. Every failure becomes output here and nowhere else. */
export async function run(argv: readonly string[], nouns: Nouns, system: System): Promise<number> {
  const context = new Context(withoutWorkflowCommands(system), nouns);
  try {
    return await dispatch(argv, context);
  } catch (thrown) {
    const failure = await withStdinSaved(asPrrError(thrown, system), argv, context);
    const error = context.typedText?.mentionedIn(failure) ?? failure;
    context.remarks.error(error);
    return error.exit;
  }
}

async function dispatch(argv: readonly string[], context: Context): Promise<number> {
  const { system, screen, nouns, name } = context;
  const found = route(argv, nouns);
  if (found.kind === "version") {
    system.writeOut(`gh prr ${version}\n`);
  } else if (found.kind === "overview") {
    system.writeOut(withName(name, await (await import("./help")).overviewHelp(nouns, found, screen)));
  } else {
    const outputKeys = mayNameKeys(found.args) ? new (await import("./json-keys")).JsonKeys(found.name) : undefined;
    const command = parseArguments(found.name, (await found.load()).default, found.args, outputKeys);
    if (command instanceof Command) {
      Object.assign(command.context, { prr: context, outputKeys });
      return command.validateAndExecute();
    }
    system.writeOut(withName(name, (await import("./help")).commandHelp(command, screen)));
  }
  return Exit.ok;
}

function asPrrError(thrown: unknown, system: System): PrrError {
  if (thrown instanceof PrrError) return thrown;
  if (system.signal.aborted) return cancelled();
  const stack = system.env.GH_DEBUG && thrown instanceof Error ? thrown.stack : undefined;
  return new PrrError("internal", messageOf(thrown), "Run it again with GH_DEBUG=1 and report what it prints.", {
    stack,
  });
}

/** Piped text exists nowhere else, so it is saved even when the command failed before reading it. */
async function withStdinSaved(
  error: PrrError,
  argv: readonly string[],
  { inputs, system }: Context,
): Promise<PrrError> {
  if (!TEXT_FROM_STDIN.test(argv.join("\0")) || "output" in error.details) return error;
  const bytes = await inputs.unsent();
  if (!bytes?.length) return error;
  const { saveUnsent, savedAt } = await import("./unsent");
  try {
    return savedAt(error, saveUnsent(system, bytes, "txt"));
  } catch {
    return error.with({ unsent_text: Buffer.from(bytes).toString() });
  }
}
