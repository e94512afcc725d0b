import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { fencesOf } from "../../src/markdown/fences";

const NEXT_BLOCK = "=== next block ===";

test.skipIf(!Bun.which("gh"))("each step of the tutorial prints what it shows", async () => {
  const fences = fencesOf(readFileSync(join(ROOT, "docs/tutorial.md"), "utf8"));
  const blocks = (language) => fences.filter((fence) => fence.language === language).map(({ lines }) => lines);
  const script = blocks("sh").map((lines) => `${lines.join("\n")}\necho "${NEXT_BLOCK}"\n`);
  const demo = Bun.spawn([join(ROOT, "scripts/demo"), "--shell"], {
    env: { ...process.env, SHELL: "sh", GH_PRR_FORMAT: "text" },
    stdin: new Blob(["set -e\nexec 2>&1\n", ...script]),
    stderr: "ignore",
  });
  const printed = (await demo.stdout.text()).split(NEXT_BLOCK);
  const missing = blocks("text").flatMap((lines, step) => lines.filter((line) => !printed[step]?.includes(line)));
  expect([await demo.exited, printed.length - 1, missing]).toEqual([0, blocks("text").length, []]);
});
