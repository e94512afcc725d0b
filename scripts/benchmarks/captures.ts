import { existsSync } from "node:fs";
import { join } from "node:path";
import { CORPUS } from "../../test/support/corpus";
import { compile } from "../lib/compile";
import { markdownTable } from "../lib/table";
import { loadCapture } from "../stand-in/capture";
import { inSandbox, LAUNCHER, measureInTurn } from "./measure";
import { BASELINE } from "./threads";

/** Real bots write far more than generated threads hold, and reading that is most of the work. */
const CAPTURES = ["glabmig-2", "bitcoin-gui-692", "claude-commands-223"];

export function captures(): Promise<string> | string {
  const folders = CAPTURES.map((name) => join(CORPUS, "prs", name));
  if (!folders.every(existsSync)) return `Skipped: GH_PRR_CORPUS names no folder with prs/${CAPTURES.join(", prs/")}.`;
  return inSandbox(async (sandbox) => {
    const release = join(sandbox.home, "gh-prr");
    await compile({ outfile: release, small: true, aheadOfTime: true });
    const rows: string[][] = [];
    for (const [at, folder] of folders.entries()) {
      const { number, threads, reviews } = loadCapture(sandbox.repository, folder);
      const lists = [release, LAUNCHER].map((program) => [program, "feedback", "list", `${number}`]);
      const [bare, ...results] = await measureInTurn(sandbox, [BASELINE, ...lists], 41);
      rows.push([
        CAPTURES[at],
        `${threads.length}`,
        `${reviews.length}`,
        `${bare.ms.toFixed(1)} ms`,
        ...results.map(({ ms }) => `${ms.toFixed(1)} ms, ${(ms / bare.ms).toFixed(2)}×`),
      ]);
    }
    return markdownTable(["Capture", "Threads", "Reviews", "Baseline", "Release binary", "From a clone"], rows);
  });
}
