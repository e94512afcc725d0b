import { parsePatch, type StructuredPatch } from "diff";
import { type FileDiff, type FileStatus, type Hunk, numberRows } from "./model";

const HUNK_HEADER = /^@@\s[^\r\n]*/gm;

/** The hunks of one file, as in the `patch` that GitHub's REST API gives. Throws on a malformed patch. */
export function parseHunks(patch: string): Hunk[] {
  return parseUnifiedDiff(patch).flatMap((file) => file.hunks);
}

/** A unified diff of any number of files, from git or from `diff -u`. Throws on a malformed patch. */
export function parseUnifiedDiff(text: string): FileDiff[] {
  // The parser drops the text after a hunk's numbers, which names the enclosing function.
  const headers = (text.match(HUNK_HEADER) ?? []).values();
  const named = (file: StructuredPatch): boolean => file.hunks.length > 0 || file.isGit === true;
  return parsePatch(text)
    .filter(named)
    .map((file) => {
      const [before, after] = pathsOf(file);
      const status = statusOf(file);
      return {
        path: status === "removed" ? before : after,
        status,
        previousPath: status === "renamed" || status === "copied" ? before : undefined,
        hunks: file.hunks.map((hunk) => ({
          header: headers.next().value ?? "",
          rows: numberRows(hunk.lines, hunk.oldStart, hunk.newStart),
        })),
        binary: file.isBinary,
      };
    });
}

function statusOf(file: StructuredPatch): FileStatus {
  if (file.isCreate || file.oldFileName === "/dev/null") return "added";
  if (file.isDelete || file.newFileName === "/dev/null") return "removed";
  if (file.isRename) return "renamed";
  return file.isCopy ? "copied" : "modified";
}

/** Both names without git's `a/` and `b/` (or `diff.mnemonicPrefix`'s letters), where the patch has them. */
function pathsOf({ oldFileName = "", newFileName = "" }: StructuredPatch): [string, string] {
  const prefixed = (name: string): boolean => name === "/dev/null" || /^[abciwo12]\//.test(name);
  // `formatter a.ts | diff -u a.ts -` names the file once.
  if (/^(?:-|\/dev\/stdin|\/(?:dev|proc\/self)\/fd\/\d+)$/.test(newFileName)) return [oldFileName, oldFileName];
  const strip = prefixed(oldFileName) && prefixed(newFileName) && oldFileName !== newFileName;
  return strip ? [oldFileName.slice(2), newFileName.slice(2)] : [oldFileName, newFileName];
}
