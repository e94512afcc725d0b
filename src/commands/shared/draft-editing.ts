import { showInline } from "../../base/controls";
import { PrrError } from "../../base/errors";
import { writeAtomically } from "../../base/files";
import type { Context } from "../../cli/context";
import { edit } from "../../cli/editor";
import type { Problem } from "../../input/problems";
import type { ReviewDocument } from "../../review/formats/document";
import { readDraftFile } from "../../review/formats/draft-file";
import { withStatus } from "../../review/formats/draft-seal";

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
  check: (review: ReviewDocument) => Promise<T>,
): Promise<T> {
  let refused: string | undefined;
  for (;;) {
    await edit(context, path);
    const { text } = await context.inputs.read(path);
    try {
      return await check(readDraftFile({ name: path, text }));
    } catch (error) {
      const [first] = (error instanceof PrrError && (error.details.problems as Problem[] | undefined)) || [];
      if (!first || text === refused) throw error;
      context.remarks.error(error as PrrError);
      refused = withStatus(text, showInline(`Line ${first.file_line}: ${first.message} ${first.hint ?? ""}`));
      writeAtomically(path, refused, 0o600);
    }
  }
}
