import { mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Tree } from "../stand-in/patch";

/** The bare repository that the agent pushes to. */
export class Remote {
  readonly path: string;

  constructor(
    private readonly folder: string,
    private readonly env: Record<string, string>,
  ) {
    this.path = join(folder, "remote.git");
    mkdirSync(this.path);
    this.git(["init", "--quiet", "--bare", "--template=", "--initial-branch=main"]);
  }

  git(args: string[], input = "") {
    const options = { cwd: this.path, env: this.env, stdin: Buffer.from(input) };
    const { success, stdout, stderr } = Bun.spawnSync(["git", ...args], options);
    if (!success) throw new Error(`git ${args.join(" ")}: ${stderr}`);
    return stdout;
  }

  lines(...args: string[]) {
    return this.git(args).toString().split("\n").filter(Boolean);
  }

  /** Read without a process, since it is asked before every request. Nothing packs the refs. */
  tip(branch: string) {
    return readFileSync(join(this.path, "refs/heads", branch), "utf8").trim();
  }

  commit(branch: string, tree: Tree, message: string, { parent = "", time = Date.now() } = {}) {
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const stream = [
      `commit refs/heads/${branch}\ncommitter author <author@example.invalid> ${Math.floor(time / 1000)} +0000\n`,
      data(message),
      parent && `from ${parent}\n`,
      "deleteall\n",
      ...Object.entries(tree).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`),
    ];
    this.git(["fast-import", "--quiet"], stream.join(""));
    return this.tip(branch);
  }

  /** Writes a commit's files to a new folder. */
  unpack(commit: string) {
    const folder = mkdtempSync(join(this.folder, "runner-"));
    Bun.spawnSync(["tar", "-x"], { cwd: folder, stdin: this.git(["archive", commit]) });
    return folder;
  }

  tree(commit: string): Tree {
    const folder = this.unpack(commit);
    const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
  }
}
