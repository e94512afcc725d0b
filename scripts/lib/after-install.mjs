// npm runs this, under Node. It builds the binary, so that the first run is quick and needs no folder to write to.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

// Only a clone has the lock file, and there it is a build that has asked for the packages.
if (!existsSync("package-lock.json")) {
  const { status, error } = spawnSync("sh", ["scripts/build"], { stdio: "inherit" });
  if (error) console.error("gh prr: this way of installing needs sh. On Windows, use a release binary.");
  process.exitCode = status ?? 1;
}
