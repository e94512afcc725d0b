import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "../lib/compile";
import { ROOT } from "../lib/root";
import { fetchRuntime, PLATFORMS } from "../lib/runtimes";

// Bun for Windows runs the stand-in and the trial, as in the release workflow. There is no `sh` on the PATH.

const SCHEMA = join(ROOT, "scripts/lib/schema.ts");
const [wine] = Bun.argv.slice(2);
const prefix = join(wine, "prefix");
const scratch = mkdtempSync(join(tmpdir(), "prr-wine-"));
const onWindows = (path: string) => `Z:${path.replaceAll("/", "\\")}`;
const onLinux = (text = "") => (/^Z:/i.test(text) ? text.slice(2).replaceAll("\\", "/") : text);

/** Wine has no git. Its `git.exe` sends each call here, to this machine's. */
async function runGit(request: Request) {
  const { args, cwd, env, input } = (await request.json()) as Record<"cwd" | "input", string> & {
    args: string[];
    env: Record<string, string>;
  };
  const settings = Object.entries(env).filter(([name]) => /^(HOME|GIT_\w+)$/.test(name));
  const { exitCode, stdout, stderr } = Bun.spawnSync(["git", ...args.map(onLinux)], {
    cwd: onLinux(cwd),
    env: { PATH: process.env.PATH, ...Object.fromEntries(settings.map(([name, value]) => [name, onLinux(value)])) },
    stdin: Buffer.from(input, "base64"),
  });
  // Git for Windows writes a drive letter and forward slashes.
  const drive = stdout.toString().startsWith(scratch) ? "Z:" : "";
  const output = Buffer.concat([Buffer.from(drive), stdout]).toString("base64");
  return Response.json({ exitCode, output, remarks: stderr.toString() });
}

/** Under Wine, Bun cannot look into node_modules, so every package is found here. */
async function bundledTrial() {
  const located = (_: string, name: string) => JSON.stringify(import.meta.resolve(name).replace("///", "///Z:/"));
  const { outputs } = await Bun.build({
    entrypoints: [join(import.meta.dir, "try-binary.ts")],
    outdir: scratch,
    target: "bun",
    files: {
      [SCHEMA]: (await Bun.file(SCHEMA).text()).replace(/import\.meta\.resolve\("(.+?)"\)/, located),
    },
  });
  return outputs[0].path;
}

function underWine(...argv: string[]) {
  const system = ["usr", "etc"].flatMap((name) => ["--ro-bind", join(wine, name), `/${name}`]);
  const links = ["bin", "lib", "lib64"].flatMap((name) => ["--symlink", `usr/${name}`, `/${name}`]);
  const own = [...["--ro-bind", ROOT, ROOT], ...[prefix, scratch].flatMap((path) => ["--bind", path, path])];
  // Wine takes TEMP from its registry. Its server saves that on leaving, so it is waited for.
  const script = '/usr/lib/wine/wine64 "$@"; status=$?; /usr/lib/wine/wineserver64 -w; exit $status';
  const options = "--dev /dev --proc /proc --tmpfs /tmp --unshare-pid --die-with-parent".split(" ");
  return Bun.spawn(
    [Bun.which("bwrap") ?? "bwrap", ...system, ...links, ...options, ...own, "/bin/sh", "-c", script, "sh", ...argv],
    {
      cwd: scratch,
      env: {
        HOME: scratch,
        LANG: "C.UTF-8",
        XDG_RUNTIME_DIR: scratch,
        WINEPREFIX: prefix,
        WINEPATH: onWindows(scratch),
        WINEDEBUG: process.env.WINEDEBUG ?? "-all",
        WINEDLLOVERRIDES: "mscoree,mshtml=",
      },
      stdio: ["ignore", "inherit", "inherit"],
    },
  ).exited;
}

const secret = `/${crypto.randomUUID()}`;
using relay = Bun.serve({ hostname: "127.0.0.1", port: 0, routes: { [secret]: runGit } });
try {
  const { target } = PLATFORMS["windows-amd64"];
  const executablePath = await fetchRuntime("windows-amd64", scratch);
  const binary = join(scratch, "gh-prr.exe");
  await compile({ outfile: binary, target, executablePath, small: true });
  await Bun.build({
    entrypoints: [join(import.meta.dir, "wine-git.ts")],
    define: { RELAY: JSON.stringify(new URL(secret, relay.url).href) },
    compile: { outfile: join(scratch, "git.exe"), target, executablePath, ...{ trim: true } },
  });
  if (!existsSync(join(prefix, "system.reg"))) {
    mkdirSync(prefix, { recursive: true });
    await underWine("wineboot", "--init");
  }
  const trial = [onWindows(executablePath), "--no-install", onWindows(await bundledTrial()), onWindows(binary)];
  await Bun.write(join(scratch, "run.cmd"), `@set TEMP=${onWindows(scratch)}\r\n@"${trial.join('" "')}"\r\n`);
  process.exitCode = await underWine("cmd", "/c", "run.cmd");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
