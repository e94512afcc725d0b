import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import type { Tree } from "./patch";
import { StandIn, TOKEN } from "./server";

const ORIGIN =
  '[remote "origin"]\nurl = http://github.localhost/acme/shop.git\nfetch = +refs/heads/*:refs/remotes/origin/*\n';

/** Checkouts made so far, by their trees and date. Writing one out again is far quicker than the git processes that made it. */
const TEMPLATES = new Map<string, { files: Map<string, Buffer>; commits: [base: string, head: string] }>();

/** A stand-in GitHub, a home directory that points gh at it, and a working directory. Nothing in it can reach a real host. */
export class Sandbox {
  readonly github = new StandIn();
  readonly repository = this.github.world.repository();
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), "prr-")));
  readonly socket = join(this.home, "github.sock");
  readonly cwd = join(this.home, "work");
  readonly env: Record<string, string | undefined> = {
    PATH: process.env.PATH,
    HOME: this.home,
    GH_CONFIG_DIR: join(this.home, "gh"),
    GH_HOST: "github.localhost",
    GH_TOKEN: TOKEN,
    GH_REPO: "acme/shop",
    GH_NO_UPDATE_NOTIFIER: "1",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CEILING_DIRECTORIES: this.home,
  };

  async start() {
    mkdirSync(this.cwd);
    this.write("../gh/config.yml", `http_unix_socket: ${this.socket}\n`);
    this.write(
      "../.gitconfig",
      "[user]\nname = author\nemail = author@example.invalid\n[init]\ndefaultBranch = main\n[maintenance]\nauto = false\n",
    );
    await this.github.listen(this.socket);
    return this;
  }

  close() {
    this.github.close();
    rmSync(this.home, { recursive: true, force: true });
  }

  /** Writes a file, relative to the working directory, and returns its absolute path. */
  write(path: string, content: string | Uint8Array, mode?: number) {
    const absolute = join(this.cwd, path);
    mkdirSync(dirname(absolute), { recursive: true });
    writeFileSync(absolute, content, { mode });
    return absolute;
  }

  git(...args: string[]) {
    return this.runGit(args);
  }

  /** Makes `tree` the whole content of a new commit, here and on the stand-in. */
  commit(tree: Tree) {
    if (existsSync(join(this.cwd, ".git"))) this.git("rm", "-rqf", "--ignore-unmatch", ".");
    else this.git("init", "--quiet", "--template=");
    for (const [path, text] of Object.entries(tree)) this.write(path, text);
    this.git("add", "--all");
    const printed = this.git("-c", "core.abbrev=40", "commit", "--allow-empty", "--message", "Change");
    return this.repository.commit(tree, /[\da-f]{40}(?=\])/.exec(printed)?.[0]);
  }

  /** A pull request whose branch is checked out in the working directory. */
  checkOut(base: Tree, head: Tree) {
    const key = JSON.stringify([base, head, this.env.GIT_COMMITTER_DATE]);
    const template = TEMPLATES.get(key);
    for (const [path, bytes] of template?.files ?? []) this.write(path, bytes);
    const commits = template?.commits ?? this.commitBoth(base, head);
    if (!template) TEMPLATES.set(key, { files: this.trackedAndGitFiles(head), commits });
    const { repository } = this;
    return repository.pull({ base: repository.commit(base, commits[0]), head: repository.commit(head, commits[1]) });
  }

  /** The commits that two calls of `commit` would make, on `main` and `feature`, with half the processes. */
  private commitBoth(base: Tree, head: Tree): [string, string] {
    this.git("init", "--quiet", "--template=");
    // What `git remote add` and `git checkout -b` would write.
    appendFileSync(join(this.cwd, ".git/config"), ORIGIN);
    this.write(".git/HEAD", "ref: refs/heads/feature\n");
    const time = Math.floor(new Date(this.env.GIT_COMMITTER_DATE ?? Date.now()).getTime() / 1000);
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const quoted = (path: string) => `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
    const start = (branch: string, mark: number) =>
      `commit refs/heads/${branch}\nmark :${mark}\ncommitter author <author@example.invalid> ${time} +0000\n${data("Change\n")}`;
    const files = (tree: Tree) =>
      Object.entries(tree).map(([path, text]) => `M 644 inline ${quoted(path)}\n${data(text)}`);
    const stream = [start("main", 1), ...files(base), start("feature", 2), "from :1\ndeleteall\n", ...files(head)];
    const printed = this.runGit(
      ["-c", "fastimport.unpackLimit=0", "fast-import", "--quiet"],
      `${stream.join("")}\nget-mark :1\nget-mark :2\n`,
    );
    this.git("read-tree", "--reset", "-u", "HEAD");
    return printed.split(/\s+/) as [string, string];
  }

  private runGit(args: string[], input?: string) {
    const options = { cwd: this.cwd, env: this.env, stdin: input ? Buffer.from(input) : undefined };
    const { success, stdout, stderr } = Bun.spawnSync(["git", ...args], options);
    if (!success) throw new Error(`git ${args.join(" ")}: ${stderr}`);
    return stdout.toString().trim();
  }

  private trackedAndGitFiles(tree: Tree) {
    const inGit = readdirSync(join(this.cwd, ".git"), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.cwd, join(entry.parentPath, entry.name)));
    return new Map([...Object.keys(tree), ...inGit].map((path) => [path, readFileSync(join(this.cwd, path))]));
  }
}
