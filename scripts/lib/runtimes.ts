import { join } from "node:path";
import { ROOT } from "./root";

/** By the name that gh looks for, which is Go's: Bun's target, and the npm package that holds that Bun. */
export const PLATFORMS: Record<string, { target: Bun.Build.CompileTarget; runtime: string }> = {
  "linux-amd64": { target: "bun-linux-x64", runtime: "@oven/bun-linux-x64" },
  "linux-amd64-musl": { target: "bun-linux-x64-musl", runtime: "@oven/bun-linux-x64-musl" },
  "linux-arm64": { target: "bun-linux-arm64", runtime: "@oven/bun-linux-aarch64" },
  "darwin-amd64": { target: "bun-darwin-x64", runtime: "@oven/bun-darwin-x64" },
  "darwin-arm64": { target: "bun-darwin-arm64", runtime: "@oven/bun-darwin-aarch64" },
  "windows-amd64": { target: "bun-windows-x64", runtime: "@oven/bun-windows-x64" },
  "windows-arm64": { target: "bun-windows-arm64", runtime: "@oven/bun-windows-aarch64" },
};

export function thisPlatform(): string {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const musl = process.platform === "linux" && !header.glibcVersionRuntime;
  return `${process.platform.replace("win32", "windows")}-${process.arch.replace("x64", "amd64")}${musl ? "-musl" : ""}`;
}

export function suffixOn(platform: string): string {
  return platform.startsWith("windows") ? ".exe" : "";
}

/** Fetches that platform's Bun through npm, checked against the lock file, since it becomes most of the binary. */
export async function fetchRuntime(platform: string, directory: string): Promise<string> {
  const { runtime } = PLATFORMS[platform];
  const { version, integrity } = (await Bun.file(join(ROOT, "package-lock.json")).json()).packages[
    `node_modules/${runtime}`
  ];
  await Bun.$`npm pack ${`${runtime}@${version}`} --loglevel=error`.cwd(directory).quiet();
  const tarball = join(directory, `${runtime.slice(1).replace("/", "-")}-${version}.tgz`);
  const found = `sha512-${Bun.CryptoHasher.hash("sha512", await Bun.file(tarball).bytes(), "base64")}`;
  if (found !== integrity) throw new Error(`${runtime} does not match package-lock.json.`);
  await Bun.$`tar -xzf ${tarball}`.cwd(directory);
  return join(directory, "package/bin", `bun${suffixOn(platform)}`);
}
