import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The commits that users have run, oldest first. Each has a folder here, which `scripts/record-release` fills. */
export const RELEASES = ["cbd35e8", "fb10a83"];

export const pathIn = (release: string, name: string) => join(import.meta.dir, release, name);

export const isSince = (release: string, first: string) => RELEASES.indexOf(release) >= RELEASES.indexOf(first);

export const stored = (release: string, name: string) =>
  JSON.parse(readFileSync(pathIn(release, `stored/${name}.json`), "utf8"));
