import { messageOf, PrrError } from "../../base/errors";
import type { FileDiff } from "../../diff/model";
import { parseUnifiedDiff } from "../../diff/parse";
import type { Git } from "../../git/git";
import type { Source } from "../../input/source";
import type { Change } from "./change";
import { workingSnapshot, workingTexts } from "./snapshot";

const HINT = "Pass the whole output of `git diff` or `diff -u`.";

/** A patch needs no checkout. Where there is one, its files give context if they agree with the patch. */
export async function patchChange(source: Source, git: Git): Promise<Change> {
  const files = readPatch(source);
  const root = await git.root();
  const read = workingTexts(root ?? git.system.cwd);
  const unignored = root ? workingSnapshot(git, root) : undefined;
  const changed = new Set(files.map((file) => file.path));
  return {
    label: source.name === "stdin" ? "the piped diff" : source.name,
    files,
    // The patch chooses these paths, and could name an ignored file to get it into a prompt.
    newTexts: unignored?.texts ?? read,
    trusted: {
      texts: (paths) => read(paths.filter((path) => !changed.has(path))),
      list: unignored?.list ?? (async () => ({ paths: [] })),
    },
    intent: async () => ({}),
  };
}

function readPatch({ name, text }: Source): FileDiff[] {
  const refuse = (why: string, hint = HINT): PrrError => new PrrError("invalid_input", `${name} ${why}`, hint);
  if (text.trim() === "") return [];
  if (/^@@@ /m.test(text)) throw refuse("is a combined diff of a merge.", "Diff against one parent.");
  // Within a row, a colour code may be part of the code. Before a row's mark, it is the terminal's.
  const plain = `\n${text}`.includes("\n\x1b[") ? Bun.stripANSI(text) : text;
  let files: FileDiff[];
  try {
    // `git format-patch` signs off with a line that looks like a removal, and editors leave lines of spaces.
    files = parseUnifiedDiff(plain.replace(/^-- \n\d+\.\d+.*\n/gm, "").replace(/\n[ \t]+\n?$/, "\n\n"));
  } catch (error) {
    throw refuse(`is not a whole unified diff: ${messageOf(error)}`);
  }
  if (files.length === 0 || files.some((file) => file.path === "")) throw refuse("is not a unified diff.");
  const kept = files.filter((file) => file.status !== "removed");
  const [repeated] = [...Map.groupBy(kept, (file) => file.path)].find(([, same]) => same.length > 1) ?? [];
  if (repeated === undefined) return files;
  throw refuse(
    `changes ${repeated} more than once, so its line numbers disagree.`,
    "Pass one diff of all the commits.",
  );
}
