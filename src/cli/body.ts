import { PrrError } from "../base/errors";
import { checkBodyLength } from "../github/body";
import type { Inputs } from "../input/source";
import type { EditorStart } from "./compose";
import type { Context } from "./context";
import { flag } from "./flags";
import { atMostOne } from "./values";

export function bodyFlag(what: string): string | undefined {
  return flag.text("--body,-b", "TEXT", `${what}, in Markdown`);
}

/** For a command that uses `requiredBody`. */
export function requiredBodyFlag(what: string): string | undefined {
  return flag.text("--body,-b", "TEXT", `${what}, in Markdown (on a terminal, the editor opens without it)`);
}

export function bodyFileFlag(): string | undefined {
  return flag.string("--body-file,-F", "FILE", "Read the text from a file, or - for standard input");
}

interface BodyFlags {
  body: string | undefined;
  bodyFile: string | undefined;
}

export async function optionalBody({ body, bodyFile }: BodyFlags, inputs: Inputs): Promise<string | undefined> {
  atMostOne({ "--body": body, "--body-file": bodyFile });
  const text = (bodyFile === undefined ? body : (await inputs.read(bodyFile)).text)?.trimEnd();
  return text === undefined ? undefined : checkBodyLength(text);
}

/** Without either flag, a person at a terminal gets the editor. `start` is called only then, so it may make requests. */
export async function requiredBody(
  flags: BodyFlags,
  context: Context,
  start: () => EditorStart | Promise<EditorStart>,
): Promise<string> {
  const text = await optionalBody(flags, context.inputs);
  if (text) return text;
  if (text === undefined && context.interactive)
    return checkBodyLength(await (await import("./compose")).compose(context, await start()));
  throw new PrrError(
    "usage",
    text === undefined ? "The text is missing." : "The text is empty.",
    "Pass --body TEXT or --body-file FILE.",
  );
}
