// npm runs this, under Node. It builds the binary, so that the first run is quick and needs no folder to write to.

import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { _PACOTE_NO_PREPARE_: preparing, npm_config_global: global, npm_config_global_prefix: prefix } = process.env;

// Only a clone has the lock file, and there it is a build that has asked for the packages.
if (!existsSync("package-lock.json")) build();
else if (preparing && global === "true") undoLink();

function build() {
  const { status, error } = spawnSync("sh", ["scripts/build"], { stdio: "inherit" });
  if (error) console.error("gh prr: this way of installing needs sh. On Windows, use a release binary.");
  process.exitCode = status ?? 1;
}

/**
 * For a git URL, `npm install -g` first runs itself in a temporary clone, and passes -g on by mistake. That run puts a
 * link to the clone where the package is about to be unpacked. `bundleDependencies` in package.json bundles nothing: it
 * makes npm unpack this package before its dependencies, which that run would otherwise delete.
 */
function undoLink() {
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/gh-prr");
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
