import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "./compile";
import { ROOT } from "./root";

// By the name that gh looks for, which is Go's: Bun's target, and the npm package that holds that Bun.
const PLATFORMS: Record<string, [target: Bun.Build.CompileTarget, runtime: string]> = {
  "linux-amd64": ["bun-linux-x64", "@oven/bun-linux-x64"],
  "linux-arm64": ["bun-linux-arm64", "@oven/bun-linux-aarch64"],
  "darwin-amd64": ["bun-darwin-x64", "@oven/bun-darwin-x64"],
  "darwin-arm64": ["bun-darwin-arm64", "@oven/bun-darwin-aarch64"],
  "windows-amd64": ["bun-windows-x64", "@oven/bun-windows-x64"],
  "windows-arm64": ["bun-windows-arm64", "@oven/bun-windows-aarch64"],
};

/** Fetches that platform's Bun through npm, checked against the lock file, since it becomes most of the binary. */
async function fetchRuntime(runtime: string, directory: string, suffix: string): Promise<string> {
  const { version, integrity } = (await Bun.file(join(ROOT, "package-lock.json")).json()).packages[
    `node_modules/${runtime}`
  ];
  await Bun.$`npm pack ${`${runtime}@${version}`} --loglevel=error`.cwd(directory).quiet();
  const tarball = join(directory, `${runtime.slice(1).replace("/", "-")}-${version}.tgz`);
  const found = `sha512-${Bun.CryptoHasher.hash("sha512", await Bun.file(tarball).bytes(), "base64")}`;
  if (found !== integrity) throw new Error(`${runtime} does not match package-lock.json.`);
  await Bun.$`tar -xzf ${tarball}`.cwd(directory);
  return join(directory, "package/bin", `bun${suffix}`);
}

const chosen = Bun.argv.length > 2 ? Bun.argv.slice(2) : Object.keys(PLATFORMS);
const unknown = chosen.find((name) => !PLATFORMS[name]);
if (unknown) throw new Error(`Unknown platform ${unknown}. Use: ${Object.keys(PLATFORMS).join(", ")}.`);

const output = process.env.RELEASE_DIR ?? join(ROOT, "dist/release");
mkdirSync(output, { recursive: true });
let checksums = "";
for (const platform of chosen) {
  const [target, runtime] = PLATFORMS[platform];
  const suffix = platform.startsWith("windows") ? ".exe" : "";
  const name = `gh-prr-${platform}${suffix}`;
  const scratch = mkdtempSync(join(tmpdir(), "prr-release-"));
  try {
    await compile({
      outfile: join(output, name),
      target,
      // Leaves out the parts of Bun that are never called: about two fifths of the size.
      small: true,
      executablePath: await fetchRuntime(runtime, scratch, suffix),
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  const binary = Bun.file(join(output, name));
  checksums += `${Bun.CryptoHasher.hash("sha256", await binary.bytes(), "hex")}  ${name}\n`;
  console.log(`${name}  ${Math.round(binary.size / 1e6)} MB`);
}
await Bun.write(join(output, "checksums.txt"), checksums);
