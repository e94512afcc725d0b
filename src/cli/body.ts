import { PrrError } from "../base/errors";
import { checkBodyLength } from "../github/body";
import type { Inputs } from "../input/source";
import { flag } from "./flags";
import { atMostOne } from "./values";

export function bodyFlag(what: string): string | undefined {
  return flag.text("--body,-b", "TEXT", `${what}, in Markdown`);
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

export async function requiredBody(flags: BodyFlags, inputs: Inputs): Promise<string> {
  const text = await optionalBody(flags, inputs);
  if (text) return text;
  throw new PrrError(
    "usage",
    text === undefined ? "The text is missing." : "The text is empty.",
    "Pass --body TEXT or --body-file FILE.",
  );
}
