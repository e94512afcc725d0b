import { PrrError } from "../../base/errors";
import { writeAtomically } from "../../base/files";
import type { Context } from "../../cli/context";
import { edit } from "../../cli/editor";
import type { Problem } from "../../input/problems";
import type { ReviewDocument } from "../../review/formats/document";
import { readDraftFile } from "../../review/formats/draft-file";
import { typedIntoNotes, withStatus } from "../../review/formats/draft-template";

/** Whether the file holds exactly that text. */
export async function holds(path: string, text: string): Promise<boolean> {
  return (
    (await Bun.file(path)
      .text()
      .catch(() => undefined)) === text
  );
}

/** Opens the editor until `check` accepts what was typed. Closing it again without a change gives up. */
export async function editUntilSound<T>(
  context: Context,
  path: string,
  original: string,
  check: (review: ReviewDocument) => Promise<T>,
): Promise<T> {
  let refused: string | undefined;
  for (;;) {
    await edit(context, path);
    const { text } = await context.inputs.read(path);
    const review = readDraftFile({ name: path, text });
    for (const line of typedIntoNotes(text, original)) {
      review.problems.push({
        file: path,
        file_line: line,
        message: "This line was changed.",
        hint: "Restore it, and type on a line of your own.",
      });
    }
    try {
      return await check(review);
    } catch (error) {
      const [first] = (error instanceof PrrError && (error.details.problems as Problem[] | undefined)) || [];
      if (!first || withStatus(text, "") === refused) throw error;
      context.remarks.error(error as PrrError);
      refused = withStatus(text, "");
      writeAtomically(path, withStatus(text, `Line ${first.file_line}: ${first.message} ${first.hint ?? ""}`), 0o600);
    }
  }
}
