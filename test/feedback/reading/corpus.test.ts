import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkMarkers } from "../../../scripts/corpus/markers";

const corpus = process.env.GH_PRR_CORPUS ?? join(import.meta.dir, "../../../../shared/corpus");

test.skipIf(!existsSync(join(corpus, "comments.jsonl")))("every marker in the corpus of real comments is read", () => {
  for (const score of Object.values(checkMarkers(corpus))) {
    expect(score.total).toBeGreaterThan(0);
    expect(score.misses).toEqual([]);
  }
});
