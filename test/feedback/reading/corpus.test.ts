import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { measureLabelled } from "../../../scripts/corpus/labelled";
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

const LABELLED = process.env.GH_PRR_LABELLED;

test.skipIf(NO_CORPUS || !LABELLED)("labelled posts are read within their bounds", async () => {
  const { lost, lumped, noise, unconnected, merged } = await measureLabelled(join(CORPUS, "labelled"), LABELLED);
  expect([lost.where, merged.where]).toEqual([[], []]);
  expect(lumped.wrong / lumped.total).toBeLessThanOrEqual(0.02);
  expect(noise.wrong / noise.total).toBeLessThanOrEqual(0.1);
  expect(unconnected.wrong / unconnected.total).toBeLessThanOrEqual(0.25);
});
