import { firstPlace, type SourcePlace } from "../place";
import { blocks, isNotIndented, type Lines, type LogBlock, matching, type Tool, type ToolFailure } from "../tool";

const FAILED = /^ *--- FAIL: (\S+)/;
const NOW_RUNNING = /^=== (?:RUN|CONT|NAME) +(\S+)/;
const PACKAGE_RESULT = /^(?:FAIL|ok +)\t(\S+)/;
const MESSAGE = /^\s+\S+\.go:\d+: ?/;

export const goTest: Tool = {
  summary: /^FAIL\t\S/,
  find(lines): ToolFailure[] {
    const failed = blocks(lines, FAILED, (line) => isNotIndented(line) || /^ *--- /.test(line));
    const reports = new Map(failed.map((block) => [block.from, block]));
    const found: ToolFailure[] = [];
    // With `-v`, messages come as they happen, mixed with those of other tests and ahead of the verdict.
    const streamed = new Map<string, string[]>();
    let running: string[] | undefined;
    let unplaced = 0;
    for (const [at, line] of lines.entries()) {
      const block = reports.get(at);
      const started = NOW_RUNNING.exec(line)?.[1];
      const importPath = PACKAGE_RESULT.exec(line)?.[1];
      if (started) {
        running = streamed.get(started) ?? [];
        streamed.set(started, running);
      } else if (block) {
        running = undefined;
        found.push(...readVerdict(block, streamed, lines[at + block.lines.length] ?? ""));
      } else if (importPath) {
        for (const finding of found.slice(unplaced)) finding.place = inPackage(finding.place, importPath);
        unplaced = found.length;
        streamed.clear();
      } else if (/^ {4}(?! *--- )/.test(line)) {
        running?.push(line);
      }
    }
    return found;
  },
};

/** A parent's bare verdict adds nothing to its subtest's, and a panic is reported with its stack. */
function readVerdict(block: LogBlock, streamed: Map<string, string[]>, next: string): ToolFailure[] {
  const [verdict = "", ...rest] = block.lines;
  const name = FAILED.exec(verdict)?.[1] ?? "";
  const body = [...(streamed.get(name) ?? []), ...rest];
  streamed.delete(name);
  if (body.length === 0 && (next.includes(`: ${name}/`) || next.startsWith("panic: "))) return [];
  return [{ ...block, title: verdict.trim(), shown: [verdict.trim(), ...body], place: placeOf(body) }];
}

/** `t.Log` and `t.Error` look alike, and a test tends to stop at what failed it. Testify names the file in full. */
function placeOf(body: Lines): SourcePlace | undefined {
  return firstPlace([...matching(body, /^\s+Error Trace:/), ...matching(body, MESSAGE).reverse()]);
}

/** Go prints a bare file name. Only an import path on a forge says where the repository's root is. */
function inPackage(place: SourcePlace | undefined, importPath: string): SourcePlace | undefined {
  const directory = /^(?:github\.com|gitlab\.com|bitbucket\.org)\/[^/]+\/[^/]+(?:\/v\d+)?(?:\/(.+))?$/.exec(
    importPath,
  )?.[1];
  return place && directory && !place.path.includes("/") ? { ...place, path: `${directory}/${place.path}` } : place;
}
