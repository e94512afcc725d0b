import { messageOf } from "../../base/errors";
import { mapInterruptibly } from "../../base/interruptible";
import { clip } from "../../base/text";
import { MAX_ENTRIES, tooManyEntries } from "../../input/limits";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import type { ReviewDocument } from "./document";
import { countOf, diagnosticBody, lineProblem, recordAt, textOf } from "./linter";

export function isCheckstyle({ text }: Source): boolean {
  return /^\s*</.test(text) && /<checkstyle[\s/>]/.test(text);
}

/** `<checkstyle><file name="…"><error line="…" message="…"/></file></checkstyle>` */
export async function readCheckstyle(source: Source, signal: AbortSignal): Promise<ReviewDocument> {
  const { name } = source;
  const problems: Problem[] = [];
  const root = parse(source, problems);
  const files = children(root, "file");
  for (const exception of [root, ...files].flatMap((parent) => children(parent, "exception"))) {
    const cause = clip(textOf(exception)?.trim() ?? "", 200);
    problems.push({ file: name, message: `The tool crashed, so its report is not whole: ${cause}` });
  }
  const found = [root, ...files].flatMap((file) => children(file, "error").map((error) => [file, error]));
  const entries = await mapInterruptibly(signal, found, ([file, element], index) => {
    const [error, where] = [recordAt(element), { file: name, entry: `error[${index}]`, index }];
    const [message = "", level, line] = ["@message", "@severity", "@line"].map((key) => textOf(error[key]));
    // Tools write 0 or -1 for the whole file.
    const fault = message ? lineProblem(line === "0" || line === "-1" ? undefined : line) : "It has no `message`.";
    if (fault) problems.push({ ...where, message: fault });
    return {
      where,
      path: textOf(recordAt(file)["@name"]),
      line: countOf(line),
      body: diagnosticBody({ message, level, rule: textOf(error["@source"]) }),
      dismissed: level === "ignore" ? "The linter itself set it aside." : undefined,
    };
  });
  return { kind: "linter", entries, problems };
}

function parse({ name, text }: Source, problems: Problem[]): unknown {
  let tags = 0;
  for (let at = text.indexOf("<"); at >= 0; at = text.indexOf("<", at + 1))
    if (++tags > 4 * MAX_ENTRIES) throw tooManyEntries(name);
  try {
    // Colour codes are not allowed in XML, but tools leave them in.
    const { checkstyle } = Bun.XML.parse(Bun.stripANSI(text.trimStart().replace(/&#(?:27|x1b);/gi, "\x1b")));
    if (checkstyle === undefined) problems.push({ file: name, message: "The root element is not <checkstyle>." });
    return checkstyle;
  } catch (error) {
    const hint = "Check that it was written to its end, and leave out the tool's standard error.";
    problems.push({ file: name, message: `${messageOf(error)}.`, hint });
    return undefined;
  }
}

function children(parent: unknown, name: string): unknown[] {
  return [recordAt(parent)[name] ?? []].flat();
}
