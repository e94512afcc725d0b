import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { measureListing } from "../../../scripts/corpus/listing";
import { checkMarkers } from "../../../scripts/corpus/markers";
import { CORPUS, NO_CORPUS } from "../../support/corpus";

describe.skipIf(NO_CORPUS)("real comments", () => {
  test("every stated marker is read", () => {
    for (const score of Object.values(checkMarkers(CORPUS))) {
      expect(score.total).toBeGreaterThan(0);
      expect(score.misses).toEqual([]);
    }
  });

  test.each(["claude-commands-223", "aidotnet-304"])(
    "every open thread and buried finding of %s is listed",
    async (name) => {
      const { threads, buried, unaccounted } = await measureListing(join(CORPUS, "prs", name));
      expect(buried.total).toBeGreaterThan(0);
      expect([threads.listed, buried.listed, unaccounted]).toEqual([threads.total, buried.total, 0]);
    },
  );
});
