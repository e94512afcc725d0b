import { expect, test } from "bun:test";
import { symlinkSync, truncateSync } from "node:fs";
import { readWorkingBytes } from "../../src/git/working-file";
import { startCli } from "../support/cli";

test("each kind of path is refused for its own reason", async () => {
  const cli = await startCli();
  truncateSync(cli.write("dir/huge", ""), 64 * 1024 * 1024 + 1);
  symlinkSync(cli.write("dir/a", "a"), `${cli.cwd}/link`);
  const reasons = {
    outside: ["/dir/a", "C:a", "dir/../dir/a", "dir\\..\\a", "a\0"],
    "into .git": [
      "dir/.git/a",
      "dir\\.git\\a",
      ".git./a",
      ".git /a",
      ".git::$INDEX_ALLOCATION/a",
      "GIT~1/a",
      ".g\u200cit/a",
    ],
    "not in the working tree": [".github/a", "x.git/a", "a..b"],
    "symbolic link": ["link"],
    "not a regular file": ["dir"],
    "over 64 MiB": ["dir/huge"],
  };
  for (const [reason, paths] of Object.entries(reasons))
    for (const path of paths) {
      const absent = reason === "not in the working tree" || undefined;
      expect([path, readWorkingBytes(cli.cwd, path)]).toEqual([
        path,
        { refused: expect.stringContaining(reason), absent },
      ]);
    }
});
